import { type DoubleDouble, productError } from "@hra/core";
import {
  GOLUB_KAHAN_LINK,
  GOLUB_KAHAN_NODE,
  type GolubKahanKernels,
  golubKahanKernels,
  type Workspace,
} from "@hra/kernels";
import type { Chain } from "./chain.ts";

/**
 * 2⁻⁵⁵: the square of each link is disturbed by up to this, relatively. That is less than a rounding, yet it parts
 * equal singular values by far more than double-double arithmetic needs to tell their vectors apart.
 */
const DISTURBANCE = 2.7755575615628914e-17;

/** What one solve with a twisted factorization finds, beside the vector z. */
export interface Twist {
  /** The number of singular values above the shift. */
  readonly above: number;
  /** γ in (σI − T)z = γ·e, where e is the column of the identity at the twist, and z is 1 there. */
  readonly gamma: number;
  /** zᵀz. */
  readonly squaredNorm: number;
}

/**
 * Twisted factorizations of σI − T for a Golub–Kahan form T. Each is exact for links within about 2⁻¹⁰⁴, relatively, of
 * the disturbed ones. A shift σ is given as `shift · 2^scale`, with `shift` near 1.
 */
export class TwistedFactorization {
  /** The two halves of the last solve's z: multiples of a right and of a left singular vector, once σ is right. */
  readonly right: Float64Array;
  readonly left: Float64Array;
  private readonly kernels: GolubKahanKernels;
  private readonly nodes: number;
  private readonly links: number;
  private readonly pivots: number;
  private readonly z: number;

  /** The doubles of workspace that a chain needs. */
  static room({ nodes }: Chain): number {
    return (GOLUB_KAHAN_LINK + GOLUB_KAHAN_NODE + 1) * nodes;
  }

  constructor(workspace: Workspace, chain: Chain) {
    const { nodes } = chain;
    this.kernels = workspace.load(golubKahanKernels);
    this.nodes = nodes;
    this.links = workspace.allocate(GOLUB_KAHAN_LINK * nodes);
    this.pivots = workspace.allocate(GOLUB_KAHAN_NODE * nodes);
    this.z = workspace.allocate(nodes);
    this.right = workspace.view(this.z, nodes / 2);
    this.left = workspace.view(this.z + nodes / 2, nodes / 2);
    for (let i = 0, link = this.links; i < nodes - 1; i++, link += GOLUB_KAHAN_LINK) {
      const { mantissa, exponent } = chain.link(i);
      const square = mantissa * mantissa;
      workspace.heap[link] = mantissa;
      workspace.heap[link + 1] = mantissa === 0 ? -Infinity : exponent;
      workspace.heap[link + 2] = square;
      workspace.heap[link + 3] = productError(mantissa, mantissa, square) + square * DISTURBANCE * scramble(i);
    }
  }

  /** The number of singular values above the shift. */
  countAbove({ high, low }: DoubleDouble, scale: number): number {
    return this.kernels.eliminate(this.nodes, this.links, this.pivots, high, low, scale);
  }

  /** One step of inverse iteration, from the best column of the identity. */
  solve(shift: DoubleDouble, scale: number): Twist {
    const { kernels, nodes, links, pivots, z } = this;
    const above = this.countAbove(shift, scale);
    const twist = kernels.bestTwist(nodes, pivots, shift.high, shift.low);
    (twist % 2 === 0 ? this.right : this.left)[twist >> 1] = 1;
    const side = (step: number): number => kernels.substitute(nodes, links, pivots, scale, twist, step, z);
    return { above, gamma: kernels.gammaAt(twist, pivots, shift.high, shift.low), squaredNorm: 1 + side(-1) + side(1) };
  }
}

/** A number in [−1, 1) that looks random, and differs for each index. */
function scramble(index: number): number {
  let bits = Math.imul(index + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return (bits ^ (bits >>> 15)) / 0x80000000;
}
