import { Matrix } from "@hra/core";
import { norm2 } from "@hra/core/internal";
import { productKernels, productScratch, vectorKernels, type Workspace } from "@hra/kernels";

/** A matrix in a workspace: entry (i, j) is `heap[at + i + j * stride]`. Plain data, so threads can share it. */
export interface Block {
  readonly at: number;
  readonly nrows: number;
  readonly ncols: number;
  readonly stride: number;
}

/** What a thread has of a workspace that it did not create. */
export type Heap = Pick<Workspace, "heap" | "view" | "load">;

/** The distance between columns. It is even, so that no SIMD load straddles two cache lines. */
function strideFor(nrows: number): number {
  return nrows + (nrows % 2);
}

/** The doubles that {@link allocateBlock} takes. */
export function blockRoom(nrows: number, ncols: number): number {
  return strideFor(nrows) * ncols;
}

/** Reserves a block of zeros. */
export function allocateBlock(workspace: Workspace, nrows: number, ncols: number): Block {
  return { at: workspace.allocate(blockRoom(nrows, ncols)), nrows, ncols, stride: strideFor(nrows) };
}

/** Reserves the first `ncols` columns of the identity. */
export function identityBlock(workspace: Workspace, nrows: number, ncols: number = nrows): Block {
  const block = allocateBlock(workspace, nrows, ncols);
  for (let j = 0; j < ncols; j++) workspace.heap[placeOf(block, j, j)] = 1;
  return block;
}

/** The index in the heap of entry (i, j). */
export function placeOf(block: Block, i: number, j: number): number {
  return block.at + i + j * block.stride;
}

/** The part of a block from entry (i, j) on, which shares its memory. By default it reaches the far corner. */
export function subBlock(
  block: Block,
  i: number,
  j: number,
  nrows: number = block.nrows - i,
  ncols: number = block.ncols - j,
): Block {
  return { at: placeOf(block, i, j), nrows, ncols, stride: block.stride };
}

/** Column j of a block or a matrix, as a view. */
export function columnOf(workspace: Heap, source: Block | Matrix, j: number): Float64Array {
  return "data" in source ? source.column(j) : workspace.view(placeOf(source, 0, j), source.nrows);
}

/** The first `count` columns of a matrix, which share its memory. */
export function leadingColumns({ nrows, data }: Matrix, count: number): Matrix {
  return new Matrix(nrows, count, data.subarray(0, nrows * count));
}

/** Reserves a copy of a matrix, or of its transpose. */
export function storeBlock(workspace: Workspace, { nrows, ncols, data }: Matrix, transposed = false): Block {
  const { heap } = workspace;
  const block = transposed ? allocateBlock(workspace, ncols, nrows) : allocateBlock(workspace, nrows, ncols);
  const down = transposed ? block.stride : 1;
  const across = transposed ? 1 : block.stride;
  for (let j = 0; j < ncols; j++) {
    for (let i = 0; i < nrows; i++) heap[block.at + i * down + j * across] = data[i + j * nrows];
  }
  return block;
}

/** A copy of a block that outlives the workspace; in `into`, if that is given. */
export function readBlock(workspace: Heap, block: Block, into: Matrix = new Matrix(block.nrows, block.ncols)): Matrix {
  for (let j = 0; j < block.ncols; j++) into.data.set(columnOf(workspace, block, j), j * block.nrows);
  return into;
}

/** Exchanges two lines of n entries that are `step` apart. */
function swapLines(heap: Float64Array, n: number, step: number, x: number, y: number): void {
  if (x === y) return;
  for (let k = 0; k < n; k++, x += step, y += step) {
    const held = heap[x];
    heap[x] = heap[y];
    heap[y] = held;
  }
}

/** Exchanges rows i and k. */
export function swapRows({ heap }: Heap, block: Block, i: number, k: number): void {
  swapLines(heap, block.ncols, block.stride, block.at + i, block.at + k);
}

/** Exchanges columns j and k. */
export function swapColumns({ heap }: Heap, block: Block, j: number, k: number): void {
  swapLines(heap, block.nrows, 1, placeOf(block, 0, j), placeOf(block, 0, k));
}

/** The first index from `start` to `end` − 1 at which |x| is largest. */
export function indexOfLargest(x: Float64Array, start: number, end: number): number {
  let best = start;
  let largest = -1;
  for (let i = start; i < end; i++) {
    const size = Math.abs(x[i]);
    if (size > largest) {
      largest = size;
      best = i;
    }
  }
  return best;
}

/** The 2-norm of the n doubles at x, without needless overflow or underflow. */
export function normAt(workspace: Heap, n: number, x: number): number {
  const square = workspace.load(vectorKernels).dot(n, x, x);
  return square > 1e-280 && square < 1e300 ? Math.sqrt(square) : norm2(workspace.heap, x, x + n);
}

/** The doubles that {@link addProduct} borrows when no dimension is above `size`. */
export function productRoom(size: number): number {
  return productScratch(size, size, size);
}

/** C ← C + alpha·A·B, where `form` may transpose one factor. C must not overlap A or B. */
export function addProduct(
  workspace: Workspace,
  C: Block,
  alpha: number,
  A: Block,
  B: Block,
  form: "AB" | "AtB" | "ABt" = "AB",
): void {
  const { nrows, ncols } = C;
  const [depth, aDown, aAcross] = form === "AtB" ? [A.nrows, A.stride, 1] : [A.ncols, 1, A.stride];
  const [bDown, bAcross] = form === "ABt" ? [B.stride, 1] : [1, B.stride];
  const kernels = workspace.load(productKernels);
  workspace.scoped(() => {
    const scratch = workspace.allocate(productScratch(nrows, ncols, depth));
    kernels.addProduct(nrows, ncols, depth, alpha, A.at, aDown, aAcross, B.at, bDown, bAcross, C.at, C.stride, scratch);
  });
}
