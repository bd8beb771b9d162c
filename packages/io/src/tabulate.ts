import { Matrix } from "@hra/core";

const BLOCK_ROWS = 64;

/**
 * `Matrix.tabulate` for entries that are stored row by row. It takes a block of rows at a time, which keeps both the
 * source and the result in cache however large they are.
 */
export function tabulateByRows(nrows: number, ncols: number, entry: (i: number, j: number) => number): Matrix {
  const matrix = new Matrix(nrows, ncols);
  for (let top = 0; top < nrows; top += BLOCK_ROWS) {
    const bottom = Math.min(nrows, top + BLOCK_ROWS);
    for (let j = 0; j < ncols; j++) {
      for (let i = top; i < bottom; i++) matrix.data[i + j * nrows] = entry(i, j);
    }
  }
  return matrix;
}
