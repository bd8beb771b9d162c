import { type ReflectorKernels, reflectorKernels, type Workspace } from "@hra/kernels";
import { addProduct, allocateBlock, type Block, blockRoom, placeOf, subBlock } from "../blocks/block.ts";

/** Whether a vector is as long as a column or as long as a row. */
export type Direction = "column" | "row";

/** Copies column (or row) `index` of A, from entry `first` on, to the same entries of the vector at `into`. */
export function readLine(
  { heap }: Workspace,
  A: Block,
  direction: Direction,
  index: number,
  first: number,
  into: number,
): void {
  if (direction === "column") heap.copyWithin(into + first, placeOf(A, first, index), placeOf(A, A.nrows, index));
  else for (let j = first; j < A.ncols; j++) heap[into + j] = heap[placeOf(A, index, j)];
}

/**
 * Rank-one updates that have not been made yet: the current matrix is the stored one minus P·Qᵀ. Vectors have the full
 * length of a column or row, and only their entries from `first` on are read or written.
 */
export class PendingUpdates {
  readonly P: Block;
  readonly Q: Block;
  /** The columns of P and Q in use. */
  count = 0;
  private readonly workspace: Workspace;
  private readonly kernels: ReflectorKernels;
  private readonly weights: number;

  /** The doubles that it reserves. */
  static room(nrows: number, ncols: number, capacity: number): number {
    return blockRoom(nrows, capacity) + blockRoom(ncols, capacity) + capacity;
  }

  constructor(workspace: Workspace, nrows: number, ncols: number, capacity: number) {
    this.workspace = workspace;
    this.kernels = workspace.load(reflectorKernels);
    this.P = allocateBlock(workspace, nrows, capacity);
    this.Q = allocateBlock(workspace, ncols, capacity);
    this.weights = workspace.allocate(capacity);
  }

  /** Takes on the update −p·qᵀ. */
  push(p: number, q: number): void {
    const { workspace, P, Q } = this;
    workspace.heap.copyWithin(placeOf(P, 0, this.count), p, p + P.nrows);
    workspace.heap.copyWithin(placeOf(Q, 0, this.count++), q, q + Q.nrows);
  }

  /** Brings a copy of the stored column (or row) `index` up to date. */
  correctLine(direction: Direction, index: number, first: number, line: number): void {
    const across = direction === "column" ? this.Q : this.P;
    this.subtract(direction, 1, across.at + index, across.stride, first, line);
  }

  /** Turns y = alpha·A·x (or alpha·Aᵀx) for the stored matrix into that for the current one. x is 0 before `xFirst`. */
  correctProduct(direction: Direction, alpha: number, x: number, xFirst: number, first: number, y: number): void {
    const { at, nrows, stride } = direction === "column" ? this.Q : this.P;
    this.kernels.dotColumns(nrows - xFirst, this.count, at + xFirst, stride, x + xFirst, this.weights);
    this.subtract(direction, alpha, this.weights, 1, first, y);
  }

  /** Makes the updates to the part of A from row and column `first` on, as one matrix product. */
  flush(A: Block, first: number): void {
    const trailing = (factor: Block): Block => subBlock(factor, first, 0, factor.nrows - first, this.count);
    addProduct(this.workspace, subBlock(A, first, first), -1, trailing(this.P), trailing(this.Q), "ABt");
    this.count = 0;
  }

  private subtract(direction: Direction, alpha: number, weights: number, step: number, first: number, y: number): void {
    const { at, nrows, stride } = direction === "column" ? this.P : this.Q;
    this.kernels.addColumns(nrows - first, this.count, -alpha, at + first, stride, weights, step, y + first);
  }
}
