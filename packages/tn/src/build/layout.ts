import { Matrix } from "@hra/core";
import { identityOrder } from "@hra/core/internal";

/**
 * How a matrix A is laid over a totally nonnegative T:
 * `A[rowOrder[i]][columnOrder[j]] = rowSigns[i] · columnSigns[j] · T[i][j]`.
 */
export interface Layout {
  /** The number of rows. */
  readonly nrows: number;
  /** The number of columns. */
  readonly ncols: number;
  /** For each row of T, its place in A. */
  readonly rowOrder: Int32Array;
  /** For each column of T, its place in A. */
  readonly columnOrder: Int32Array;
  /** For each row of T, 1 or −1. */
  readonly rowSigns: Float64Array;
  /** For each column of T, 1 or −1. */
  readonly columnSigns: Float64Array;
}

/** The layout with A = T. */
export function plainLayout(nrows: number, ncols: number): Layout {
  const [rowSigns, columnSigns] = [new Float64Array(nrows).fill(1), new Float64Array(ncols).fill(1)];
  return { nrows, ncols, rowOrder: identityOrder(nrows), columnOrder: identityOrder(ncols), rowSigns, columnSigns };
}

export function isPlainLayout({ rowOrder, columnOrder, rowSigns, columnSigns }: Layout): boolean {
  const inOrder = [rowOrder, columnOrder].every((order) => order.every((place, k) => place === k));
  return (
    inOrder &&
    rowSigns.every((sign) => sign === rowSigns[0]) &&
    columnSigns.every((sign) => sign === (rowSigns[0] ?? 1))
  );
}

export function transposedLayout({ nrows, ncols, rowOrder, columnOrder, rowSigns, columnSigns }: Layout): Layout {
  return {
    nrows: ncols,
    ncols: nrows,
    rowOrder: columnOrder,
    columnOrder: rowOrder,
    rowSigns: columnSigns,
    columnSigns: rowSigns,
  };
}

/** 1 if a square A is similar to T by its layout, −1 if to −T, and otherwise 0. */
export function similaritySign({ rowOrder, columnOrder, rowSigns, columnSigns }: Layout): number {
  const sign = rowOrder.length === 0 ? 1 : rowSigns[0] * columnSigns[0];
  return rowOrder.every((row, k) => row === columnOrder[k] && rowSigns[k] * columnSigns[k] === sign) ? sign : 0;
}

/** Takes vectors of T to vectors of A: row i of X, times signs[i], becomes row order[i]. */
export function restoreRows(X: Matrix, order: Int32Array, signs: Float64Array): Matrix {
  const result = new Matrix(X.nrows, X.ncols);
  for (let j = 0; j < X.ncols; j++) {
    // Adding 0 turns −0 into 0.
    for (let i = 0; i < X.nrows; i++) result.set(order[i], j, signs[i] * X.get(i, j) + 0);
  }
  return result;
}
