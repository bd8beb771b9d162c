import type { Matrix } from "@hra/core";
import { lapack } from "../lapack.ts";

/** The eigenvalues of any square matrix, in no order. */
export function dgeev({ nrows: n, data }: Matrix): { values: Float64Array; imag: Float64Array } {
  const [values, imag, unused, work] = [n, n, 1, 200 * n].map((length) => new Float64Array(length));
  lapack("dgeev", "N", "N", n, data.slice(), n, values, imag, unused, 1, unused, 1, work, work.length);
  return { values, imag };
}

/** The eigenvalues of a symmetric matrix, ascending. */
export function dsyev({ nrows: n, data }: Matrix): Float64Array {
  const [values, work] = [new Float64Array(n), new Float64Array(100 * n)];
  lapack("dsyev", "N", "L", n, data.slice(), n, values, work, work.length);
  return values;
}

/** The solution of A·x = b, by elimination with partial pivoting. */
export function dgesv({ nrows: n, data }: Matrix, b: ArrayLike<number>): Float64Array {
  const x = Float64Array.from(b);
  lapack("dgesv", n, 1, data.slice(), n, new Int32Array(n), x, n);
  return x;
}
