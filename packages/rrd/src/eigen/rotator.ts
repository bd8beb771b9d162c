import { type Wide, wide } from "@hra/core";
import { exponentOf, maxAbs, UNIT_ROUNDOFF } from "@hra/core/internal";
import { type Block, placeOf, scaleAt } from "@hra/dense/internal";
import { type SignedRotationKernels, signedRotationKernels, vectorKernels, type Workspace } from "@hra/kernels";
import { type Graded, MAX_GAP, RATIOS } from "../graded.ts";

/** Where the signs of G·J·Gᵀ enter. In each count, the positive ones come first. */
export interface Signature {
  /** The entries of a vector that count positively in an inner product: implicit Jacobi, on the rows of G. */
  readonly positiveEntries: number;
  /** The vectors of positive sign. Unlike signs take a hyperbolic rotation: J-orthogonal Jacobi, on the columns. */
  readonly positiveVectors: number;
  /** An upper estimate of κ(X). */
  readonly condition: number;
}

/** A rotation that would bury a vector under one this many times longer waits until the longer one has been turned. */
const MAX_GROWTH = 1e30;
/** A vector is measured anew when its diagonal entry shrinks to this share, or its deficit passes it. */
const DRIFT = 0.25;
/** Inner products within this many tolerances are rounding errors, which further sweeps would only stir. */
const NOISE = 4;
/** n rotations through less than this angle over √n move no eigenvector by a rounding. */
const NEGLIGIBLE_ANGLE = UNIT_ROUNDOFF / 4;

/**
 * The tangent of the rotation, over `ratio`, that clears the entry product·ratio of a 2×2 matrix whose diagonal entries
 * differ by 2·half. `kind` is −1 for a hyperbolic rotation, where they add up to that.
 */
function slopeOf(product: number, ratio: number, half: number, kind: number): number {
  const square = product * ratio * (product * ratio);
  if (square < UNIT_ROUNDOFF * half * half) return product / (2 * half);
  // Nearly parallel vectors would ask for an unbounded hyperbolic rotation; they get there in several.
  const root = Math.sqrt(Math.max(half * half + kind * square, 1e-4 * half * half));
  return product / (half < 0 ? half - root : half + root);
}

/**
 * Jacobi rotations on a matrix of inner products that is never formed. Vector j is its column of the block times
 * (1 − deficits[j])·2^exponents[j]; the deficit gathers the cosines of its rotations, which saves a third of their cost.
 */
export class SignedRotator {
  /** The sweep under way, counted from 1. */
  sweep = 0;
  /** Of the pairs rotated in this sweep: how many were above the noise, and Σ (product / tolerance)² and Σ slope². */
  readonly activity = { pairs: 0, products: 0, slopes: 0 };
  readonly tolerance: number;
  private readonly workspace: Workspace;
  private readonly G: Block;
  private readonly V: Block | undefined;
  private readonly signature: Signature;
  private readonly kernels: SignedRotationKernels;
  private readonly scalars: number;
  private readonly exponents: Float64Array;
  private readonly deficits: Float64Array;
  /** Each vector's inner product with itself, less its exponent. */
  private readonly diagonal: Float64Array;
  /** Each vector's squared length when it was last measured. */
  private readonly squares: Float64Array;
  /** What each vector's inner products are measured against. */
  private readonly yardsticks: Float64Array;
  /** The last sweep that rotated each vector. */
  private readonly stamps: Int32Array;

  /** V, if given, receives the rotations. */
  constructor(workspace: Workspace, { block, exponents }: Graded, signature: Signature, V?: Block) {
    this.workspace = workspace;
    this.G = block;
    this.V = V;
    this.signature = signature;
    this.kernels = workspace.load(signedRotationKernels);
    this.scalars = workspace.allocate(3);
    this.tolerance = Math.max(2, Math.sqrt(block.nrows)) * UNIT_ROUNDOFF;
    this.exponents = exponents.slice();
    this.deficits = new Float64Array(block.ncols);
    this.diagonal = new Float64Array(block.ncols);
    this.squares = new Float64Array(block.ncols);
    this.yardsticks = new Float64Array(block.ncols);
    this.stamps = new Int32Array(block.ncols);
  }

  /** The binary logarithm of each vector's squared length. */
  logSizes(): Float64Array {
    return this.squares.map((square, j) => Math.log2(square) + 2 * this.exponents[j]);
  }

  /** The vectors' inner products with themselves, and the most by which a squared length exceeds its own. */
  outcome(): { diagonal: Wide[]; cancellation: number } {
    return {
      diagonal: Array.from(this.diagonal, (entry, j) => wide(entry, 2 * this.exponents[j])),
      cancellation: this.squares.reduce(
        (most, square, j) => Math.max(most, square / Math.abs(this.diagonal[j]) || 1),
        1,
      ),
    };
  }

  /** Pays off a vector's deficit, brings it near length 1, and recomputes what is known of it. */
  measure(j: number): void {
    const { G, V, workspace, squares } = this;
    const { dot, addMultiple } = workspace.load(vectorKernels);
    const x = placeOf(G, 0, j);
    // x − deficit·x, not (1 − deficit)·x: the rounding of that factor would move every entry the same way.
    addMultiple(G.nrows, -this.deficits[j], x, x);
    if (V) addMultiple(V.nrows, -this.deficits[j], placeOf(V, 0, j), placeOf(V, 0, j));
    this.deficits[j] = 0;
    squares[j] = dot(G.nrows, x, x);
    if (!(squares[j] > 1e-6 && squares[j] < 1e6)) {
      const exponent = exponentOf(maxAbs(workspace.heap, x, x + G.nrows));
      scaleAt(workspace, G.nrows, x, -exponent);
      this.exponents[j] += exponent;
      squares[j] = dot(G.nrows, x, x);
    }
    const { positiveEntries: p, condition } = this.signature;
    this.diagonal[j] = dot(p, x, x) - dot(G.nrows - p, x + p, x + p);
    // This joins the two stopping tests of Dopico, Koev and Molera. Where the second holds, the squared length is below
    // 2κ·|aⱼⱼ| and serves itself, which puts the tolerance at the inner product's own rounding error.
    this.yardsticks[j] =
      condition === Infinity ? squares[j] : Math.min(squares[j], 2 * condition * Math.abs(this.diagonal[j]));
  }

  /**
   * Rotates vector i against those from order[start] to order[end − 1]. It is one long loop, as each rotation waits for
   * the one before it, and calls that pass doubles would add a third to its time.
   */
  rotateAgainst(i: number, order: Int32Array, start: number, end: number): void {
    const { G, V, kernels, scalars, exponents, deficits, diagonal, yardsticks, stamps, sweep, activity } = this;
    const { heap } = this.workspace;
    const { positiveEntries, positiveVectors } = this.signature;
    const negligible = NEGLIGIBLE_ANGLE / Math.sqrt(G.ncols);
    const x = placeOf(G, 0, i);
    // Whether the rotation before has found the inner product in passing.
    let isKnown = false;
    for (let k = start; k < end; k++) {
      const j = order[k];
      const y = placeOf(G, 0, j);
      // Two vectors that the last sweep left alone are still orthogonal.
      if (stamps[i] < sweep - 1 && stamps[j] < sweep - 1) continue;
      if (!isKnown) kernels.signedDot(G.nrows, positiveEntries, x, y, scalars);
      isKnown = false;
      const product = heap[scalars] * ((1 - deficits[i]) * (1 - deficits[j]));
      const threshold = this.tolerance * this.tolerance * yardsticks[i] * yardsticks[j];
      if (product * product <= threshold) continue;

      // In the units of the vector with the larger exponent, the two have weights 1 and ratio².
      const gap = exponents[i] - exponents[j];
      const ratio = Math.abs(gap) > MAX_GAP ? 0 : RATIOS[Math.abs(gap) | 0];
      const weightI = gap < 0 ? ratio * ratio : 1;
      const weightJ = gap > 0 ? ratio * ratio : 1;
      const kind = i < positiveVectors === j < positiveVectors ? 1 : -1;
      const half = (diagonal[i] * weightI - kind * diagonal[j] * weightJ) / 2;
      const slope = slopeOf(product, ratio, half, kind);
      if (!(Math.abs(slope) < MAX_GROWTH)) continue;

      const tangent = slope * ratio;
      const intoI = kind * slope * ((1 - deficits[j]) / (1 - deficits[i]));
      const intoJ = -slope * ((1 - deficits[i]) / (1 - deficits[j]));
      heap[scalars + 1] = intoI * weightJ;
      heap[scalars + 2] = intoJ * weightI;
      kernels.rotate(G.nrows, positiveEntries, x, y, k + 1 < end ? placeOf(G, 0, order[k + 1]) : x, scalars);
      if (V && Math.abs(tangent) > negligible) {
        heap[scalars + 1] = intoI * ratio;
        heap[scalars + 2] = intoJ * ratio;
        kernels.follow(V.nrows, placeOf(V, 0, i), placeOf(V, 0, j), scalars);
      }

      const square = kind * tangent * tangent;
      const versine = Math.abs(square) < UNIT_ROUNDOFF ? square / 2 : square / (1 + square + Math.sqrt(1 + square));
      isKnown = !this.record(i, versine, kind * slope * weightJ, product);
      this.record(j, versine, -slope * weightI, product);
      if (product * product > NOISE * NOISE * threshold) activity.pairs++;
      activity.products += (product * product) / threshold;
      activity.slopes += slope * slope;
    }
  }

  /** Books a rotation that added `share` of the other vector to vector j. Returns whether it had to be measured anew. */
  private record(j: number, versine: number, share: number, product: number): boolean {
    const { diagonal, deficits } = this;
    const before = diagonal[j];
    diagonal[j] += share * product;
    deficits[j] += versine * (1 - deficits[j]);
    this.stamps[j] = this.sweep;
    const isStale =
      Math.abs(diagonal[j]) < DRIFT * Math.abs(before) || Math.abs(deficits[j]) > DRIFT || Math.abs(share) > 1;
    if (isStale) this.measure(j);
    return isStale;
  }
}
