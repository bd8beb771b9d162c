import { lapack } from "../lapack.ts";
import type { Bidiagonal } from "../problems/bidiagonal-values.ts";

/** LAPACK's dqds: all singular values, descending. */
export function dlasq1({ diag, upper }: Bidiagonal): Float64Array {
  const n = diag.length;
  const values = diag.slice();
  const offDiagonal = new Float64Array(n);
  offDiagonal.set(upper);
  lapack("dlasq1", n, values, offDiagonal, new Float64Array(4 * n));
  return values;
}

/** LAPACK's bisection: the `count` smallest singular values, descending. */
export function dbdsvdx({ diag, upper }: Bidiagonal, count: number): Float64Array {
  const n = diag.length;
  const values = new Float64Array(2 * n);
  const unused = new Float64Array(1);
  const range = [unused, unused, n - count + 1, n];
  const results = [new Int32Array(1), values, unused, 1];
  const work = [new Float64Array(14 * n), new Int32Array(12 * n)];
  lapack("dbdsvdx", "U", "N", "I", n, diag.slice(), upper.slice(), ...range, ...results, ...work);
  return values.slice(0, count);
}

/** The largest relative difference of two lists of values, but for those whose squares LAPACK cannot hold. */
export function difference(ours: Float64Array, theirs: Float64Array): number {
  const least = 1e-290 * ours[0];
  return ours.reduce((most, value, i) => (value > least ? Math.max(most, Math.abs(theirs[i] / value - 1)) : most), 0);
}
