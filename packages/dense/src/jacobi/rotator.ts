import { exponentOf, maxAbs, powerOfTwo, UNIT_ROUNDOFF } from "@hra/core/internal";
import { type JacobiKernels, jacobiKernels, type VectorKernels, vectorKernels } from "@hra/kernels";
import type { Block, Heap } from "../blocks/block.ts";
import { scaleAt } from "../blocks/scaling.ts";

/**
 * The state of one-sided Jacobi, all of it in the workspace, so that threads can share it.
 *
 * Column j of the matrix is (1 − deficit[j])·2^exponent[j] times column j of X. The exponent keeps every stored column
 * near length 1, so no product overflows or underflows. The deficit gathers the cosines of the column's rotations,
 * which halves their cost. The fields from `exponents` to `stamps` are the places of column 0's entries; those of
 * column j lie RECORD·j further on.
 */
export interface JacobiState {
  readonly X: Block;
  /** Receives the same rotations, and shares the deficits. */
  readonly V: Block | undefined;
  /** A rotation is left out if it would change both squared lengths by less than this share; 0 to make them all. */
  readonly negligible: number;
  readonly exponents: number;
  readonly deficits: number;
  /** The squared lengths, less the exponents. */
  readonly squares: number;
  /** The last sweep that rotated each column. */
  readonly stamps: number;
  /** The columns, longest first. */
  readonly order: number;
}

/** The positions start ≤ k < end of the state's `order`. */
export type Span = readonly [start: number, end: number];

/** The largest that a set of rotations met. */
export interface Activity {
  /** The cosine of the angle between two columns that were rotated; 0 if none was. */
  readonly cosine: number;
  /** The tangent of the angle of a rotation. */
  readonly tangent: number;
}

/** The doubles between the entries of two columns: enough that no two threads write to one cache line. */
export const RECORD = 16;
/** A deficit is paid off before 1 − deficit loses digits. */
const MAX_DEFICIT = 0.25;
/** A squared length is recomputed after a rotation that leaves less than this share of it. */
const CANCELLATION = 0.25;
/** Stored columns are rescaled when their squared lengths leave [1 / this, this]. */
const MAX_SQUARE = 1e12;
/** A column 2^this times shorter than another cannot move it: the rotation is a projection. */
const MAX_GAP = 400;

/** Orthogonalizes pairs of columns. Each thread has its own. */
export class Rotator {
  private readonly workspace: Heap;
  private readonly state: JacobiState;
  private readonly vectors: VectorKernels;
  private readonly rotations: JacobiKernels;
  /** Columns count as orthogonal below this cosine, the rounding error of their dot product. */
  readonly tolerance: number;
  private sweep = 0;
  private largestCosine = 0;
  private largestTangent = 0;

  constructor(workspace: Heap, state: JacobiState) {
    this.workspace = workspace;
    this.state = state;
    this.vectors = workspace.load(vectorKernels);
    this.rotations = workspace.load(jacobiKernels);
    this.tolerance = Math.max(2, Math.sqrt(state.X.nrows)) * UNIT_ROUNDOFF;
  }

  /**
   * Rotates each column of `first` against each of `second`; for the same span twice, each pair within it. It touches
   * no other column, so calls on disjoint spans may run at once. Sweeps count from 1.
   */
  rotateSpans(first: Span, second: Span, sweep: number): Activity {
    const isDiagonal = first[0] === second[0];
    this.sweep = sweep;
    this.largestCosine = 0;
    this.largestTangent = 0;
    for (let k = first[0]; k < first[1]; k++) {
      if (isDiagonal) this.bringLongest(k, first[1]);
      this.rotateAgainst(this.columnAt(k), isDiagonal ? k + 1 : second[0], second[1]);
    }
    return { cosine: this.largestCosine, tangent: this.largestTangent };
  }

  /** Pays off the deficit of column j, brings it near length 1, and recomputes its squared length. */
  settle(j: number): void {
    const { heap } = this.workspace;
    const { dot, addMultiple } = this.vectors;
    const { X, V, deficits, exponents, squares } = this.state;
    const x = X.at + j * X.stride;
    const deficit = heap[deficits + RECORD * j];
    if (deficit !== 0) {
      // x − deficit·x, not (1 − deficit)·x: the rounding of that factor would change every entry the same way.
      addMultiple(X.nrows, -deficit, x, x);
      if (V) addMultiple(V.nrows, -deficit, V.at + j * V.stride, V.at + j * V.stride);
      heap[deficits + RECORD * j] = 0;
    }
    heap[squares + RECORD * j] = dot(X.nrows, x, x);
    if (heap[squares + RECORD * j] < MAX_SQUARE && heap[squares + RECORD * j] > 1 / MAX_SQUARE) return;
    const exponent = exponentOf(maxAbs(heap, x, x + X.nrows));
    scaleAt(this.workspace, X.nrows, x, -exponent);
    heap[exponents + RECORD * j] += exponent;
    heap[squares + RECORD * j] = dot(X.nrows, x, x);
  }

  /** Positive if column i is longer than column j, negative if it is shorter. */
  compare(i: number, j: number): number {
    const { heap } = this.workspace;
    const { exponents, squares } = this.state;
    const gap = Math.max(-MAX_GAP, Math.min(MAX_GAP, heap[exponents + RECORD * i] - heap[exponents + RECORD * j]));
    return (gap === 0 ? 1 : powerOfTwo(2 * gap)) * heap[squares + RECORD * i] - heap[squares + RECORD * j];
  }

  private columnAt(position: number): number {
    return this.workspace.heap[this.state.order + position] | 0;
  }

  /** The pivoting of de Rijk (1989): the longest of the columns from `position` to `end` goes first. */
  private bringLongest(position: number, end: number): void {
    const { heap } = this.workspace;
    let best = position;
    for (let k = position + 1; k < end; k++) if (this.compare(this.columnAt(k), this.columnAt(best)) > 0) best = k;
    const longest = this.columnAt(best);
    heap[this.state.order + best] = this.columnAt(position);
    heap[this.state.order + position] = longest;
  }

  /** Rotates column i against those at the positions from `start` to `end`: Araki (2021), Algorithm 16 and §6.3. */
  private rotateAgainst(i: number, start: number, end: number): void {
    const { heap } = this.workspace;
    const { X, V, negligible, exponents, deficits, squares, stamps } = this.state;
    const x = X.at + i * X.stride;
    // The stored columns' dot product, where the rotation before has found it in passing.
    let known = Number.NaN;
    for (let k = start; k < end; k++) {
      const j = this.columnAt(k);
      const y = X.at + j * X.stride;
      // Two columns that the last sweep left alone are still orthogonal.
      if (heap[stamps + RECORD * i] < this.sweep - 1 && heap[stamps + RECORD * j] < this.sweep - 1) continue;
      const scaleX = 1 - heap[deficits + RECORD * i];
      const scaleY = 1 - heap[deficits + RECORD * j];
      const product = (Number.isNaN(known) ? this.vectors.dot(X.nrows, x, y) : known) * (scaleX * scaleY);
      const squareX = heap[squares + RECORD * i];
      const squareY = heap[squares + RECORD * j];
      known = Number.NaN;
      if (product * product <= this.tolerance * this.tolerance * squareX * squareY) continue;

      // In the units of the column with the larger exponent, the two have weights 1 and ratio².
      const gap = heap[exponents + RECORD * i] - heap[exponents + RECORD * j];
      const ratio = gap === 0 ? 1 : Math.abs(gap) > MAX_GAP ? 0 : powerOfTwo(-Math.abs(gap));
      const weightX = gap < 0 ? ratio * ratio : 1;
      const weightY = gap > 0 ? ratio * ratio : 1;
      const half = (squareX * weightX - squareY * weightY) / 2;
      const root = Math.sqrt(half * half + product * ratio * (product * ratio));
      const slope = product / (half < 0 ? half - root : half + root);
      const tangent = slope * ratio;
      const gainX = slope * product * weightY;
      const lossY = slope * product * weightX;
      if (Math.abs(gainX) < negligible * squareX && Math.abs(lossY) < negligible * squareY) continue;

      // Booked before the kernel runs, so that the processor overlaps this square root with it.
      // 1 − cos θ is found without cancellation, as in (119): a rounded cosine would stretch the columns every time.
      const secantSquared = 1 + tangent * tangent;
      const versine = (tangent * tangent) / (secantSquared + Math.sqrt(secantSquared));
      const isDueX = this.record(i, versine, squareX + gainX);
      const isDueY = this.record(j, versine, squareY - lossY);
      if (product * product > this.largestCosine * this.largestCosine * squareX * squareY) {
        this.largestCosine = Math.abs(product) / Math.sqrt(squareX * squareY);
      }
      if (Math.abs(tangent) > this.largestTangent) this.largestTangent = Math.abs(tangent);

      const intoX = slope * (scaleY / scaleX);
      const intoY = -slope * (scaleX / scaleY);
      if (k + 1 < end && !isDueX) {
        const next = X.at + this.columnAt(k + 1) * X.stride;
        known = this.rotations.mixAndDot(X.nrows, intoX * weightY, intoY * weightX, x, y, next);
      } else {
        this.rotations.mix(X.nrows, intoX * weightY, intoY * weightX, x, y);
      }
      if (V) this.rotations.mix(V.nrows, intoX * ratio, intoY * ratio, V.at + i * V.stride, V.at + j * V.stride);
      if (isDueX) this.settle(i);
      if (isDueY) this.settle(j);
    }
  }

  /** Books a rotation of column j, and returns whether the column must be settled after it. */
  private record(j: number, versine: number, square: number): boolean {
    const { heap } = this.workspace;
    const { deficits, squares, stamps } = this.state;
    const hasCancelled = square < CANCELLATION * heap[squares + RECORD * j];
    heap[deficits + RECORD * j] += versine * (1 - heap[deficits + RECORD * j]);
    heap[squares + RECORD * j] = square;
    heap[stamps + RECORD * j] = this.sweep;
    return hasCancelled || heap[deficits + RECORD * j] >= MAX_DEFICIT;
  }
}
