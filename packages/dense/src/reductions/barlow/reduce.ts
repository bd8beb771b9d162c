import { givens, type Rotation } from "@hra/core";
import { exponentOf, maxAbs, reportProgress, SMALLEST_NORMAL, timesPowerOfTwo } from "@hra/core/internal";
import { RotatedBlock, reflectorKernels, twoSidedKernels, vectorKernels, type Workspace } from "@hra/kernels";
import { type Block, normAt, placeOf } from "../../blocks/block.ts";
import { scaleAt } from "../../blocks/scaling.ts";
import { forEachSlice, timesQ } from "../../factor/orthogonal-factor.ts";
import { type Reduced, type Sides, zeroBands } from "../reduction.ts";
import { eliminate } from "../reflected.ts";
import { lostSineError } from "../underflow.ts";
import { GrowthMonitor } from "./growth.ts";

/**
 * Barlow's (2002) Algorithm 6.1: the bidiagonalization of a lower triangle with reflectors from the left and rotations
 * from the right, in an order that keeps the backward error small in each column, up to a growth factor.
 */
export class BarlowReduction implements Reduced {
  readonly bands: Float64Array[];
  private readonly workspace: Workspace;
  private readonly C: Block;
  private readonly monitor: GrowthMonitor;
  private readonly tau: Float64Array;
  /** Row k − 1; then that over its length, which is the first column of the product of the rotations of step k. */
  private readonly v: number;
  /** The column that the rotations would produce, and then the reflector that eliminates it. */
  private readonly y: number;
  /** Column k, as the backward recurrence rebuilds it. */
  private readonly w: number;
  /** The reflector subtracts this multiple of its vector from each column. */
  private readonly weights: number;
  /** The lengths of the columns from row k down, which the reflector does not change. */
  private readonly norms: Float64Array;
  /** Rotation j of the current step joins columns k and j. */
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;

  /** The doubles that it reserves, without those for the vectors. */
  static room(n: number): number {
    return 5 * (n + 1);
  }

  constructor(workspace: Workspace, C: Block) {
    const n = C.ncols;
    this.workspace = workspace;
    this.C = C;
    this.bands = zeroBands(n, 1);
    [this.tau, this.cosines, this.sines] = [0, 1, 2].map(() => new Float64Array(n));
    [this.v, this.y, this.w, this.weights] = [0, 1, 2, 3].map(() => workspace.allocate(n + 1));
    this.norms = this.tau.map((_, j) => normAt(workspace, n, placeOf(C, 0, j)));
    this.monitor = new GrowthMonitor(workspace, C, this.norms);
    for (let k = 0; k < n; k++) {
      reportProgress("bidiagonal reduction", 1 - (1 - k / n) ** 3);
      this.step(k);
      this.monitor.observe(this.norms, k + 1);
    }
  }

  private step(k: number): void {
    const { workspace, C, v, y, weights } = this;
    const { heap } = workspace;
    const { addColumns, dotColumns } = workspace.load(reflectorKernels);
    const n = C.ncols;
    const corner = placeOf(C, k, k);
    this.findRotations(k);

    // The rotations are found first but applied last. Applied first, they would mix large columns into small ones that
    // the reflector then has to cancel: equations (5.16) to (5.19).
    heap.fill(0, y, y + n);
    addColumns(n - k, n - k, 1, corner, C.stride, v + k, 1, y + k);
    const { tau, entry } = eliminate(workspace, n, y, k, 0);
    this.tau[k] = tau;
    this.bands[0][k] = entry;
    dotColumns(n - k, n - k, corner, C.stride, y + k, weights + k);
    for (let j = k; j < n; j++) heap[weights + j] *= tau;
    const pivot = this.choosePivot(k);
    this.transformTopRow(k);
    this.transformLowerRows(k, pivot);
    heap.copyWithin(corner + 1, y + k + 1, y + n);
  }

  /** Finds v and the rotations that fold row k − 1 into its entry on the superdiagonal. Figure 5.1. */
  private findRotations(k: number): void {
    const { C, v, cosines, sines } = this;
    const { heap } = this.workspace;
    const n = C.ncols;
    const rotation: Rotation = { c: 1, s: 0, r: 0 };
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
      // Row k − 1 of C is free, and keeps the tangent of half the angle for V.
      if (k > 0) heap[placeOf(C, k - 1, j)] = rotation.s / (1 + rotation.c);
    }
    if (k > 0) this.bands[1][k - 1] = timesPowerOfTwo(folded, -lift);
    if (folded === 0) heap[v + k] = 1;
    else this.workspace.load(reflectorKernels).divide(n - k, folded, v + k);
  }

  /** The column s that gives most to y: equation (5.42). */
  private choosePivot(k: number): number {
    const { workspace, v, norms } = this;
    let pivot = k;
    let largest = -1;
    for (let j = k; j < norms.length; j++) {
      // The recurrences divide by cosines and a sine that are at least |v[s]|.
      const size = Math.abs(workspace.heap[v + j]);
      if (size < SMALLEST_NORMAL || size * norms[j] <= largest) continue;
      pivot = j;
      largest = size * norms[j];
    }
    return pivot;
  }

  /** Reflects and rotates row k in the ordinary way, and moves it from C to v. */
  private transformTopRow(k: number): void {
    const { C, v, weights, cosines, sines } = this;
    const { heap } = this.workspace;
    let lead = heap[placeOf(C, k, k)] - heap[weights + k];
    for (let j = k + 1; j < C.ncols; j++) {
      const entry = heap[placeOf(C, k, j)] - heap[weights + j];
      heap[placeOf(C, k, j)] = 0;
      heap[v + j] = cosines[j] * entry - sines[j] * lead;
      lead = cosines[j] * lead + sines[j] * entry;
    }
  }

  /**
   * Algorithm 5.1. Below row k, column k must end as 0. So its history is run backward from 0 and forward from its
   * start, and column s, where the two meet, is replaced by what makes them agree: the only one to be perturbed.
   */
  private transformLowerRows(k: number, pivot: number): void {
    const { workspace, C, y, w, weights, cosines, sines, norms } = this;
    const { heap } = workspace;
    const { reflectAndRotate } = workspace.load(twoSidedKernels);
    // The rows start and end on an even index, for aligned pairs. Everything is 0 in the rows that this adds.
    const top = k + (k % 2);
    const size = C.stride - top;
    const first = placeOf(C, top, k);
    heap[y + k] = heap[placeOf(C, k, k)] = 0;
    heap.fill(0, w, w + size);
    workspace.load(vectorKernels).addMultiple(size, -heap[weights + k], y + top, first);

    const rotate = (j: number, partner: number, backward: boolean): void => {
      const column = placeOf(C, top, j);
      const square = reflectAndRotate(
        size,
        heap[weights + j],
        y + top,
        partner,
        column,
        cosines[j],
        sines[j],
        backward,
      );
      norms[j] = square > 1e-280 && square < 1e300 ? Math.sqrt(square) : normAt(workspace, size, column);
    };
    for (let j = C.ncols - 1; j > pivot; j--) rotate(j, w, true);
    for (let j = k + 1; j < pivot; j++) rotate(j, first, false);
    if (pivot === k) return;
    const [c, s, column] = [cosines[pivot], sines[pivot], placeOf(C, top, pivot)];
    for (let i = 0; i < size; i++)
      heap[column + i] = c * ((heap[w + i] - c * heap[first + i]) / s) - s * heap[first + i];
    norms[pivot] = normAt(workspace, size, column);
  }

  transform({ U, V }: Sides): Sides {
    const { workspace, C, tau } = this;
    const n = C.ncols;
    forEachSlice(workspace, n, (first, width) => {
      const Vt = new RotatedBlock(workspace, width, n);
      for (let j = 0; j < width; j++) {
        for (let i = 0; i < n; i++) Vt.set(j, i, V.get(i, first + j));
      }
      for (let k = n - 2; k > 0; k--) {
        for (let j = n - 1; j > k; j--) {
          const halfTangent = workspace.heap[placeOf(C, k - 1, j)];
          const sine = (2 * halfTangent) / (1 + halfTangent * halfTangent);
          Vt.rotate(k, j, 1 - sine * halfTangent, -sine);
        }
      }
      for (let j = 0; j < width; j++) {
        for (let i = 0; i < n; i++) V.set(i, first + j, Vt.get(j, i));
      }
    });
    return { U: timesQ(workspace, { vectors: C, tau }, U), V };
  }

  extraError(values: Float64Array): number {
    return this.monitor.error() + lostSineError(values);
  }
}
