import type { Values } from "@hra/core";
import { type Big, isZero, log2, oracle, Random, toNumber } from "@hra/testing";
import fc from "fast-check";
import { expect } from "vitest";

export interface Problem {
  readonly diag: number[];
  readonly upper: number[];
}

type Entry = (row: number, isOffDiagonal: boolean) => number;

export function build(n: number, entry: Entry): Problem {
  return {
    diag: Array.from({ length: n }, (_, row) => entry(row, false)),
    upper: Array.from({ length: Math.max(0, n - 1) }, (_, row) => entry(row, true)),
  };
}

/** The matrix of ones, whose values are 2·sin((2k − 1)π / (4n + 2)). */
export function ones(n: number): Problem & { truth: number[] } {
  const truth = Array.from({ length: n }, (_, i) => 2 * Math.sin(((2 * (n - i) - 1) * Math.PI) / (4 * n + 2)));
  return { ...build(n, () => 1), truth };
}

export const KINDS: Record<string, (random: Random) => Entry> = {
  uniform: (random) => () => random.uniform(-1, 1),
  disordered: (random) => () => 10 ** random.uniform(-8, 8),
  graded: (random) => (row) => 0.7 ** row * random.uniform(0.5, 1),
  clustered: (random) => (_, isOffDiagonal) => (isOffDiagonal ? 1e-9 * random.uniform() : 1),
  glued: () => (row, isOffDiagonal) => (isOffDiagonal ? (row % 7 === 6 ? 1e-7 : 1) : Math.abs((row % 7) - 3) + 1),
  singular: (random) => () => random.integer(-1, 2),
  extreme: (random) => () => random.pick([0, 5e-324, 1e-310, 1e-150, 1, 1e150, 1.7e308]),
};

/** Small matrices of every kind. */
export const smallProblems = fc
  .tuple(fc.constantFrom(...Object.keys(KINDS)), fc.integer({ min: 1, max: 7 }), fc.nat())
  .map(([kind, n, seed]) => build(n, KINDS[kind](new Random(seed))));

export function trueValues(problem: Problem): Big[] {
  return oracle.singularValues({ type: "bidiagonal", ...problem });
}

/** Values in the normal range meet the result's own estimate, zeros are exact, and the others have right logarithms. */
export function expectRight(result: Values, truth: readonly Big[]): void {
  expect(result.values).toHaveLength(truth.length);
  truth.forEach((value, i) => {
    const rounded = toNumber(value);
    if (isZero(value) || (rounded > 2.3e-308 && rounded < 1.79e308)) {
      expect(result.values[i]).toMeetAccuracy(value, result.accuracy);
    } else {
      const error = Math.abs((result.logValues?.[i] ?? Math.log(result.values[i])) - log2(value) * Math.LN2);
      expect(error).toBeLessThan(1e-10 + result.accuracy.estimate);
    }
  });
}
