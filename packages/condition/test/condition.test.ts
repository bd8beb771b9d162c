import "@hra/testing/vitest";
import { type Condition, withProgress } from "@hra/core";
import { oracle, Random, resultError, toNumber } from "@hra/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  bidiagonalCondition,
  semiseparableCondition,
  tridiagonalCondition,
  twoNormConditionBounds,
} from "../src/index.ts";
import { neumann, norms, semiseparableSystems, toeplitz, tridiagonalSystems } from "./problems.ts";

const METHODS = ["higham", "hargreaves", "hargreaves-qr"] as const;
const random = new Random(7);

/** Right to 14 digits and within its estimate; past the double range, by its logarithm. */
function expectRight(result: Condition, truth: ReturnType<typeof oracle.condition>) {
  expect(resultError(result, { real: [truth] }, "relative")).toBeLessThanOrEqual(result.accuracy.estimate);
  expect(result.accuracy.estimate).toBeLessThanOrEqual(1e-14);
}

describe("bidiagonalCondition", () => {
  it("is right for any matrix, in both norms", () => {
    fc.assert(
      fc.property(tridiagonalSystems, norms, ({ A: { diag, upper } }, norm) => {
        expectRight(
          bidiagonalCondition(diag, upper, { norm }),
          oracle.condition({ type: "bidiagonal", diag, upper }, norm),
        );
      }),
    );
  });

  it("keeps a sharp estimate at a large order", () => {
    const [, diag, upper] = toeplitz(100_000, 0, 3, 1);
    expectRight(bidiagonalCondition(diag, upper), 2);
  });

  it("gives the logarithm of a condition number past the double range", () => {
    const [, diag, upper] = toeplitz(2000, 0, 1, 2);
    const { value, log, accuracy } = bidiagonalCondition(diag, upper);
    expect(value).toBe(Infinity);
    expect(log).toBeRelativelyClose(Math.log(3) + 2000 * Math.LN2, 1e-15);
    expect(accuracy.estimate).toBeLessThan(1e-12);
  });
});

describe("tridiagonalCondition", () => {
  it("is right for any small matrix, in both norms", () => {
    fc.assert(
      fc.property(tridiagonalSystems, norms, ({ A }, norm) => {
        expectRight(tridiagonalCondition(A.lower, A.diag, A.upper, { norm }), oracle.condition(A, norm));
      }),
      { numRuns: 150 },
    );
  });

  describe.each(METHODS)("by method %s", (method) => {
    it("takes zero pivots, reducible matrices and entries near both ends of the range", () => {
      for (const unit of [1, 2 ** 1020, 2 ** -1040]) {
        const [lower, diag, upper] = [11, 12, 11].map((n) => random.vector(n, 1, 2).map((x) => x * unit));
        [diag[0], diag[5], lower[3], upper[8]] = [0, 0, 0, 0];
        const { value, accuracy } = tridiagonalCondition(lower, diag, upper, { method });
        const truth = oracle.condition({ type: "tridiagonal", lower, diag, upper }, 1);
        expect(value).toMeetAccuracy(truth, accuracy);
        expect(accuracy.estimate).toBeLessThan(1e-12);
      }
    });

    it.each([1, -1])("gives (n + 1)²/2 for the second difference of odd order, times %i", (sign) => {
      const n = 9999;
      const { value, accuracy } = tridiagonalCondition(...toeplitz(n, -sign, 2 * sign, -sign), { method });
      expect(value).toMeetAccuracy((n + 1) ** 2 / 2, accuracy);
      expect(accuracy.estimate).toBeLessThan(1e-7);
    });

    it("does not overflow on a long, well-conditioned matrix", () => {
      expect(tridiagonalCondition(...toeplitz(20_000, 1, 4, 2), { method }).value).toBeRelativelyClose(7, 1e-14);
    });

    it("gives Infinity for a singular matrix, even where elimination rounds", () => {
      const singular = { value: Infinity, accuracy: { measure: "relative", estimate: 0 } };
      expect(tridiagonalCondition(...neumann(6000, 0.1), { method })).toEqual(singular);
      expect(tridiagonalCondition([0], [0, 0], [0], { method })).toEqual(singular);
    });

    it("gives 1 at orders 0 and 1", () => {
      expect([[], [-7]].map((diag) => tridiagonalCondition([], diag, [], { method }).value)).toEqual([1, 1]);
    });
  });

  it("tells a matrix that is singular but for 1e-250 from a singular one", () => {
    const A = { type: "tridiagonal" as const, lower: [1, 1e-125], diag: [1, 1, 1], upper: [1, 1e-125] };
    expectRight(tridiagonalCondition(A.lower, A.diag, A.upper), oracle.condition(A, 1));
  });

  it("does not pass off the default method's result as Hargreaves's past the double range", () => {
    const bands = toeplitz(1100, 0, 1, 2);
    expect(tridiagonalCondition(...bands).log).toBeRelativelyClose(Math.log(3) + 1100 * Math.LN2, 1e-15);
    expect(() => tridiagonalCondition(...bands, { method: "hargreaves" })).toThrowHra("NOT_APPLICABLE");
  });

  it("names bad input, and leaves its arguments alone", () => {
    const bands = toeplitz(4, 1, 3, 2);
    for (const method of METHODS) tridiagonalCondition(...bands, { method });
    expect(bands).toEqual(toeplitz(4, 1, 3, 2));
    expect(() => tridiagonalCondition(...bands, { norm: 2 as never })).toThrowHra("INVALID_INPUT", "norm");
    expect(() => tridiagonalCondition([1], [1], [])).toThrowHra("INVALID_INPUT", "lower");
    expect(() => tridiagonalCondition([], Float64Array.of(Number.NaN), [])).toThrowHra("INVALID_INPUT", "diag[0]");
    expect(() => tridiagonalCondition([], { length: 1e9 }, [])).toThrowHra("TOO_LARGE");
  });
});

describe("twoNormConditionBounds", () => {
  it("encloses the condition number in the 2-norm, within a factor of n", () => {
    const [lower, diag, upper] = [7, 8, 7].map((n) => random.vector(n));
    const truth = oracle.condition({ type: "tridiagonal", lower, diag, upper }, 2);
    const [atLeast, atMost] = twoNormConditionBounds(lower, diag, upper);
    expect(typeof truth === "object" && atLeast <= toNumber(truth) && toNumber(truth) <= atMost).toBe(true);
    expect(atMost / atLeast).toBeRelativelyClose(8, 1e-12);
    expect(twoNormConditionBounds(...neumann(4))).toEqual([Infinity, Infinity]);
  });

  it("stays finite below a condition number that has overflowed", () => {
    expect(twoNormConditionBounds([0], [1e200, 1e-200], [0])).toEqual([Number.MAX_VALUE, Infinity]);
    const [atLeast] = twoNormConditionBounds([0], [2 ** 512, 2 ** -512], [0]);
    expect(atLeast).toBeRelativelyClose(2 ** 1023, 1e-11);
  });
});

describe("semiseparableCondition", () => {
  const powers = (n: number, base: number) => Array.from({ length: n }, (_, k) => base ** k);
  const kernel = (n: number, below: number, above: number) => ({
    type: "semiseparable" as const,
    diag: new Array(n).fill(1.5),
    p: powers(n, below),
    q: powers(n, 1 / below),
    u: powers(n, 1 / above),
    v: powers(n, above),
  });

  it("is right for any matrix, in both norms", () => {
    fc.assert(
      fc.property(semiseparableSystems, norms, ({ A }, norm) => {
        expectRight(semiseparableCondition(A, { norm }), oracle.condition(A, norm));
      }),
      { numRuns: 150 },
    );
  });

  it("agrees with the truth by Hargreaves's method, where the generators end in zeros too", () => {
    for (const zeros of [0, 3, 9]) {
      const [diag, p, q, u, v] = Array.from({ length: 5 }, () => random.vector(9));
      const A = { type: "semiseparable" as const, diag, p: p.fill(0, 9 - zeros), q, u: u.fill(0, 0, zeros), v };
      for (const norm of [1, "inf"] as const) {
        const { value } = semiseparableCondition(A, { norm, method: "hargreaves" });
        expect(value).toBeRelativelyClose(oracle.condition(A, norm), 1e-11);
      }
    }
  });

  it("keeps every digit on graded generators, where Hargreaves's method says that it loses them", () => {
    const A = kernel(30, 0.25, 0.7);
    const truth = oracle.condition(A, 1);
    const { value, accuracy } = semiseparableCondition(A, { method: "hargreaves" });
    expectRight(semiseparableCondition(A), truth);
    expect(value).toMeetAccuracy(truth, accuracy);
    expect(accuracy.estimate).toBeGreaterThan(1e-8);
  });

  it("takes generators whose squares leave the range, on which Hargreaves's method breaks down", () => {
    const A = { ...kernel(900, 0.5, 0.5), diag: new Array(900).fill(1) };
    expect(semiseparableCondition(A).value).toBeRelativelyClose(9, 1e-15);
    expect(() => semiseparableCondition(A, { method: "hargreaves" })).toThrowHra("NOT_APPLICABLE", "breaks down");
  });

  it("gives 2n(n + 1) for min(i, j) + 1 at a large order, by the pivots alone", () => {
    const n = 70_000;
    const [ones, counts] = [new Float64Array(n).fill(1), new Float64Array(n).map((_, k) => k + 1)];
    const stages = new Set();
    const result = withProgress(
      ({ stage }) => stages.add(stage),
      () => semiseparableCondition({ diag: counts, p: ones, q: counts, u: counts, v: ones }),
    );
    expectRight(result, 2 * n * (n + 1));
    expect([...stages]).toEqual(["pivots"]);
  });

  it("keeps every digit as a leading block nears singularity", () => {
    const [p, q, u, v] = Array.from({ length: 4 }, () => random.vector(5));
    for (const distance of [1e-4, 1e-8, 1e-12, 1e-15, 0]) {
      const diag = [0.7, ((p[1] * q[0] * u[0] * v[1]) / 0.7) * (1 + distance), 1, -2, 3];
      const A = { type: "semiseparable" as const, diag, p, q, u, v };
      expectRight(semiseparableCondition(A), oracle.condition(A, 1));
    }
  });

  it("names a missing or short generator", () => {
    expect(() => semiseparableCondition(null as never)).toThrowHra("INVALID_INPUT", "generators");
    expect(() => semiseparableCondition({ ...kernel(3, 1, 1), q: [1] })).toThrowHra("INVALID_INPUT", "q has length 1");
  });
});
