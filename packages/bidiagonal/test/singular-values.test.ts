import { highPrecisionSingularValues, type SingularValueOptions, singularValues } from "@hra/bidiagonal";
import { qdEigenvalues, wideSingularValues } from "@hra/bidiagonal/internal";
import { wide, withProgress } from "@hra/core";
import { Random } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { build, expectRight, KINDS, ones, smallProblems, trueValues } from "./value-problems.ts";

const VARIANTS: [string, SingularValueOptions][] = [
  ["the default method", {}],
  ["Aggdef(1)", { strategy: 1 }],
  ["Aggdef(2) without fusing", { fused: false }],
  ["Aggdef(1) without fusing", { strategy: 1, fused: false }],
  ["plain dqds", { method: "dqds" }],
];

eachEngine(() => {
  it("every method meets its estimate on small matrices of every kind", () => {
    fc.assert(
      fc.property(smallProblems, (problem) => {
        const truth = trueValues(problem);
        for (const [, options] of VARIANTS) expectRight(singularValues(problem.diag, problem.upper, options), truth);
      }),
    );
  });

  it.each(VARIANTS)("%s finds the closed form for the matrix of ones", (_, options) => {
    const { diag, upper, truth } = ones(600);
    expect(singularValues(diag, upper, options).values).toBeRelativelyClose(truth, 2e-14);
  });

  it.each(Object.keys(KINDS))("every method agrees with high precision on a %s matrix of order 300", (kind) => {
    const { diag, upper } = build(300, KINDS[kind](new Random(1)));
    const isNormal = (value: number) => value > 1e-305 && value < 1e305;
    const precise = highPrecisionSingularValues(diag, upper).values.filter(isNormal);
    for (const [, options] of VARIANTS) {
      expect(singularValues(diag, upper, options).values.filter(isNormal)).toBeRelativelyClose(precise, 2e-14);
    }
  });
});

describe("singularValues", () => {
  it("takes orders 0 and 1", () => {
    expect(singularValues([], []).values).toHaveLength(0);
    expect([...singularValues([-3], []).values]).toEqual([3]);
  });

  it("gives the logarithm of a value far below the range of doubles", () => {
    const { diag, upper } = build(2000, (_, isOffDiagonal) => (isOffDiagonal ? 2 : 1));
    const { values, logValues } = singularValues(diag, upper);
    expect(values[1999]).toBe(0);
    expect(logValues?.[1999]).toBeRelativelyClose(Math.log(1.5) - 2000 * Math.LN2, 1e-15);
  });

  it("keeps the determinant of a matrix graded smoothly from 1e-300 to 1e300", () => {
    const { diag, upper } = build(601, (row) => 10 ** (row - 300));
    const { values, logValues } = singularValues(diag, upper);
    expect(logValues).toBeUndefined();
    expect(values.reduce((product, value, i) => product * (value / diag[600 - i]), 1)).toBeRelativelyClose(1, 1e-13);
  });

  it("converges on tight clusters of thousands of values", () => {
    const random = new Random(1);
    const { diag, upper } = build(15_000, (row, isOffDiagonal) => {
      if (isOffDiagonal) return row % 3 === 2 ? 1e-13 : 1;
      return 1 + 1e-13 * random.uniform();
    });
    const centres = ones(3).truth;
    const truth = diag.map((_, i) => centres[Math.floor(i / 5000)]);
    expect(singularValues(diag, upper).values).toBeRelativelyClose(truth, 1e-12);
  });

  it("scales exactly with a power of two, and ignores signs", () => {
    const { diag, upper } = build(50, KINDS.uniform(new Random(2)));
    const { values } = singularValues(diag, upper);
    fc.assert(
      fc.property(fc.integer({ min: -900, max: 900 }), (exponent) => {
        const scale = (x: number) => Math.abs(x) * 2 ** exponent;
        expect(singularValues(diag.map(scale), upper.map(scale)).values).toEqual(values.map(scale));
      }),
    );
  });

  it("leaves its arguments as they were", () => {
    const [diag, upper] = [Float64Array.of(1, 2, 3), Float64Array.of(4, 5)];
    singularValues(diag, upper);
    expect([...diag, ...upper]).toEqual([1, 2, 3, 4, 5]);
  });

  it("reports its progress", () => {
    const { diag, upper } = ones(500);
    const fractions: number[] = [];
    withProgress(
      ({ fraction }) => fractions.push(fraction),
      () => singularValues(diag, upper),
    );
    expect(fractions.length).toBeGreaterThan(3);
    expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
  });

  it("names what is wrong with its input", () => {
    expect(() => singularValues([1, Number.NaN], [1])).toThrowHra("INVALID_INPUT", "diag[1]");
    expect(() => singularValues([1, 2], [Infinity])).toThrowHra("INVALID_INPUT", "upper[0]");
    expect(() => singularValues([1, 2], [])).toThrowHra("INVALID_INPUT", "length 1");
    expect(() => singularValues([1], [], { method: "qr" as never })).toThrowHra("INVALID_INPUT", "method");
    expect(() => singularValues([1], [], { method: "dqds", strategy: 1 })).toThrowHra("INVALID_INPUT", "strategy");
    expect(() => singularValues({ length: 1e9 }, [])).toThrowHra("TOO_LARGE", "smallest");
  });
});

describe("the entries for other packages", () => {
  it("take wide entries of any exponent", () => {
    const { diag, upper, truth } = ones(30);
    const widen = (band: number[]) => band.map((x) => wide(-x, 100_001));
    const values = wideSingularValues(widen(diag), widen(upper));
    expect(values.map(({ mantissa, exponent }) => mantissa * 2 ** (exponent - 100_001))).toBeRelativelyClose(
      truth,
      4e-15,
    );
  });

  it("take the squares of the entries, singular or not", () => {
    const { diag, upper, truth } = ones(30);
    const squares = truth.map((value) => value * value);
    expect(qdEigenvalues(diag, upper)).toBeRelativelyClose(squares, 8e-15);
    expect(qdEigenvalues([1, 0], [2])).toBeRelativelyClose([3, 0], 0);
  });
});
