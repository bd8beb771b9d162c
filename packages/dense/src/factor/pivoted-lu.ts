import { identityOrder, maxAbs, reportProgress, swap } from "@hra/core/internal";
import { reflectorKernels, vectorKernels, type Workspace } from "@hra/kernels";
import { addProduct, type Block, indexOfLargest, placeOf, subBlock, swapColumns, swapRows } from "../blocks/block.ts";
import { LEAF_ORDER, solveTriangle } from "./triangular.ts";

/**
 * Gaussian elimination with partial pivoting, in place, by halves (Toledo 1997). Returns the order of the rows: A in
 * that order is L·U, with U in the upper triangle and the unit lower L below it. A column without a pivot leaves 0 on
 * the diagonal. It borrows `productRoom`.
 */
export function factorLu(workspace: Workspace, A: Block): Int32Array {
  const order = identityOrder(A.nrows);
  const steps = Math.min(A.nrows, A.ncols);
  eliminateByHalves(workspace, A, order, 0, steps);
  updateColumns(workspace, A, 0, steps, A.ncols);
  return order;
}

/** A with its rows and columns in these orders is L·U. */
export interface PivotOrders {
  readonly rowOrder: Int32Array;
  readonly columnOrder: Int32Array;
}

/** {@link factorLu} of a square block with the largest remaining entry as each pivot: slower, but U hardly grows. */
export function factorLuCompletely(workspace: Workspace, A: Block): PivotOrders {
  const n = A.ncols;
  const [rowOrder, columnOrder] = [identityOrder(n), identityOrder(n)];
  const sizes = new Float64Array(n);
  for (let k = 0; k < n; k++) {
    reportProgress("LU factorization", k / n);
    for (let j = k; j < n; j++) sizes[j] = maxAbs(workspace.heap, placeOf(A, k, j), placeOf(A, n, j));
    const pivot = indexOfLargest(sizes, k, n);
    swapColumns(workspace, A, k, pivot);
    swap(columnOrder, k, pivot);
    eliminateColumn(workspace, A, rowOrder, k, n);
  }
  return { rowOrder, columnOrder };
}

/** Eliminates the columns from `start` to `end`, and touches those after them only to exchange rows. */
function eliminateByHalves(workspace: Workspace, A: Block, order: Int32Array, start: number, end: number): void {
  if (end - start <= LEAF_ORDER) {
    reportProgress("LU factorization", start / (A.ncols || 1));
    for (let k = start; k < end; k++) eliminateColumn(workspace, A, order, k, end);
    return;
  }
  const middle = (start + end) >> 1;
  eliminateByHalves(workspace, A, order, start, middle);
  updateColumns(workspace, A, start, middle, end);
  eliminateByHalves(workspace, A, order, middle, end);
}

/** Applies the steps from `start` to `middle` to the columns from `middle` to `end`. */
function updateColumns(workspace: Workspace, A: Block, start: number, middle: number, end: number): void {
  if (middle === end) return;
  const [steps, below] = [middle - start, A.nrows - middle];
  const U = subBlock(A, start, middle, steps, end - middle);
  solveTriangle(workspace, "unit lower", subBlock(A, start, start, steps, steps), U);
  addProduct(workspace, subBlock(A, middle, middle, below, U.ncols), -1, subBlock(A, middle, start, below, steps), U);
}

function eliminateColumn(workspace: Workspace, A: Block, order: Int32Array, k: number, end: number): void {
  const { heap } = workspace;
  const { addMultiple } = workspace.load(vectorKernels);
  const top = placeOf(A, 0, k);
  const pivot = indexOfLargest(heap, top + k, top + A.nrows) - top;
  if (heap[top + pivot] === 0) return;
  swapRows(workspace, A, k, pivot);
  swap(order, k, pivot);
  const below = A.nrows - k - 1;
  workspace.load(reflectorKernels).divide(below, heap[top + k], top + k + 1);
  for (let j = k + 1; j < end; j++) addMultiple(below, -heap[placeOf(A, k, j)], top + k + 1, placeOf(A, k + 1, j));
}
