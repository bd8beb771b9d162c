import { sumError } from "@hra/core";
import { exponentOf, orderedSumError, powerOfTwo, scaledProductError, timesPowerOfTwo } from "@hra/core/internal";
import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/golub-kahan.ts";

/** Doubles for each link: its mantissa, its exponent (−Infinity for 0), and the mantissa's square in two words. */
export const GOLUB_KAHAN_LINK = 4;
/** Doubles for each node: the two words and the exponent of its pivot from above, then of its pivot from below. */
export const GOLUB_KAHAN_NODE = 6;
const UPWARD = 3;

// Pivots are measured in the shift's own power of two, so these limits are relative ones.
/** Stands for a pivot that cancels altogether; far below the rounding errors of double-double. */
const LEAST_PIVOT = 1e-36;
/** A larger pivot moves its size into its exponent, which is otherwise 0. */
const LARGEST_PIVOT = 1e120;
/** Below 2^this a squared link is negligible beside the shift, whatever pivot divides it. */
const LEAST_EXPONENT = -300;
/** Above 2^this the shift is negligible beside a squared link, whatever pivot divides it. */
const LARGEST_EXPONENT = 600;
/** At a vector's largest entry both pivots are below the order, so no twist is sought at larger ones than this. */
const LARGEST_PIVOT_AT_TWIST = 1e18;

/**
 * Twisted factorizations of σI − T, in double-double arithmetic with unbounded exponents, for a symmetric tridiagonal T
 * of even order with a zero diagonal. The shift σ is `(shiftHigh + shiftLow) · 2^scale`, with `shiftHigh` near 1.
 */
export interface GolubKahanKernels {
  /** Runs p ← σ − link²/p from each end, and returns the number of eigenvalues above σ. */
  eliminate(nodes: number, links: number, pivots: number, shiftHigh: number, shiftLow: number, scale: number): number;
  /** γ / 2^scale at a node: the sum of both pivots, less the shift. */
  gammaAt(node: number, pivots: number, shiftHigh: number, shiftLow: number): number;
  /** The node of least |γ|, where the eigenvector has about its largest entry. */
  bestTwist(nodes: number, pivots: number, shiftHigh: number, shiftLow: number): number;
  /**
   * Fills z on one side of the twist, where it is 1, by z ← z·link/pivot, and returns the sum of the squares. The
   * entries of the even nodes come first in z, then those of the odd ones.
   */
  substitute(
    nodes: number,
    links: number,
    pivots: number,
    scale: number,
    twist: number,
    step: number,
    z: number,
  ): number;
}

/** The kernels for singular vectors of bidiagonal matrices. */
export const golubKahanKernels: KernelFamily<GolubKahanKernels> = {
  wasm,
  plain: (heap) => ({
    eliminate(nodes, links, pivots, shiftHigh, shiftLow, scale) {
      const last = pivots + GOLUB_KAHAN_NODE * (nodes - 1) + UPWARD;
      for (const pivot of [pivots, last]) heap.set([shiftHigh, shiftLow, 0], pivot);
      eliminateFrom(heap, nodes, links + GOLUB_KAHAN_LINK * (nodes - 2), last, -1, scale);
      return eliminateFrom(heap, nodes, links, pivots, 1, scale);
    },
    gammaAt: (node, pivots, shiftHigh, shiftLow) => gammaAt(heap, node, pivots, shiftHigh, shiftLow),
    bestTwist(nodes, pivots, shiftHigh, shiftLow) {
      let best = 0;
      for (let node = 0, least = Infinity; node < nodes; node++) {
        const size = Math.abs(gammaAt(heap, node, pivots, shiftHigh, shiftLow));
        if (size >= least) continue;
        least = size;
        best = node;
      }
      return best;
    },
    substitute(nodes, links, pivots, scale, twist, step, z) {
      let sum = 0;
      // The running entry has an exponent of its own, since one far below the double range can precede a large one.
      for (let node = twist + step, mantissa = 1, exponent = 0; node >= 0 && node < nodes; node += step) {
        const link = links + GOLUB_KAHAN_LINK * (step > 0 ? node - 1 : node);
        const pivot = pivots + GOLUB_KAHAN_NODE * node + (step > 0 ? UPWARD : 0);
        mantissa *= heap[link] / heap[pivot];
        const own = exponentOf(mantissa);
        mantissa *= powerOfTwo(-own);
        exponent += heap[link + 1] - scale - heap[pivot + 2] + own;
        const entry = exponent < -1022 ? 0 : timesPowerOfTwo(mantissa, exponent);
        heap[z + (node >> 1) + (node & 1) * (nodes >> 1)] = entry;
        sum += entry * entry;
      }
      return sum;
    },
  }),
};

/** One direction of `eliminate`, from a first pivot that holds the shift. Returns the number of negative pivots. */
function eliminateFrom(
  heap: Float64Array,
  nodes: number,
  link: number,
  pivot: number,
  step: number,
  scale: number,
): number {
  const shiftHigh = heap[pivot];
  const shiftLow = heap[pivot + 1];
  let high = shiftHigh;
  let low = shiftLow;
  let exponent = 0;
  let negatives = 0;
  for (let left = nodes - 1; left > 0; left--, link += GOLUB_KAHAN_LINK * step) {
    const power = 2 * (heap[link + 1] - scale) - exponent;
    const factor = powerOfTwo(Math.min(Math.max(power, LEAST_EXPONENT), LARGEST_EXPONENT));

    const square = heap[link + 2] * factor;
    const quotient = square / high;
    const product = quotient * high;
    const remainder = square - product - scaledProductError(quotient, high, product);
    const quotientLow = (remainder + (heap[link + 3] * factor - quotient * low)) / high;
    const difference = shiftHigh - quotient;
    const rest = sumError(shiftHigh, -quotient, difference) + shiftLow - quotientLow;
    high = difference + rest;
    low = orderedSumError(difference, rest, high);

    exponent = 0;
    if (Math.abs(high) < LEAST_PIVOT) {
      high = LEAST_PIVOT;
      low = 0;
    } else if (Math.abs(high) > LARGEST_PIVOT || power > LARGEST_EXPONENT) {
      const own = exponentOf(high);
      high *= powerOfTwo(-own);
      low *= powerOfTwo(-own);
      exponent = own + Math.max(power - LARGEST_EXPONENT, 0);
    }
    if (high < 0) negatives++;
    pivot += GOLUB_KAHAN_NODE * step;
    heap[pivot] = high;
    heap[pivot + 1] = low;
    heap[pivot + 2] = exponent;
  }
  return negatives;
}

function gammaAt(heap: Float64Array, node: number, pivots: number, shiftHigh: number, shiftLow: number): number {
  const down = pivots + GOLUB_KAHAN_NODE * node;
  const up = down + UPWARD;
  if (heap[down + 2] + heap[up + 2] > 0 || Math.abs(heap[down]) > LARGEST_PIVOT_AT_TWIST) return Infinity;
  const sum = heap[down] + heap[up];
  return sum - shiftHigh + (sumError(heap[down], heap[up], sum) + heap[down + 1] + heap[up + 1] - shiftLow);
}
