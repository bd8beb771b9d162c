import type { Checked } from "./check.ts";

/** The numbers of rows and columns. */
export function sizeOf(matrix: Checked): [nrows: number, ncols: number] {
  switch (matrix.type) {
    case "dense":
      return [matrix.rows.nrows, matrix.rows.ncols];
    case "bidiagonal":
    case "tridiagonal":
    case "semiseparable":
      return [matrix.diag.length, matrix.diag.length];
    case "cauchy":
      return [matrix.x.length, matrix.y.length];
    case "vandermonde":
      return [matrix.nodes.length, matrix.cols ?? matrix.nodes.length];
    case "symmetric-vandermonde":
      return [matrix.n, matrix.n];
    case "generalized-vandermonde":
      return [matrix.nodes.length, matrix.exponents.length];
    case "bernstein-vandermonde":
      return [matrix.nodes.length, matrix.degree === undefined ? matrix.nodes.length : matrix.degree + 1];
    case "chebyshev-vandermonde":
    case "cauchy-vandermonde":
      return [matrix.nodes.length, matrix.nodes.length];
    case "tn":
      return [matrix.bd.nrows, matrix.bd.ncols];
    case "symmetric-rrd":
      return [matrix.X.nrows, matrix.X.nrows];
    case "rrd":
      return [matrix.X.nrows, matrix.Y.nrows];
  }
}
