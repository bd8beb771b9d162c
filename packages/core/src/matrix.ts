import { checkInteger, checkLimit } from "./checks.ts";
import { HraError } from "./errors.ts";

/** The most entries that a dense matrix may have: 2 GiB of doubles. */
export const MAX_ENTRIES = 268_435_456;

/** A dense real matrix, stored column by column. Indices start at 0. */
export class Matrix {
  /** The number of rows. */
  readonly nrows: number;
  /** The number of columns. */
  readonly ncols: number;
  /** The entries: (i, j) is `data[i + j * nrows]`. */
  readonly data: Float64Array;

  /** A matrix on `data`, which it keeps without copying; all zeros if there is none. At most 2²⁸ entries. */
  constructor(nrows: number, ncols: number, data?: Float64Array) {
    this.nrows = checkInteger("nrows", nrows, 0);
    this.ncols = checkInteger("ncols", ncols, 0);
    if (nrows * ncols > MAX_ENTRIES)
      checkLimit(`the size of a dense ${nrows}×${ncols} matrix`, nrows * ncols, MAX_ENTRIES);
    if (data !== undefined && data.length !== nrows * ncols) {
      throw new HraError(
        "INVALID_INPUT",
        `data has ${data.length} entries; a ${nrows}×${ncols} matrix needs ${nrows * ncols}`,
      );
    }
    this.data = data ?? new Float64Array(nrows * ncols);
  }

  /** The first `ncols` columns of the identity of order `nrows`. */
  static identity(nrows: number, ncols: number = nrows): Matrix {
    const result = new Matrix(nrows, ncols);
    for (let i = 0; i < Math.min(nrows, ncols); i++) result.set(i, i, 1);
    return result;
  }

  /** The matrix whose entry (i, j) is `entry(i, j)`. */
  static tabulate(nrows: number, ncols: number, entry: (i: number, j: number) => number): Matrix {
    const result = new Matrix(nrows, ncols);
    for (let j = 0; j < ncols; j++) {
      for (let i = 0; i < nrows; i++) result.data[i + j * nrows] = entry(i, j);
    }
    return result;
  }

  /** Entry (i, j). The indices are not checked. */
  get(i: number, j: number): number {
    return this.data[i + j * this.nrows];
  }

  /** Overwrites entry (i, j). The indices are not checked. */
  set(i: number, j: number, value: number): void {
    this.data[i + j * this.nrows] = value;
  }

  /** Column j, as a view of `data`. */
  column(j: number): Float64Array {
    return this.data.subarray(j * this.nrows, (j + 1) * this.nrows);
  }

  /** A copy. */
  clone(): Matrix {
    return new Matrix(this.nrows, this.ncols, this.data.slice());
  }

  /** The transpose, as a new matrix. */
  transpose(): Matrix {
    const { nrows, ncols, data } = this;
    const result = new Float64Array(data.length);
    for (let j = 0; j < ncols; j++) {
      for (let i = 0; i < nrows; i++) result[j + i * ncols] = data[i + j * nrows];
    }
    return new Matrix(ncols, nrows, result);
  }

  /** The entries as an array of rows. */
  toArray(): number[][] {
    return Array.from({ length: this.nrows }, (_, i) => Array.from({ length: this.ncols }, (_, j) => this.get(i, j)));
  }

  /** The array of rows, so that `JSON.stringify` writes a matrix that every call takes back. */
  toJSON(): number[][] {
    return this.toArray();
  }
}

/** The matrix whose column k is column order[k] of `matrix`. */
export function gatherColumns(matrix: Matrix, order: ArrayLike<number>): Matrix {
  const result = new Matrix(matrix.nrows, order.length);
  for (let k = 0; k < order.length; k++) result.data.set(matrix.column(order[k]), k * matrix.nrows);
  return result;
}

/** The matrix whose row k is row order[k] of `matrix`. */
export function gatherRows(matrix: Matrix, order: ArrayLike<number>): Matrix {
  const { nrows, ncols, data } = matrix;
  const result = new Matrix(order.length, ncols);
  for (let j = 0; j < ncols; j++) {
    for (let k = 0; k < order.length; k++) result.data[k + j * order.length] = data[order[k] + j * nrows];
  }
  return result;
}

/** A copy of columns start ≤ j < end. */
export function sliceColumns(matrix: Matrix, start: number, end: number): Matrix {
  return new Matrix(matrix.nrows, end - start, matrix.data.slice(start * matrix.nrows, end * matrix.nrows));
}
