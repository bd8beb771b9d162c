import {
  countSingularValuesBelow,
  encloseSingularValues,
  largestSingularValues,
  smallestSingularValueBounds,
  smallestSingularValues,
} from "@hra/bidiagonal";
import { enclose } from "@hra/bidiagonal/internal";
import { big, compare, exactProduct, exactSum, neg, ONE, Random, sign, ZERO } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { build, expectRight, KINDS, ones, type Problem, smallProblems, trueValues } from "./value-problems.ts";

/**
 * The number of singular values above x ≥ 0, with no rounding at all: the sign changes of the leading minors of
 * x·I − T, where T has a zero diagonal and the matrix's entries beside it, and so has the eigenvalues ±σ.
 */
function exactCountAbove({ diag, upper }: Problem, x: number): number {
  const couplings = [0, ...diag.flatMap((entry, k) => (k < upper.length ? [entry, upper[k]] : [entry]))].map(big);
  let [before, minor, lastSign, changes] = [ZERO, ONE, 1, 0];
  for (const coupling of couplings) {
    // A zero entry starts a block of its own.
    if (sign(coupling) === 0) [minor, lastSign] = [ONE, 1];
    [before, minor] = [
      minor,
      exactSum(exactProduct(big(x), minor), neg(exactProduct(exactProduct(coupling, coupling), before))),
    ];
    if (sign(minor) === -lastSign) [lastSign, changes] = [-lastSign, changes + 1];
  }
  return changes;
}

function expectProven(problem: Problem, { lower, upper }: { lower: Float64Array; upper: Float64Array }): void {
  lower.forEach((low, i) => {
    if (low > 0) expect(exactCountAbove(problem, low)).toBeGreaterThan(i);
    if (upper[i] < Infinity) expect(exactCountAbove(problem, upper[i])).toBeLessThanOrEqual(i);
  });
}

eachEngine(() => {
  describe("enclosures", () => {
    it("hold the true values, in exact arithmetic", () => {
      fc.assert(
        fc.property(smallProblems, (problem) =>
          expectProven(problem, encloseSingularValues(problem.diag, problem.upper)),
        ),
        { numRuns: 300 },
      );
    });

    it.each(Object.keys(KINDS))("hold and are no wider than 10n·ε for a %s matrix of order 30", (kind) => {
      const problem = build(30, KINDS[kind](new Random(4)));
      const result = encloseSingularValues(problem.diag, problem.upper);
      expectProven(problem, result);
      result.values.forEach((value, i) => {
        if (value < 1e-300 || value > 1e300) return;
        expect((result.upper[i] - result.lower[i]) / value).toBeLessThan(300 * Number.EPSILON);
      });
    });

    it.each([1, 1e-120, 1e-230, 1e-300])("hold for values near %d that lie between zeros of the diagonal", (size) => {
      const problem = { diag: [1, 0, size, 0, 0, 3 * size, 0], upper: [size, size, 2 * size, size, size, size] };
      expectProven(problem, encloseSingularValues(problem.diag, problem.upper));
    });

    it("of an exact zero are [0, 0]", () => {
      const { lower, upper } = encloseSingularValues([1, 0, 3], [1, 1]);
      expect([lower[2], upper[2]]).toEqual([0, 0]);
    });

    it("widen around a poor guess rather than miss the value", () => {
      const { truth, ...problem } = ones(10);
      const guesses = Float64Array.from(truth, (value, i) => value * (1 + 1e-6 * (-1) ** i));
      expectProven(
        problem,
        enclose({ diag: Float64Array.from(problem.diag), upper: Float64Array.from(problem.upper) }, guesses),
      );
    });
  });

  describe("the smallest and the largest values", () => {
    it("meet their estimate on small matrices of every kind", () => {
      fc.assert(
        fc.property(smallProblems, fc.nat(), (problem, choice) => {
          const truth = trueValues(problem);
          const count = choice % (truth.length + 1);
          expectRight(smallestSingularValues(problem.diag, problem.upper, count), truth.slice(truth.length - count));
          expectRight(largestSingularValues(problem.diag, problem.upper, count), truth.slice(0, count));
        }),
      );
    });

    it("match the closed form at order 20,000", () => {
      const { diag, upper, truth } = ones(20_000);
      expect(smallestSingularValues(diag, upper, 3).values).toBeRelativelyClose(truth.slice(-3), 1e-12);
      expect(largestSingularValues(diag, upper, 3).values).toBeRelativelyClose(truth.slice(0, 3), 1e-15);
    });

    it("reach a value far below the range of doubles", () => {
      const { diag, upper } = build(20_000, (_, isOffDiagonal) => (isOffDiagonal ? 2 : 1));
      expect(smallestSingularValues(diag, upper, 1).logValues).toBeRelativelyClose(
        [Math.log(1.5) - 20_000 * Math.LN2],
        1e-15,
      );
    });

    it("are refused past the order of the matrix", () => {
      expect(() => smallestSingularValues([1], [], 2)).toThrowHra("INVALID_INPUT", "from 0 to 1");
    });
  });

  describe("the count below a bound", () => {
    it("is the exact one", () => {
      fc.assert(
        fc.property(smallProblems, fc.integer({ min: -300, max: 300 }), (problem, exponent) => {
          for (const bound of [0.37 * 10 ** exponent, 0.37 + exponent / 1000]) {
            const count = countSingularValuesBelow(problem.diag, problem.upper, bound);
            expect(count).toBe(problem.diag.length - exactCountAbove(problem, bound));
          }
        }),
      );
    });

    it("leaves out a value equal to the bound", () => {
      const countBelow = (bound: number) => countSingularValuesBelow([0, 1, 2], [0, 0], bound);
      expect([-1, 0, 1, 2, 3].map(countBelow)).toEqual([0, 0, 1, 2, 3]);
    });
  });
});

describe("the bounds on the smallest value", () => {
  it("each lie on their side of it", () => {
    fc.assert(
      fc.property(smallProblems, (problem) => {
        const smallest = trueValues(problem)[problem.diag.length - 1];
        const { lowerBounds, upperBounds } = smallestSingularValueBounds(problem.diag, problem.upper);
        for (const bound of Object.values(lowerBounds)) expect(compare(big(bound), smallest)).toBeLessThanOrEqual(0);
        for (const bound of Object.values(upperBounds).filter(Number.isFinite)) {
          expect(compare(big(bound), smallest)).toBeGreaterThanOrEqual(0);
        }
      }),
    );
  });

  it("close in on a value that has nearly converged", () => {
    const { lowerBounds, upperBounds } = smallestSingularValueBounds([100, 50, 1], [1e-3, 1e-3]);
    for (const bound of Object.values({ ...lowerBounds, ...upperBounds })) expect(bound).toBeRelativelyClose(1, 1e-3);
  });

  it("need a matrix that has a smallest value", () => {
    expect(() => smallestSingularValueBounds([], [])).toThrowHra("INVALID_INPUT", "1 or more");
  });
});
