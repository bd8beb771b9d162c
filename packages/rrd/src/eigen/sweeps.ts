import { HraError, type Wide, wide } from "@hra/core";
import { exponentOf, maxAbs, powerOfTwo, reportProgress, UNIT_ROUNDOFF } from "@hra/core/internal";
import { type Block, placeOf, scaleAt } from "@hra/dense/internal";
import { type JacobiKernels, jacobiKernels, type VectorKernels, vectorKernels, type Workspace } from "@hra/kernels";
import type { Graded } from "../graded.ts";

/** Where the signs of G·J·Gᵀ enter. In each count, the positive ones come first. */
export interface Signature {
  /** The entries of a vector that count positively in an inner product: implicit Jacobi, on the rows of G. */
  readonly positiveEntries: number;
  /** The vectors of positive sign. Unlike signs take a hyperbolic rotation: J-orthogonal Jacobi, on the columns. */
  readonly positiveVectors: number;
  /** An upper estimate of κ(X). */
  readonly condition: number;
}

/** Enough for Jacobi without a preconditioner, whose sweeps grow with the grading. */
const MAX_SWEEPS = 200;
const USUAL_SWEEPS = 8;
/** A vector 2^this times shorter than another cannot move it. */
const MAX_GAP = 400;
/** A rotation that would bury a vector under one this many times longer waits until the longer one has been turned. */
const MAX_GROWTH = 1e30;
/** A vector is measured anew when its diagonal entry shrinks to this share, or its deficit passes it. */
const DRIFT = 0.25;

/**
 * Jacobi's method on a matrix of inner products that is never formed. Vector j is its column of the block times
 * (1 − deficits[j])·2^exponents[j]; the deficit gathers the cosines of its rotations, which saves a third of their cost.
 */
export class SignedJacobi {
  private readonly workspace: Workspace;
  private readonly G: Block;
  private readonly V: Block | undefined;
  private readonly signature: Signature;
  private readonly vectors: VectorKernels;
  private readonly rotations: JacobiKernels;
  private readonly tolerance: number;
  private readonly exponents: Float64Array;
  private readonly deficits: Float64Array;
  /** Each vector's inner product with itself, less its exponent. */
  private readonly diagonal: Float64Array;
  /** Each vector's squared length when it was last measured. */
  private readonly squares: Float64Array;
  /** The last sweep that rotated each vector. */
  private readonly stamps: Int32Array;
  private sweep = 0;
  private isConverged = false;

  /** V, if given, receives the rotations. */
  constructor(workspace: Workspace, { block, exponents }: Graded, signature: Signature, V?: Block) {
    this.workspace = workspace;
    this.G = block;
    this.V = V;
    this.signature = signature;
    this.vectors = workspace.load(vectorKernels);
    this.rotations = workspace.load(jacobiKernels);
    this.tolerance = Math.max(2, Math.sqrt(block.nrows)) * UNIT_ROUNDOFF;
    this.exponents = exponents.slice();
    this.deficits = new Float64Array(block.ncols);
    this.diagonal = new Float64Array(block.ncols);
    this.squares = new Float64Array(block.ncols);
    this.stamps = new Int32Array(block.ncols);
  }

  /** Sweeps until the vectors are orthogonal. `cancellation` is the largest squared length over its diagonal entry. */
  run(): { diagonal: Wide[]; cancellation: number; sweeps: number } {
    const order = [...this.stamps.keys()];
    for (const j of order) this.measure(j);
    while (!this.isConverged) {
      if (this.sweep === MAX_SWEEPS)
        throw new HraError("NO_CONVERGENCE", `Jacobi has not converged in ${MAX_SWEEPS} sweeps`);
      this.sweep++;
      this.isConverged = true;
      const sizes = this.squares.map((square, j) => Math.log2(square) + 2 * this.exponents[j]);
      order.sort((i, j) => sizes[j] - sizes[i] || i - j);
      for (let p = 0; p < order.length; p++) {
        reportProgress(
          "Jacobi sweeps",
          (this.sweep - 1 + p / order.length) / (this.sweep + Math.max(1, USUAL_SWEEPS - this.sweep)),
        );
        for (let q = p + 1; q < order.length; q++) this.visit(order[p], order[q]);
      }
      for (const j of order) this.measure(j);
    }
    return {
      diagonal: Array.from(this.diagonal, (entry, j) => wide(entry, 2 * this.exponents[j])),
      cancellation: this.squares.reduce(
        (most, square, j) => Math.max(most, square / Math.abs(this.diagonal[j]) || 1),
        1,
      ),
      sweeps: this.sweep,
    };
  }

  /** Σ x[k]·y[k] over the positive entries, plus `sign` times that over the others. */
  private innerProduct(x: number, y: number, sign: number): number {
    const { positiveEntries: p } = this.signature;
    return this.vectors.dot(p, x, y) + sign * this.vectors.dot(this.G.nrows - p, x + p, y + p);
  }

  /** Pays off a vector's deficit, brings it near length 1, and recomputes what is known of it. */
  private measure(j: number): void {
    const { G, V, vectors } = this;
    const x = placeOf(G, 0, j);
    // x − deficit·x, not (1 − deficit)·x: the rounding of that factor would move every entry the same way.
    vectors.addMultiple(G.nrows, -this.deficits[j], x, x);
    if (V) vectors.addMultiple(V.nrows, -this.deficits[j], placeOf(V, 0, j), placeOf(V, 0, j));
    this.deficits[j] = 0;
    this.squares[j] = vectors.dot(G.nrows, x, x);
    if (!(this.squares[j] > 1e-6 && this.squares[j] < 1e6)) {
      const exponent = exponentOf(maxAbs(this.workspace.heap, x, x + G.nrows));
      scaleAt(this.workspace, G.nrows, x, -exponent);
      this.exponents[j] += exponent;
      this.squares[j] = vectors.dot(G.nrows, x, x);
    }
    this.diagonal[j] = this.innerProduct(x, x, -1);
  }

  /**
   * What a vector's inner products are measured against. This joins the two stopping tests of Dopico, Koev and Molera:
   * while the squared length is below 2κ·|aⱼⱼ| it serves itself, so the tolerance is the product's own rounding error.
   */
  private yardstick(j: number): number {
    const { condition } = this.signature;
    if (condition === Infinity) return this.squares[j];
    return Math.min(this.squares[j], 2 * condition * Math.abs(this.diagonal[j]));
  }

  private visit(i: number, j: number): void {
    const { G, deficits, stamps, tolerance } = this;
    // Two vectors that the last sweep left alone are still orthogonal.
    if (stamps[i] < this.sweep - 1 && stamps[j] < this.sweep - 1) return;
    const product = this.innerProduct(placeOf(G, 0, i), placeOf(G, 0, j), -1) * (1 - deficits[i]) * (1 - deficits[j]);
    const threshold = tolerance * tolerance * this.yardstick(i) * this.yardstick(j);
    if (product * product <= threshold || !this.rotate(i, j, product)) return;
    // Products just above the tolerance are rounding errors, which further sweeps would only stir.
    if (product * product > 16 * threshold) this.isConverged = false;
  }

  /** Makes two vectors orthogonal, unless that has to wait. */
  private rotate(i: number, j: number, product: number): boolean {
    const { G, V, deficits, diagonal, rotations } = this;
    const kind = i < this.signature.positiveVectors === j < this.signature.positiveVectors ? 1 : -1;
    // In the units of the vector with the larger exponent, the two have weights 1 and ratio².
    const gap = this.exponents[i] - this.exponents[j];
    const ratio = gap === 0 ? 1 : Math.abs(gap) > MAX_GAP ? 0 : powerOfTwo(-Math.abs(gap));
    const weightI = gap < 0 ? ratio * ratio : 1;
    const weightJ = gap > 0 ? ratio * ratio : 1;
    const half = (diagonal[i] * weightI - kind * diagonal[j] * weightJ) / 2;
    // Nearly parallel vectors would ask for an unbounded hyperbolic rotation; they get there in several.
    const root = Math.sqrt(Math.max(half * half + kind * (product * ratio) * (product * ratio), 1e-4 * half * half));
    const slope = product / (half < 0 ? half - root : half + root);
    if (!(Math.abs(slope) < MAX_GROWTH)) return false;

    const scales = (1 - deficits[j]) / (1 - deficits[i]);
    const intoI = kind * slope * scales;
    const intoJ = -slope / scales;
    rotations.mix(G.nrows, intoI * weightJ, intoJ * weightI, placeOf(G, 0, i), placeOf(G, 0, j));
    if (V) rotations.mix(V.nrows, intoI * ratio, intoJ * ratio, placeOf(V, 0, i), placeOf(V, 0, j));
    const tangentSquared = kind * (slope * ratio) * (slope * ratio);
    const versine = tangentSquared / (1 + tangentSquared + Math.sqrt(1 + tangentSquared));
    this.record(i, versine, kind * slope * weightJ, product);
    this.record(j, versine, -slope * weightI, product);
    return true;
  }

  /** Books a rotation that added `share` of the other vector to vector j. */
  private record(j: number, versine: number, share: number, product: number): void {
    const before = this.diagonal[j];
    this.diagonal[j] += share * product;
    this.deficits[j] += versine * (1 - this.deficits[j]);
    this.stamps[j] = this.sweep;
    const hasCancelled = Math.abs(this.diagonal[j]) < DRIFT * Math.abs(before);
    if (hasCancelled || Math.abs(this.deficits[j]) > DRIFT || Math.abs(share) > 1) this.measure(j);
  }
}
