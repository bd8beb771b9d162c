import { oracle, Random } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { solveCauchy, solveVandermonde } from "../src/index.ts";

const ELIMINATIONS = ["quasi-cauchy", "gs-direct-cauchy", "gs-cauchy"] as const;
const METHODS = [...ELIMINATIONS, "explicit-inverse"] as const;
const range = (n: number) => [...Array(n).keys()];
const seeds = fc.integer({ min: 0, max: 1e6 });

/** Interlaced nodes in a random order: a well-conditioned matrix that needs pivoting. */
function interlaced(n: number) {
  const random = new Random(n);
  return {
    x: random.shuffled(range(n).map((i) => i + 0.5)),
    y: random.shuffled(range(n).map((j) => -j)),
    b: random.vector(n),
  };
}

describe("solveCauchy", () => {
  eachEngine(() => {
    const { x, y, b } = interlaced(37);
    const truth = oracle.solve({ type: "cauchy", x, y }, b);

    test.each(ELIMINATIONS)("%s solves a well-conditioned system under each kind of pivoting", (method) => {
      for (const ordering of [undefined, "rows", "columns", "gu"] as const) {
        const result = solveCauchy(x, y, b, { method, ordering });
        expect(result.x).toBeNormwiseClose(truth, 2e-14);
        expect(result.x).toMeetAccuracy(truth, result.accuracy);
        expect(result.accuracy.estimate).toBeLessThan(1e-12);
      }
    });

    test("the true error stays below the estimate for any nodes and scales", () => {
      const property = fc.property(seeds, fc.constantFrom(...METHODS), (seed, method) => {
        const random = new Random(seed);
        const n = random.integer(1, 9);
        const [x, y, b, rowScale, colScale] = range(5).map(() =>
          random.vector(n).map((v) => v * 10 ** random.integer(-2, 2)),
        );
        const result = solveCauchy(x, y, b, { rowScale, colScale, method });
        expect(result.x).toMeetAccuracy(oracle.solve({ type: "cauchy", x, y, rowScale, colScale }, b), result.accuracy);
      });
      fc.assert(property);
    });
  });

  test("without pivoting the estimate owns up to the lost digits", () => {
    const n = 40;
    const [x, y, b] = [range(n).map((i) => n - i - 0.5), range(n).map((j) => -j), Array(n).fill(1)];
    const result = solveCauchy(x, y, b, { ordering: "none" });
    expect(result.accuracy.estimate).toBeGreaterThan(1e-6);
    expect(result.x).toMeetAccuracy(oracle.solve({ type: "cauchy", x, y }, b), result.accuracy);
  });

  test.each([1, -1])("separated nodes take the monotone order by default (sign %i)", (sign) => {
    const x = new Random(1).shuffled(range(12).map((i) => sign * (i + 0.5)));
    const b = new Random(2).vector(12);
    const result = solveCauchy(x, x, b);
    expect(result).toEqual(solveCauchy(x, x, b, { ordering: "monotone" }));
    expect(result.x).toBeNormwiseClose(oracle.solve({ type: "cauchy", x, y: x }, b), 1e-12);
  });

  test.each([-1000, 1000])("scaling the nodes by 2^%i scales the solution exactly", (power) => {
    const { x, y, b } = interlaced(20);
    const scaled = (v: ArrayLike<number>) => Float64Array.from(v, (entry) => entry * 2 ** power);
    expect(solveCauchy(scaled(x), scaled(y), b).x).toEqual(scaled(solveCauchy(x, y, b).x));
  });

  test("the explicit inverse takes nodes 600 decades apart", () => {
    const [x, y, b] = [
      [1e-300, 1, -1e300],
      [3e-300, -2, 5e299],
      [1, 2, 3],
    ];
    const result = solveCauchy(x, y, b, { method: "explicit-inverse" });
    expect(result.x).toBeNormwiseClose(oracle.solve({ type: "cauchy", x, y }, b), 1e-15);
  });

  test.each(METHODS)("%s takes orders 0 and 1, and a right-hand side of zeros", (method) => {
    expect(solveCauchy([], [], [], { method }).x).toHaveLength(0);
    expect([...solveCauchy([1], [3], [2], { method }).x]).toEqual([8]);
    expect(solveCauchy([1, 2], [3, 4], [0, 0], { method }).accuracy.estimate).toBe(0);
  });

  test("a solution that underflows is not claimed to be accurate", () => {
    expect(solveCauchy([1e-200], [1e-200], [1e-200]).accuracy.estimate).toBeGreaterThanOrEqual(1);
  });

  test("bad input gets an error that names its cause", () => {
    expect(() => solveCauchy([1, 2], [3, -1], [1, 1])).toThrowHra("INVALID_INPUT", "x[0] + y[1] is 0");
    expect(() => solveCauchy([1, 2, 1], [3, 4, 5], [1, 1, 1])).toThrowHra("SINGULAR", "x[0] equals x[2]");
    expect(() => solveCauchy([1, 2], [3, 4], [1, 1], { colScale: [1, 0] })).toThrowHra("SINGULAR", "colScale[1] is 0");
    expect(() => solveCauchy([1, 2], [3], [1, 1])).toThrowHra("INVALID_INPUT", "square");
    expect(() => solveCauchy([1, 3], [0, -2], [1, 1], { ordering: "monotone" })).toThrowHra(
      "NOT_APPLICABLE",
      "monotone",
    );
    expect(() => solveCauchy([1], [1], [1], { method: "explicit-inverse", ordering: "gu" })).toThrowHra(
      "INVALID_INPUT",
      "ordering",
    );
    expect(() => solveCauchy([1e200], [1e200], [1e200])).toThrowHra("NOT_APPLICABLE", "double range");
    const many = range(10_001).map((i) => i + 1);
    expect(() => solveCauchy(many, many, many, { method: "gs-cauchy" })).toThrowHra("TOO_LARGE", "quasi-cauchy");
    expect(() => solveCauchy([1e-100, ...many.slice(1)], many, many)).toThrowHra("TOO_LARGE", "58 decades");
  });
});

describe("solveVandermonde", () => {
  const nodes = range(15).map((i) => (i - 7) / 7);
  const b = new Random(3).vector(15);

  test.each(METHODS)("%s interpolates at nodes that include 0 and ±1, in both bases", (method) => {
    for (const [basis, type] of [
      ["monomial", "vandermonde"],
      ["chebyshev", "chebyshev-vandermonde"],
    ] as const) {
      const result = solveVandermonde(nodes, b, { basis, method });
      const truth = oracle.solve({ type, nodes }, b);
      expect(result.x).toBeNormwiseClose(truth, 1e-12);
      expect(result.x).toMeetAccuracy(truth, result.accuracy);
    }
  });

  test.each(["rows", "columns", "gu"] as const)("the complex form takes the ordering %s", (ordering) => {
    expect(solveVandermonde(nodes, b, { ordering }).x).toBeNormwiseClose(
      oracle.solve({ type: "vandermonde", nodes }, b),
      1e-12,
    );
  });

  test("it recovers Chebyshev polynomials of the second kind", () => {
    const points = [-0.75, -0.25, 0.5, 1];
    const values = points.map((t) => 8 * t ** 3 - 4 * t + 2 * (4 * t * t - 1) - 3);
    expect(solveVandermonde(points, values, { basis: "chebyshev-u" }).x).toBeNormwiseClose([-3, 0, 2, 1], 2e-15);
  });

  test("nodes may lie on the Chebyshev grid itself", () => {
    const grid = range(9).map((j) => Math.sin(((8 - 2 * j) * Math.PI) / 18));
    const result = solveVandermonde(grid, b.slice(0, 9), { basis: "chebyshev" });
    expect(result.x).toBeNormwiseClose(
      oracle.solve({ type: "chebyshev-vandermonde", nodes: grid }, b.slice(0, 9)),
      1e-14,
    );
  });

  test.each(ELIMINATIONS)(
    "%s takes nodes beside the Chebyshev grid, with one far outside it and one all but on it",
    (method) => {
      const points = range(15).map((j) => (j === 0 ? 3 : j === 7 ? 1e-300 : Math.cos(((2 * j + 1) * Math.PI) / 30)));
      const truth = oracle.solve({ type: "chebyshev-vandermonde", nodes: points }, b);
      expect(solveVandermonde(points, b, { basis: "chebyshev", method }).x).toBeNormwiseClose(truth, 1e-13);
    },
  );

  test("by default it turns to the explicit inverse where elimination loses digits", () => {
    const [points, values] = [range(41).map((i) => (i - 20) / 20), new Random(4).vector(41)];
    expect(solveVandermonde(points, values, { method: "quasi-cauchy" }).accuracy.estimate).toBeGreaterThan(1e-10);
    expect(solveVandermonde(points, values).x).toBeNormwiseClose(
      oracle.solve({ type: "vandermonde", nodes: points }, values),
      1e-12,
    );
  });

  test("it takes orders 0 and 1, and refuses repeated nodes", () => {
    for (const basis of ["monomial", "chebyshev", "chebyshev-u"] as const) {
      expect(solveVandermonde([], [], { basis }).x).toHaveLength(0);
      expect(solveVandermonde([5], [2], { basis }).x).toBeRelativelyClose([2], 1e-15);
      expect(() => solveVandermonde([1, 1], [1, 2], { basis })).toThrowHra("SINGULAR", "nodes[0] equals nodes[1]");
    }
  });
});
