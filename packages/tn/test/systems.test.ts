import { bernsteinVandermonde, cauchy, gallery, generalizedVandermonde, vandermonde } from "@hra/structured";
import { oracle, Random } from "@hra/testing";
import { describe, expect, it } from "vitest";
import {
  chanFoulserNumber,
  determinant,
  fitPolynomial,
  interpolate,
  inverse,
  singularValues,
  solve,
  structuredCondition,
  svd,
} from "../src/index.ts";
import { forSeeds, pascalRows, randomBd, range, tn } from "./support.ts";

const alternating = (n: number) => range(n, (i) => (-1) ** i * (1 + i / 7));

describe("solve", () => {
  it("claims and has relative accuracy for a right-hand side that alternates", () => {
    const [A, b] = [gallery("hilbert", 37), alternating(37)];
    const { x, accuracy } = solve(A, b);
    expect(accuracy.measure).toBe("relative");
    expect(x).toBeRelativelyClose(oracle.solve(A, b), 1e-14);
  });

  it("gives a normwise bound for any other", () => {
    const [A, b] = [gallery("hilbert", 10), range(10, () => 1)];
    const { x, accuracy } = solve(A, b);
    expect(accuracy.measure).toBe("normwise");
    expect(x).toMeetAccuracy(oracle.solve(A, b), accuracy);
  });

  it("keeps its claim for any shape, signs and scale", () => {
    forSeeds(60, (random) => {
      const [m, n] = [random.integer(1, 7), random.integer(1, 7)];
      const A = randomBd(random, m, n, { decades: random.pick([1, 10, 100]), zeros: random.pick([0, 0.3]) });
      const b = random.vector(m);
      const { x, accuracy } = solve(A, b);
      expect(x).toMeetAccuracy(oracle.solve(A, b), accuracy);
    });
  });

  it("solves the transposed system", () => {
    const [x, y, b] = [
      [3, 1, 2, 5],
      [0.5, 4, 0, 1],
      [1, -2, 4, 3],
    ];
    expect(solve(cauchy(x, y), b, { transpose: true }).x).toBeNormwiseClose(oracle.solve(cauchy(y, x), b), 1e-14);
  });

  it("gets through intermediates beyond the double range", () => {
    const A = tn([
      [1e-300, 0],
      [1e300, 1e300],
    ]);
    expect(solve(A, [1e-10, -1]).x).toBeRelativelyClose(oracle.solve(A, [1e-10, -1]), 1e-15);
    const B = tn([
      [1, 0],
      [1e300, 1e300],
    ]);
    expect(solve(B, [1e100, -1]).x).toBeRelativelyClose(oracle.solve(B, [1e100, -1]), 1e-15);
  });

  it("promises nothing for a solution that overflows", () => {
    expect(solve(tn([[1e-300]]), [1e300]).accuracy.estimate).toBe(Infinity);
  });

  it("names repeated nodes", () => {
    expect(() => solve(vandermonde([1, 2, 1]), [1, 2, 3])).toThrowHra("SINGULAR", "nodes[0] and nodes[2]");
    expect(() => inverse(cauchy([1, 2], [3, 3]))).toThrowHra("SINGULAR", "y[0] and y[1]");
    expect(determinant(vandermonde([1, 2, 1]))).toMatchObject({ value: 0, sign: 0 });
  });
});

describe("inverse and determinant", () => {
  it.each([
    vandermonde([-3, -1, -0.5, -2, 0]),
    generalizedVandermonde([0.9, 0.1, 1.2, 0.4], [1, 3, 4, 17]),
    bernsteinVandermonde([1, 0.2, 0, 0.7, 0.5]),
    { type: "cauchy" as const, x: [-4, -1, -2], y: [0.5, -3, 0], rowScale: [1, -2, 3], colScale: [-1, 1, 5] },
    { type: "dense" as const, rows: pascalRows(19) },
  ])("are accurate in every entry for a $type matrix", (A) => {
    expect(inverse(A).matrix.toArray().flat()).toBeRelativelyClose(oracle.inverse(A).flat(), 4e-15);
    expect(determinant(A).value).toBeRelativelyClose(oracle.determinant(A), 2e-15);
  });

  it("agree with the singular values", () => {
    const A = randomBd(new Random(4), 12, 12);
    expect(singularValues(A).values.reduce((product, value) => product * value)).toBeRelativelyClose(
      determinant(A).value,
      2e-14,
    );
  });

  it("make no relative claim for an inverse that underflows", () => {
    expect(
      inverse(
        tn([
          [1, 1e-200],
          [0, 1e200],
        ]),
      ).accuracy.measure,
    ).toBe("normwise");
  });
});

describe("the measures of sensitivity", () => {
  it("give σ_k/σ_min as the Chan–Foulser number of the kth left singular vector", () => {
    const A = gallery("bernstein", 8);
    const { values, U } = svd(A);
    for (const k of [0, 4, 7])
      expect(chanFoulserNumber(A, U.column(k))).toBeRelativelyClose(values[k] / values[7], 1e-12);
  });

  it("give the published structured condition numbers", () => {
    expect(structuredCondition(gallery("pascal", 10))).toBe(200);
    expect(structuredCondition(vandermonde([1, 2, 3]))).toBe(27 * 5);
    expect(structuredCondition(cauchy([1, 3], [-0.5, 0.5]))).toBe(8 * (2 + 1 + 3));
    expect(structuredCondition(generalizedVandermonde([1, 2, 3], [0, 2, 5]))).toBe(4 * 4 + 6 * 5);
    expect(() => structuredCondition([[1]])).toThrowHra("NOT_APPLICABLE");
  });
});

describe("fitting", () => {
  it("interpolates at nodes of either sign", () => {
    expect([...interpolate([1, -1, 0, 2], [2, 0, 1, 9]).coefficients]).toEqual([1, 0, 0, 1]);
  });

  it("has every coefficient right for data that alternate, at positive or at negative nodes", () => {
    for (const sign of [1, -1]) {
      const [x, y] = [range(30, (i) => (sign * (i + 1)) / 7), alternating(30)];
      const { coefficients, accuracy } = interpolate(x, y);
      expect(accuracy.measure).toBe("relative");
      expect(coefficients).toBeRelativelyClose(oracle.solve(vandermonde(x), y), 1e-14);
    }
  });

  it("keeps its claim in both bases, with repeated x", () => {
    forSeeds(40, (random) => {
      const degree = random.integer(0, 8);
      const distinct = range(degree + random.integer(1, 9), () => random.integer(0, 2 ** 30) / 2 ** 30);
      const t = [...distinct, ...range(random.integer(0, 5), () => random.pick(distinct))];
      const [x, y] = [t.map((value) => 4 * value - 1), random.vector(t.length)];
      const monomial = fitPolynomial(x, y, degree);
      expect(monomial.coefficients).toMeetAccuracy(oracle.solve(vandermonde(x, degree + 1), y), monomial.accuracy);
      expect(monomial.accuracy.estimate).toBeLessThan(1e-8);
      const bernstein = fitPolynomial(x, y, degree, { basis: "bernstein", interval: [-1, 3] });
      expect(bernstein.coefficients).toMeetAccuracy(
        oracle.solve(bernsteinVandermonde(t, degree), y),
        bernstein.accuracy,
      );
      expect(bernstein.accuracy.estimate).toBeLessThan(1e-8);
    });
  });

  it("has all digits of a smooth function's coefficients, and knows it", () => {
    for (const [count, degree] of [
      [21, 20],
      [60, 16],
    ]) {
      const x = range(count, (i) => -Math.cos((Math.PI * i) / (count - 1)));
      const y = x.map(Math.exp);
      const { coefficients, accuracy } = fitPolynomial(x, y, degree);
      expect(coefficients).toMeetAccuracy(oracle.solve(vandermonde(x, degree + 1), y), accuracy);
      expect(accuracy.estimate).toBeLessThan(1e-14);
    }
  });

  it("has a useful bound for noisy data on both sides of 0", () => {
    const [x, y] = [range(60, (i) => i / 30 - 1), new Random(1).vector(60)];
    const { coefficients, accuracy } = fitPolynomial(x, y, 14);
    expect(coefficients).toMeetAccuracy(oracle.solve(vandermonde(x, 15), y), accuracy);
    expect(accuracy.estimate).toBeLessThan(1e-6);
  });

  it("says what is wrong with the data", () => {
    expect(() => interpolate([1, 1], [1, 2])).toThrowHra("SINGULAR", "distinct");
    expect(() => fitPolynomial([0, 2], [1, 2], 1, { basis: "bernstein" })).toThrowHra("INVALID_INPUT", "x[1]");
    expect(() => fitPolynomial([0, 1], [1], 1)).toThrowHra("INVALID_INPUT", "y has length 1");
    expect(() => fitPolynomial([0, 1], [1, 2], 1, { interval: [0, 1] })).toThrowHra("INVALID_INPUT", "interval");
  });
});
