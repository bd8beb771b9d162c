import { type Matrix, wideToNumber } from "@hra/core";
import { Random } from "@hra/testing";
import fc from "fast-check";
import type { SymmetricRrd } from "../src/index.ts";

export const range = (n: number) => [...Array(n).keys()];
export const randoms = fc.integer({ min: 0, max: 1e6 }).map((seed) => new Random(seed));

/** n numbers of either sign, spread over so many decades each way. */
export const graded = (random: Random, n: number, decades: number) =>
  random.vector(n).map((entry) => entry * 10 ** random.uniform(-decades, decades));

/** The entries of X·diag(d)·Yᵀ, row by row. */
export function multiplyOut({ X, d, Y = X }: SymmetricRrd & { Y?: Matrix }) {
  const entry = (i: number, j: number) =>
    d.reduce((sum, pivot, k) => sum + X.get(i, k) * wideToNumber(pivot) * Y.get(j, k), 0);
  return range(X.nrows).map((i) => range(Y.nrows).map((j) => entry(i, j)));
}
