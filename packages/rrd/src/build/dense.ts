import { type Matrix, wide } from "@hra/core";
import {
  exponentOf,
  gatherRows,
  identityOrder,
  inverseOrder,
  maxAbs,
  reportProgress,
  scaleByPowerOfTwo,
  swap,
} from "@hra/core/internal";
import {
  allocateBlock,
  type Block,
  blockRoom,
  factorCholesky,
  indexOfLargest,
  type PivotedCholesky,
  placeOf,
  readBlock,
  storeBlock,
  subBlock,
  swapColumns,
  swapRows,
} from "@hra/dense/internal";
import { vectorKernels, type Workspace, withWorkspace } from "@hra/kernels";
import type { SymmetricRrd } from "../rrd.ts";
import { DIAGONAL_SHARE, pivotAxes } from "./block-pivot.ts";

/** A[order, order] = G·diag(signs)·Gᵀ. */
interface Factorization {
  readonly G: Matrix;
  readonly signs: readonly number[];
  readonly order: PivotedCholesky["order"];
}

/** The largest entry is brought to 2^this: room for growth above, and as much as can be for small entries below. */
const TOP_EXPONENT = 1000;

/** The one or two pivots of Bunch and Parlett among the rows from k on, ascending; none if all that is left is 0. */
function choosePivots({ heap }: Workspace, A: Block, k: number): number[] {
  const size = (i: number, j: number): number => Math.abs(heap[placeOf(A, i, j)]);
  let [diagonal, row, column] = [k, k, k];
  for (let j = k; j < A.ncols; j++) {
    const top = placeOf(A, 0, j);
    const i = indexOfLargest(heap, top + j, top + A.nrows) - top;
    if (size(i, j) > size(row, column)) [row, column] = [i, j];
    if (size(j, j) > size(diagonal, diagonal)) diagonal = j;
  }
  if (size(row, column) === 0) return [];
  return size(diagonal, diagonal) >= DIAGONAL_SHARE * size(row, column) ? [diagonal] : [column, row];
}

/** Writes the columns of G for the pivots at k, and returns their signs. */
function pivotColumns({ heap }: Workspace, A: Block, G: Block, k: number, count: number): number[] {
  const entry = (i: number, j: number): number => heap[placeOf(A, i, j)];
  const last = k + count - 1;
  const axes =
    count === 1
      ? [{ value: entry(k, k), first: 1, second: 0 }]
      : pivotAxes(entry(k, k), entry(last, k), entry(last, last));
  return axes.map(({ value, first, second }, index) => {
    const root = Math.sqrt(Math.abs(value));
    const column = placeOf(G, 0, k + index);
    heap[column + last] = second * root;
    heap[column + k] = first * root;
    for (let i = last + 1; i < A.nrows; i++) {
      heap[column + i] = (first * entry(i, k) + second * entry(i, last)) / (Math.sign(value) * root);
    }
    return Math.sign(value);
  });
}

function bunchParlett(workspace: Workspace, A: Block): Factorization {
  const { addMultiple } = workspace.load(vectorKernels);
  const n = A.nrows;
  const G = allocateBlock(workspace, n, n);
  const order = identityOrder(n);
  const signs: number[] = [];
  for (let k = 0; k < n; k = signs.length) {
    reportProgress("symmetric factorization", k / n);
    const pivots = choosePivots(workspace, A, k);
    if (pivots.length === 0) break;
    for (const [index, pivot] of pivots.entries()) {
      swapRows(workspace, A, k + index, pivot);
      swapColumns(workspace, A, k + index, pivot);
      swapRows(workspace, G, k + index, pivot);
      swap(order, k + index, pivot);
    }
    signs.push(...pivotColumns(workspace, A, G, k, pivots.length));
    // Mirrored entries lose the same product, so both triangles stay equal to the last bit.
    const rest = signs.length;
    for (let j = rest; j < n; j++) {
      for (let p = k; p < rest; p++) {
        addMultiple(n - rest, -signs[p] * workspace.heap[placeOf(G, j, p)], placeOf(G, rest, p), placeOf(A, rest, j));
      }
    }
  }
  return { G: readBlock(workspace, subBlock(G, 0, 0, n, signs.length)), signs, order };
}

function cholesky(workspace: Workspace, A: Block): Factorization | undefined {
  const { order, rank } = factorCholesky(workspace, A);
  return rank === A.nrows ? { G: readBlock(workspace, A), signs: Array(rank).fill(1), order } : undefined;
}

/**
 * An exactly symmetric matrix as X·diag(d)·Xᵀ, by pivoted Cholesky if it is positive definite and otherwise by the
 * complete pivoting of Bunch and Parlett (1971). Every |d[k]| is the same power of two. The decomposition is exact for
 * a nearby matrix, so its `error` is 0, and the caller answers for that distance.
 */
export function factorSymmetric(matrix: Matrix): SymmetricRrd {
  const n = matrix.nrows;
  const shift = 2 * Math.floor((TOP_EXPONENT - exponentOf(maxAbs(matrix.data))) / 2);
  const scaled = matrix.clone();
  scaleByPowerOfTwo(scaled.data, shift);
  const { G, signs, order } = withWorkspace(
    2 * blockRoom(n, n),
    (workspace) =>
      workspace.scoped(() => cholesky(workspace, storeBlock(workspace, scaled))) ??
      bunchParlett(workspace, storeBlock(workspace, scaled)),
  );
  return { X: gatherRows(G, inverseOrder(order)), d: signs.map((sign) => wide(sign, -shift)), rank: G.ncols, error: 0 };
}
