import "@hra/testing/vitest";
import { wideLog } from "@hra/core";
import { oracle, Random } from "@hra/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  cauchyRrd,
  implicitJacobi,
  rrdSolve,
  rrdSvd,
  symmetricCauchyRrd,
  symmetricTotallyNonnegativeRrd,
  symmetricVandermondeRrd,
  totallyNonnegativeRrd,
  vandermondeRrd,
} from "../src/index.ts";
import { graded, multiplyOut, randoms, range } from "./support.ts";

function expectDecomposes(rrd: Parameters<typeof multiplyOut>[0], matrix: oracle.Problem) {
  expect(multiplyOut(rrd).flat()).toBeNormwiseClose(oracle.entries(matrix).flat(), 2e-14);
  const { values, accuracy } = rrdSvd(rrd);
  expect(accuracy).toEqual({ measure: "relative", estimate: expect.closeTo(0, 11) });
  expect(values).toMeetAccuracy(oracle.singularValues(matrix), accuracy);
}

const forAll = (check: (random: Random) => void) => fc.assert(fc.property(randoms, check), { numRuns: 20 });

describe("Cauchy matrices", () => {
  test("any shape, nodes and scales give the matrix back, and all its singular values", () =>
    forAll((random) => {
      const [m, n] = [random.integer(1, 9), random.integer(1, 9)];
      const [x, rowScale, y, colScale] = [m, m, n, n].map((length) => graded(random, length, 10));
      expectDecomposes(cauchyRrd(x, y, { rowScale, colScale }), { type: "cauchy", x, y, rowScale, colScale });
    }));

  test("the symmetric decomposition takes 2×2 pivots where the diagonal is small", () =>
    forAll((random) => {
      const x = random.vector(random.integer(1, 9)).map((offset, i) => (-1) ** i + offset / 1000);
      const scale = graded(random, x.length, 1);
      expectDecomposes(symmetricCauchyRrd(x, scale), { type: "cauchy", x, y: x, rowScale: scale, colScale: scale });
    }));

  test("repeated nodes and zero scales lower the rank exactly", () => {
    expect(cauchyRrd([1, 2, 1, 3], [4, 5, 6, 7], { rowScale: [1, 1, 1, 0] }).rank).toBe(2);
    const rrd = symmetricCauchyRrd([1, -2, 1, -2, 3]);
    expect(rrd.rank).toBe(3);
    expect(implicitJacobi(rrd).values.filter((value) => value === 0)).toHaveLength(2);
    expect(() => rrdSolve(rrd, [1, 1, 1, 1, 1])).toThrowHra("SINGULAR", "rank is 3");
  });

  test("a pole gets an error that names both indices", () => {
    expect(() => symmetricCauchyRrd([1, 2, -2])).toThrowHra("INVALID_INPUT", /x\[[12]\] \+ y\[[12]\] is 0/);
  });
});

describe("Vandermonde matrices", () => {
  test("any real nodes and any shape give real factors", () =>
    forAll((random) => {
      const nodes = [
        ...graded(random, random.integer(0, 6), 3),
        ...random.shuffled([0, 1, -1, 1]).slice(random.integer(0, 3)),
      ];
      const cols = random.integer(1, 9);
      expectDecomposes(vandermondeRrd(nodes, { cols }), { type: "vandermonde", nodes, cols });
    }));

  test("the Chebyshev basis takes nodes inside and outside (−1, 1)", () =>
    forAll((random) => {
      const nodes = [0, ...graded(random, random.integer(0, 8), 1)];
      expectDecomposes(vandermondeRrd(nodes, { basis: "chebyshev" }), { type: "chebyshev-vandermonde", nodes });
    }));

  test("the second kind has its own polynomials", () => {
    const nodes = [-1, 0.25, 0.5, 3];
    const rows = nodes.map((t) => [1, 2 * t, 4 * t * t - 1]);
    expectDecomposes(vandermondeRrd(nodes, { basis: "chebyshev-u", cols: 3 }), rows);
  });

  test("empty shapes have rank 0", () => {
    expect([
      vandermondeRrd([]).rank,
      vandermondeRrd([], { cols: 2 }).rank,
      vandermondeRrd([1], { cols: 0 }).rank,
    ]).toEqual([0, 0, 0]);
  });
});

describe("symmetric Vandermonde matrices", () => {
  test.each([0.5, -2 / 3, 1.5, -3, 0, 1, -1])("the closed formulas decompose a = %d, and invert the factor", (a) => {
    const rrd = symmetricVandermondeRrd(a, 7);
    expectDecomposes(rrd, { type: "symmetric-vandermonde", a, n: 7 });
    const product = range(rrd.rank).flatMap((i) =>
      range(rrd.rank).map((j) => range(7).reduce((sum, k) => sum + rrd.inverse.get(i, k) * rrd.X.get(k, j), 0)),
    );
    expect(product).toBeNormwiseClose(
      range(rrd.rank).flatMap((i) => range(rrd.rank).map((j) => Number(i === j))),
      1e-13,
    );
  });

  test("pivots that underflow do not pass for a loss of rank", () => {
    const rrd = symmetricVandermondeRrd(2 ** -100, 20);
    expect(rrd.rank).toBe(20);
    expect(wideLog(rrd.d[19])).toBeRelativelyClose(-171 * 100 * Math.LN2, 1e-15);
  });
});

describe("totally nonnegative matrices", () => {
  const drawBd = (random: Random, m: number, n: number) =>
    range(m).map((i) => range(n).map((j) => (i !== j && random.uniform() < 0.2 ? 0 : 10 ** random.uniform(-3, 3))));

  test("square, tall and wide ones are decomposed, zeros among the multipliers too", () =>
    forAll((random) => {
      const bd = drawBd(random, random.integer(1, 7), random.integer(1, 7));
      expectDecomposes(totallyNonnegativeRrd(bd), { type: "tn", bd });
    }));

  test("symmetric ones get a symmetric decomposition", () =>
    forAll((random) => {
      const n = random.integer(1, 8);
      const bd = drawBd(random, n, n).map((row, i, rows) => row.map((entry, j) => (j > i ? rows[j][i] : entry)));
      expectDecomposes(symmetricTotallyNonnegativeRrd(bd), { type: "tn", bd });
    }));

  test("a nonsymmetric one is refused a symmetric decomposition", () => {
    expect(() => symmetricTotallyNonnegativeRrd(drawBd(new Random(1), 3, 3))).toThrowHra(
      "NOT_APPLICABLE",
      "not symmetric",
    );
  });
});
