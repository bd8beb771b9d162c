import "@hra/testing/vitest";
import { type Big, exactProduct, exactSum, oracle, Random, ZERO } from "@hra/testing";
import fc from "fast-check";

export const tn = (bd: number[][]) => ({ type: "tn" as const, bd });
export const range = (n: number, entry: (i: number) => number = (i) => i) =>
  Array.from({ length: n }, (_, i) => entry(i));
export const pascalRows = (n: number) =>
  range(n).map((i) => range(n, (j) => range(i).reduce((binomial, k) => (binomial * (j + k + 1)) / (k + 1), 1)));

/** Entries within 10^±decades, with the given share of the multipliers zero. */
export function randomBd(random: Random, m: number, n: number, { decades = 1, zeros = 0 } = {}) {
  const entry = (i: number, j: number) =>
    i !== j && random.uniform() < zeros ? 0 : 10 ** random.uniform(-decades, decades);
  return tn(range(m).map((i) => range(n, (j) => entry(i, j))));
}

/** Checks a property on `runs` seeded random sources. */
export function forSeeds(runs: number, check: (random: Random) => void): void {
  fc.assert(
    fc.property(fc.noShrink(fc.nat()), (seed) => check(new Random(seed))),
    { numRuns: runs },
  );
}

/** The true entries of a description that the package returned. */
export const entriesOf = ({ bd }: { bd: { toArray(): number[][] } }): Big[][] => oracle.entries(tn(bd.toArray()));

export const multiplied = (A: Big[][], B: Big[][]): Big[][] =>
  A.map((row) => B[0].map((_, j) => row.reduce((sum, entry, k) => exactSum(sum, exactProduct(entry, B[k][j])), ZERO)));
