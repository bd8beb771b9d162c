import { highPrecisionSingularValues, mixedPrecisionSingularValues } from "@hra/bidiagonal";
import { Random, relativeError, withLowWords } from "@hra/testing";
import "@hra/testing/vitest";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { build, expectRight, KINDS, ones, smallProblems, trueValues } from "./value-problems.ts";

describe.each(["compensated", "double-double"] as const)("%s dqds", (arithmetic) => {
  it("meets its estimate in two words, for every value in the normal range", () => {
    fc.assert(
      fc.property(smallProblems, (problem) => {
        const result = highPrecisionSingularValues(problem.diag, problem.upper, { arithmetic });
        const truth = trueValues(problem);
        expectRight({ ...result, accuracy: { measure: "relative", estimate: 2.3e-16 } }, truth);
        result.values.forEach((value, i) => {
          if (value < 2.3e-308 || value === Infinity) return;
          expect(withLowWords([value], [result.low[i]])).toMeetAccuracy([truth[i]], result.accuracy);
        });
      }),
    );
  });

  it("gives 30 digits where the squares leave the range of doubles", () => {
    const problem = build(6, (row, isOffDiagonal) => (isOffDiagonal ? 1.1 : 1.3) * 1e90 ** (row - 3));
    const { values, low } = highPrecisionSingularValues(problem.diag, problem.upper, { arithmetic });
    expect(withLowWords(values, low)).toBeRelativelyClose(trueValues(problem), 1e-30);
  });

  it("gives 30 digits at order 20", () => {
    const problem = build(20, KINDS.uniform(new Random(3)));
    const { values, low } = highPrecisionSingularValues(problem.diag, problem.upper, { arithmetic });
    expect(withLowWords(values, low)).toBeRelativelyClose(trueValues(problem), 1e-30);
  });

  it("admits that the low word of a tiny value underflows", () => {
    const { accuracy } = highPrecisionSingularValues([1e-305, 1e-305], [1e-305], { arithmetic });
    expect(accuracy.estimate).toBeGreaterThan(1e-19);
  });
});

describe("mixed-precision dqds", () => {
  it("meets its estimate, far outside the range of single precision too", () => {
    fc.assert(
      fc.property(smallProblems, (problem) =>
        expectRight(mixedPrecisionSingularValues(problem.diag, problem.upper), trueValues(problem)),
      ),
    );
  });

  it("has the accuracy of single precision, not of double", () => {
    const { diag, upper, truth } = ones(200);
    const error = relativeError(mixedPrecisionSingularValues(diag, upper).values, truth);
    expect(error).toBeLessThan(5e-6);
    expect(error).toBeGreaterThan(1e-9);
  });
});
