import type { Matrix } from "@hra/core";
import { oracle, Random } from "@hra/testing";
import fc from "fast-check";

export interface Bands {
  lower: number[];
  diag: number[];
  upper: number[];
}

export const band = (length: number, entry: (i: number) => number) =>
  Array.from({ length: Math.max(0, length) }, (_, i) => entry(i));

export const symmetric = (diag: number[], off: number[]): Bands => ({ lower: off, diag, upper: off });

export const truthOf = (bands: Bands) => oracle.eigenvalues({ type: "tridiagonal", ...bands });

export const rowsOf = ({ lower, diag, upper }: Bands) =>
  diag.map((entry, i) =>
    band(diag.length, (j) => (j === i ? entry : j === i - 1 ? lower[j] : j === i + 1 ? upper[i] : 0)),
  );

/** Its eigenvalues are 1 − n, 3 − n, …, n − 1. */
export const clement = (n: number): Bands => ({
  lower: band(n - 1, (i) => n - 1 - i),
  diag: band(n, () => 0),
  upper: band(n - 1, (i) => i + 1),
});

/** Copies of Wilkinson's matrix of order 21, joined by `glue`. */
export const glued = (copies: number, glue: number) =>
  symmetric(
    band(21 * copies, (i) => Math.abs((i % 21) - 10)),
    band(21 * copies - 1, (i) => (i % 21 === 20 ? glue : 1)),
  );

/** Matrices up to order 10: plain, graded, scattered over 600 orders of magnitude, or of small integers with zeros. */
export const anyBands = fc.tuple(fc.nat(), fc.integer({ min: 0, max: 10 }), fc.nat(3)).map(([seed, n, kind]): Bands => {
  const random = new Random(seed);
  const entry = [
    () => random.uniform(-1, 1),
    (i: number) => random.uniform(-1, 1) * 1e9 ** i,
    () => random.uniform(-1, 1) * 10 ** random.integer(-300, 300),
    () => random.integer(-2, 2),
  ][kind];
  return { lower: band(n - 1, entry), diag: band(n, entry), upper: band(n - 1, entry) };
});

/** The largest entry of |C·X − X·Λ| over the largest of |C|, for complex X and Λ. */
export function complexResidual(
  bands: Bands,
  { values, imag }: { values: Float64Array; imag?: Float64Array },
  real?: Matrix,
  imaginary?: Matrix,
) {
  if (real?.ncols !== values.length) return Infinity;
  const rows = rowsOf(bands);
  const size = Math.max(Number.MIN_VALUE, ...rows.flat().map(Math.abs));
  const errors = Array.from(values).flatMap((re, k) => {
    const [x, y, im] = [real.column(k), imaginary?.column(k) ?? new Float64Array(rows.length), imag?.[k] ?? 0];
    const times = (row: number[], v: Float64Array) => row.reduce((sum, entry, j) => sum + entry * v[j], 0);
    const residuals = rows.map(
      (row, i) => Math.hypot(times(row, x) - re * x[i] + im * y[i], times(row, y) - re * y[i] - im * x[i]) / size,
    );
    return [...residuals, Math.abs(Math.hypot(...x, ...y) - 1)];
  });
  return Math.max(0, ...errors);
}
