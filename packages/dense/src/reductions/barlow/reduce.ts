import { givens, Matrix, type Rotation, wide, wideDivide, wideMultiply, wideToNumber } from "@hra/core";
import { exponentOf, maxAbs, reportProgress, SMALLEST_NORMAL, timesPowerOfTwo } from "@hra/core/internal";
import { RotatedBlock, reflectorKernels, twoSidedKernels, type Workspace } from "@hra/kernels";
import { type Block, normAt, placeOf } from "../../blocks/block.ts";
import { scaleAt } from "../../blocks/scaling.ts";
import { makeReflector } from "../../factor/reflectors.ts";
import { type Reduced, type Sides, zeroBands } from "../reduction.ts";
import { timesReflectors } from "../reflected.ts";
import { lostSineError } from "../underflow.ts";

/** The errors of the values, against themselves, are taken to be at most this many times that of their product. */
const DRIFT_MARGIN = 4;

/**
 * Barlow's (2002) Algorithm 6.1: the bidiagonalization of a lower triangle with reflectors from the left and rotations
 * from the right, in an order that keeps the backward error small in each column.
 */
export class BarlowReduction implements Reduced {
  readonly bands: Float64Array[];
  private readonly workspace: Workspace;
  private readonly C: Block;
  private readonly originalDiagonal: Float64Array;
  private readonly tau: Float64Array;
  /** Row k − 1 over its length: the first column of the product of the rotations of step k. */
  private readonly v: number;
  /** The column that the rotations would produce, and then the reflector that eliminates it. */
  private readonly y: number;
  /** Column k, as the backward recurrence rebuilds it. */
  private readonly w: number;
  /** Rotation j of the current step joins columns k and j. */
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  /** With vectors: the cosine of rotation j of step k at (j, k), and its sine at (k, j). */
  private readonly record: Matrix | undefined;

  /** The doubles that it reserves, without those for the vectors. */
  static room(n: number): number {
    return 3 * n;
  }

  constructor(workspace: Workspace, C: Block, vectors: boolean) {
    const n = C.ncols;
    this.workspace = workspace;
    this.C = C;
    this.bands = zeroBands(n, 1);
    [this.tau, this.cosines, this.sines] = [0, 1, 2].map(() => new Float64Array(n));
    this.originalDiagonal = this.tau.map((_, j) => workspace.heap[placeOf(C, j, j)]);
    [this.v, this.y, this.w] = [0, 1, 2].map(() => workspace.allocate(n));
    this.record = vectors ? new Matrix(n, n) : undefined;
    for (let k = 0; k < n; k++) {
      reportProgress("bidiagonal reduction", 1 - (1 - k / n) ** 3);
      this.step(k);
    }
  }

  private step(k: number): void {
    const { workspace, C, v, y } = this;
    const { heap } = workspace;
    const { addColumns } = workspace.load(reflectorKernels);
    const size = C.ncols - k;
    const corner = placeOf(C, k, k);
    this.findRotations(k);

    // The rotations are found first but applied last. Applied first, they would mix large columns into small ones that
    // the reflector then has to cancel: equations (5.16) to (5.19).
    heap.fill(0, y + k, y + C.ncols);
    addColumns(size, size, 1, corner, C.stride, v + k, 1, y + k);
    this.tau[k] = makeReflector(workspace, size, y + k);
    this.bands[0][k] = heap[y + k];
    this.applyRotations(k, this.reflectAndPivot(k));
    heap.copyWithin(corner + 1, y + k + 1, y + C.ncols);
  }

  /** Finds v and the rotations that fold row k − 1 into its entry on the superdiagonal. Figure 5.1. */
  private findRotations(k: number): void {
    const { C, v, cosines, sines, record } = this;
    const { heap } = this.workspace;
    const n = C.ncols;
    const rotation: Rotation = { c: 1, s: 0, r: 0 };
    for (let j = k; j < n; j++) heap[v + j] = k === 0 ? 0 : heap[placeOf(C, k - 1, j)];
    // Scaled up, as subnormal lengths have too few digits for the rotations to agree with v.
    const lift = Math.max(0, 100 - exponentOf(maxAbs(heap, v + k, v + n)));
    scaleAt(this.workspace, n - k, v + k, lift);
    let folded = heap[v + k];
    for (let j = k + 1; j < n; j++) {
      // The sign stays with `folded`, so that no cosine is negative.
      const sign = folded < 0 ? -1 : 1;
      givens(sign * folded, sign * heap[v + j], rotation);
      folded = sign * rotation.r;
      cosines[j] = rotation.c;
      sines[j] = rotation.s;
      record?.set(j, k, rotation.c);
      record?.set(k, j, rotation.s);
    }
    if (k > 0) this.bands[1][k - 1] = timesPowerOfTwo(folded, -lift);
    if (folded === 0) heap[v + k] = 1;
    else this.workspace.load(reflectorKernels).divide(n - k, folded, v + k);
  }

  /** Applies the reflector, and returns the column s that gives most to y: equation (5.42). */
  private reflectAndPivot(k: number): number {
    const { workspace, C, v, y } = this;
    const { reflect } = workspace.load(reflectorKernels);
    const size = C.ncols - k;
    let [pivot, largest] = [k, -1];
    for (let j = k; j < C.ncols; j++) {
      const column = placeOf(C, k, j);
      reflect(size, 1, this.tau[k], y + k, column, C.stride);
      // The recurrences divide by cosines and a sine that are at least |v[s]|.
      const weight = Math.abs(workspace.heap[v + j]);
      const share = weight < SMALLEST_NORMAL ? -1 : weight * normAt(workspace, size, column);
      if (share <= largest) continue;
      pivot = j;
      largest = share;
    }
    return pivot;
  }

  /**
   * Algorithm 5.1. Below row k, column k must end as 0. So its history is run backward from 0 and forward from its
   * start, and column s, where the two meet, is replaced by what makes them agree: the only one to be perturbed.
   */
  private applyRotations(k: number, pivot: number): void {
    const { C, w, cosines, sines } = this;
    const { heap } = this.workspace;
    const { rotateBack, rotateCorrected } = this.workspace.load(twoSidedKernels);
    const n = C.ncols;
    const size = n - k - 1;
    let lead = heap[placeOf(C, k, k)];
    for (let j = k + 1, place = placeOf(C, k, j); j < n; j++, place += C.stride) {
      const entry = heap[place];
      heap[place] = cosines[j] * entry - sines[j] * lead;
      lead = cosines[j] * lead + sines[j] * entry;
    }

    const first = placeOf(C, k + 1, k);
    heap.fill(0, w, w + size);
    for (let j = n - 1; j > pivot; j--) rotateBack(size, w, placeOf(C, k + 1, j), cosines[j], sines[j]);
    if (pivot === k) return;
    for (let j = k + 1; j < pivot; j++) rotateCorrected(size, first, placeOf(C, k + 1, j), 1, cosines[j], sines[j]);
    const [c, s, column] = [cosines[pivot], sines[pivot], placeOf(C, k + 1, pivot)];
    for (let i = 0; i < size; i++)
      heap[column + i] = c * ((heap[w + i] - c * heap[first + i]) / s) - s * heap[first + i];
  }

  transform(inner: Sides): Sides {
    const { workspace, C, record } = this;
    const n = C.ncols;
    const U = timesReflectors(workspace, { vectors: C, tau: this.tau }, 0, inner.U);
    return workspace.scoped(() => {
      const Vt = new RotatedBlock(workspace, n, n);
      for (let j = 0; j < n; j++) {
        for (let i = 0; i < n; i++) Vt.set(j, i, inner.V.get(i, j));
      }
      for (let k = n - 2; record && k > 0; k--) {
        for (let j = n - 1; j > k; j--) Vt.rotate(k, j, record.get(j, k), -record.get(k, j));
      }
      return { U, V: Vt.columns(Array.from(this.tau.keys())).transpose() };
    });
  }

  /**
   * The backward error holds only up to a growth factor, (5.11). Growth shows in the product of the values, which must
   * stay the determinant of the triangle, (7.2).
   */
  extraError(values: Float64Array): number {
    let ratio = wide(1);
    for (const [k, entry] of this.originalDiagonal.entries()) {
      if (entry === 0) return Infinity;
      ratio = wideMultiply(ratio, wideDivide(wide(values[k]), wide(Math.abs(entry))));
    }
    return DRIFT_MARGIN * Math.abs(wideToNumber(ratio) - 1) + lostSineError(values);
  }
}
