import { Matrix, type Svd } from "@hra/core";
import { orthogonalityError, Random, residualError } from "@hra/testing";
import { expect } from "vitest";

export const SHAPES = [
  [1, 1],
  [1, 5],
  [5, 1],
  [2, 2],
  [3, 3],
  [9, 4],
  [4, 9],
  [12, 12],
  [41, 38],
];

export const randomRows = (m, n, seed = 100 * m + n): number[][] => new Random(seed).rows(m, n);

export const transposeOf = (rows: number[][]) => rows[0].map((_, j) => rows.map((row) => row[j]));

/** The rows of a matrix with singular values `values`: two reflectors around a diagonal. */
export function withSingularValues(m: number, values: number[]) {
  const reflector = (order: number) => {
    const v = new Random(order).vector(order);
    const weight = 2 / v.reduce((sum, x) => sum + x * x, 0);
    return (i: number, j: number) => (i === j ? 1 : 0) - weight * v[i] * v[j];
  };
  const [left, right] = [reflector(m), reflector(values.length)];
  const entry = (i: number, j: number) => values.reduce((sum, value, k) => sum + left(i, k) * value * right(k, j), 0);
  return Matrix.tabulate(m, values.length, entry).toArray();
}

/** The largest entry of |U·B·Vᵀ − A|, for the upper band matrix B, or the symmetric one. */
export function bandResidual(rows: number[][], bands: readonly Float64Array[], U, V, symmetric = false) {
  const entry = (i: number, j: number) => {
    let sum = 0;
    bands.forEach((band, d) => {
      band.forEach((b, k) => {
        sum += U.get(i, k) * b * V.get(j, k + d) + (symmetric && d > 0 ? U.get(i, k + d) * b * V.get(j, k) : 0);
      });
    });
    return sum;
  };
  return Math.max(...rows.flatMap((row, i) => row.map((a, j) => Math.abs(entry(i, j) - a))));
}

export function expectDecomposition(rows: number[][], { values, U, V }: Svd) {
  if (!U || !V) throw new Error("the result has no vectors");
  const k = Math.min(rows.length, rows[0].length);
  expect([U.nrows, U.ncols, V.nrows, V.ncols]).toEqual([rows.length, k, rows[0].length, k]);
  expect(orthogonalityError(U)).toBeLessThan(2e-14);
  expect(orthogonalityError(V)).toBeLessThan(2e-14);
  expect(residualError(rows, values, U, V)).toBeLessThan(5e-14);
}
