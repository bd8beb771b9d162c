import "@hra/testing/vitest";
import { Matrix } from "@hra/core";
import { oracle, orthogonalityError, vectorError } from "@hra/testing";
import { expect, it } from "vitest";
import { columnSpace, numericalRank } from "../src/index.ts";
import { PROBLEMS, rowsOf } from "./vector-problems.ts";

it.each(PROBLEMS)("the rank at tolerance 0 is exact for %s", (_, { diag, upper }) => {
  expect(numericalRank(diag, upper, { tolerance: 0 })).toBe(oracle.rank({ type: "bidiagonal", diag, upper }));
});

it.each(PROBLEMS)(
  "the two bases are orthonormal, and the matrix has no part in the complement, for %s",
  (_, problem) => {
    const n = problem.diag.length;
    const { rank, basis, complement } = columnSpace(problem.diag, problem.upper);
    expect([basis.ncols, complement.ncols]).toEqual([rank, n - rank]);
    expect(orthogonalityError(new Matrix(n, n, Float64Array.of(...basis.data, ...complement.data)))).toBeLessThan(
      1e-14,
    );
    const rows = rowsOf(problem);
    const size = Math.max(...rows.flat().map(Math.abs));
    for (const y of complement.transpose().toArray()) {
      const image = rows.map((_, j) => y.reduce((sum, entry, i) => sum + entry * rows[i][j], 0));
      expect(Math.hypot(...image)).toBeLessThanOrEqual(1e-14 * size);
    }
  },
);

it("finds a small value that a split has left in an upper block", () => {
  const { rank, complement, accuracy } = columnSpace([1, 1e-30, 2, 3], [1, 0, 1]);
  expect(rank).toBe(3);
  expect(vectorError(complement, [[0, 1, 0, 0]])).toBeLessThanOrEqual(accuracy.estimate);
});

it("measures the tolerance against the largest value, and refuses a negative one", () => {
  const ranks = [1e-3, 1e-100, 1e-250].map((tolerance) => numericalRank([1e200, 1e150, 1], [0, 0], { tolerance }));
  expect(ranks).toEqual([1, 2, 3]);
  expect(columnSpace([], []).rank).toBe(0);
  expect(() => numericalRank([1], [], { tolerance: -1 })).toThrowHra("INVALID_INPUT", "tolerance");
});
