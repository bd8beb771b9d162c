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
  timesPowerOfTwo,
} from "@hra/core/internal";
import {
  allocateBlock,
  type Block,
  blockRoom,
  factorCholesky,
  indexOfLargest,
  placeOf,
  readBlock,
  scaleAt,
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
  readonly order: Int32Array;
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

/** Exchanges indices i and k, both `start` or more, of a symmetric matrix whose lower triangle alone is kept. */
function exchange(workspace: Workspace, A: Block, start: number, i: number, k: number): void {
  const { heap } = workspace;
  for (const index of [i, k]) {
    for (let j = start; j < A.nrows; j++) {
      const [low, high] = [Math.min(index, j), Math.max(index, j)];
      heap[placeOf(A, low, high)] = heap[placeOf(A, high, low)];
    }
  }
  swapRows(workspace, A, i, k);
  swapColumns(workspace, A, i, k);
}

/** Takes sign·g·gᵀ from the lower triangle past the single pivot k, where g is column k of G. */
function eliminateSingle(workspace: Workspace, A: Block, G: Block, k: number, sign: number): void {
  const { addMultiple } = workspace.load(vectorKernels);
  for (let j = k + 1; j < A.nrows; j++) {
    addMultiple(A.nrows - j, -sign * workspace.heap[placeOf(G, j, k)], placeOf(G, j, k), placeOf(A, j, j));
  }
}

/**
 * Takes C·E⁻¹·Cᵀ from the lower triangle past the 2×2 pivot E at k, where C is the two columns below it. It must be
 * E⁻¹ itself: the two terms of G that stand for E would cancel wherever one column of C is far above the other.
 */
function eliminatePair(workspace: Workspace, A: Block, k: number): void {
  const { heap } = workspace;
  const { addMultiple } = workspace.load(vectorKernels);
  const offDiagonal = heap[placeOf(A, k + 1, k)];
  const [a, c] = [k, k + 1].map((i) => heap[placeOf(A, i, i)] / offDiagonal);
  const divisor = Math.sign(offDiagonal) * (1 - a * c);
  const exponent = exponentOf(offDiagonal) >> 1;
  const mantissa = Math.abs(timesPowerOfTwo(offDiagonal, -2 * exponent));
  for (const j of [k, k + 1]) scaleAt(workspace, A.nrows - k - 2, placeOf(A, k + 2, j), -exponent);
  for (let j = k + 2; j < A.nrows; j++) {
    const [p, q] = [placeOf(A, j, k), placeOf(A, j, k + 1)];
    addMultiple(A.nrows - j, (c * heap[p] - heap[q]) / (divisor * mantissa), p, placeOf(A, j, j));
    addMultiple(A.nrows - j, (a * heap[q] - heap[p]) / (divisor * mantissa), q, placeOf(A, j, j));
  }
}

function bunchParlett(workspace: Workspace, A: Block): Factorization {
  const n = A.nrows;
  const G = allocateBlock(workspace, n, n);
  const order = identityOrder(n);
  const signs: number[] = [];
  for (let k = 0; k < n; k = signs.length) {
    reportProgress("symmetric factorization", k / n);
    const pivots = choosePivots(workspace, A, k);
    if (pivots.length === 0) break;
    for (const [index, pivot] of pivots.entries()) {
      exchange(workspace, A, k, k + index, pivot);
      swapRows(workspace, G, k + index, pivot);
      swap(order, k + index, pivot);
    }
    signs.push(...pivotColumns(workspace, A, G, k, pivots.length));
    if (pivots.length === 1) eliminateSingle(workspace, A, G, k, signs[k]);
    else eliminatePair(workspace, A, k);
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
