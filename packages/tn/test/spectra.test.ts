import { withProgress } from "@hra/core";
import { bernsteinVandermonde, cauchy, gallery, generalizedVandermonde, toDense, vandermonde } from "@hra/structured";
import { oracle, orthogonalityError, Random, residualError, resultError, toNumber, vectorError } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import { describe, expect, it } from "vitest";
import { determinant, eigenpairs, eigenvalues, singularValues, svd } from "../src/index.ts";
import { forSeeds, pascalRows, randomBd, range, tn } from "./support.ts";

const METHODS = ["tn", "cauchon"] as const;

describe("the reductions", () => {
  eachEngine(() => {
    it("give eigenvalues within their estimate, with zeros anywhere and at any scale", () => {
      forSeeds(25, (random) => {
        const n = random.integer(1, 7);
        const A = randomBd(random, n, n, { decades: random.pick([1, 20, 120]), zeros: random.pick([0, 0.3]) });
        const truth = oracle.eigenvalues(A);
        for (const method of METHODS) {
          const result = eigenvalues(A, { method });
          expect(resultError(result, truth, "relative")).toBeLessThan(result.accuracy.estimate);
        }
      });
    });

    it("give singular values within their estimate, for any shape", () => {
      forSeeds(25, (random) => {
        const shape = { decades: random.pick([1, 20, 120]), zeros: random.pick([0, 0.3]) };
        const A = randomBd(random, random.integer(1, 8), random.integer(1, 8), shape);
        const result = singularValues(A);
        expect(resultError(result, { real: oracle.singularValues(A) }, "relative")).toBeLessThan(
          result.accuracy.estimate,
        );
      });
    });

    it("keep the eigenvalues of the Pascal matrix in reciprocal pairs, at an order where the sweeps need exponents", () => {
      const { values } = eigenvalues(gallery("pascal", 400));
      const products = values.map((value, k) => value * values[399 - k]);
      expect(products).toBeRelativelyClose(
        range(400, () => 1),
        5e-14,
      );
    });
  });
});

describe("the estimate", () => {
  it("covers an array whose roundings all go one way", () => {
    const A = tn(range(100).map((i) => range(100, (j) => (i === j ? 1.2 * 32 ** (50 - i) : 1e-8))));
    // From a reduction with mantissas of 64 bits, and bisection. In doubles the error is 1e-12.
    const smallest = 2.122424784097864e-74;
    for (const { values, accuracy } of METHODS.map((method) => eigenvalues(A, { method }))) {
      expect(values[0]).toBeRelativelyClose(smallest, accuracy.estimate);
    }
  });

  it("grows as n² for a balanced array only if it nearly repeats along its diagonals", () => {
    const estimate = (slope: number) =>
      singularValues(tn(range(80).map((i) => range(80, (j) => (i === j ? 20 ** i : 0.25 + slope * (i + j)))))).accuracy
        .estimate;
    expect(estimate(1e-9)).toBe(estimate(0));
    expect(estimate(1e-3)).toBeLessThan(estimate(0) / 2);
  });

  it("stays sharp for the Hilbert matrix", () => {
    expect(eigenvalues(gallery("hilbert", 100)).accuracy.estimate).toBeLessThan(3e-13);
  });
});

describe("eigenvalues", () => {
  it("finds the smallest eigenvalue of the Hilbert matrix of order 100", () => {
    expect(eigenvalues(gallery("hilbert", 100)).values[0]).toBeRelativelyClose("5.7797008628348e-151", 3e-14);
  });

  it("goes past the double range, where the logarithms add up to that of the determinant", () => {
    const H = gallery("hilbert", 300);
    const { values, logValues = [] } = eigenvalues(H);
    expect(values[0]).toBe(0);
    expect([...logValues].reduce((sum, log) => sum + log)).toBeRelativelyClose(determinant(H).log, 1e-14);
  });

  it("takes a Pascal matrix typed as integers", () => {
    const rows = pascalRows(20);
    expect(eigenvalues(rows).values).toBeRelativelyClose(oracle.eigenvalues(rows).real, 1e-14);
  });

  it("keeps the repeated eigenvalues that the Cauchon method loses as printed", () => {
    const A = tn([
      [1, 1, 0, 0],
      [1, 1, 0, 0],
      [0, 1, 1, 1],
      [0, 0, 1, 1],
    ]);
    const [small, large] = [(3 - Math.sqrt(5)) / 2, (3 + Math.sqrt(5)) / 2];
    expect(eigenvalues(A, { method: "cauchon" }).values).toBeRelativelyClose([small, small, large, large], 1e-15);
  });

  it("scales exactly with a power of two", () => {
    const { bd } = randomBd(new Random(1), 9, 9);
    const scaled = bd.map((row, i) => row.map((entry, j) => (i === j ? entry * 2 ** 200 : entry)));
    expect(eigenvalues(tn(scaled)).values).toEqual(eigenvalues(tn(bd)).values.map((value) => value * 2 ** 200));
  });

  it("takes orders 0 and 1, and leaves its argument alone", () => {
    expect(eigenvalues(tn([])).values).toHaveLength(0);
    expect(eigenpairs(tn([])).vectors.ncols).toBe(0);
    expect([...eigenvalues(tn([[2]])).values]).toEqual([2]);
    const A = randomBd(new Random(2), 4, 4);
    const before = structuredClone(A);
    eigenvalues(A);
    expect(A).toEqual(before);
  });

  it("reports its progress", () => {
    const fractions: number[] = [];
    withProgress(
      ({ fraction }) => fractions.push(fraction),
      () => eigenvalues(gallery("hilbert", 12)),
    );
    expect(fractions.length).toBeGreaterThanOrEqual(10);
  });

  it("says what is wrong with a matrix that it cannot take", () => {
    expect(() =>
      eigenvalues(
        tn([
          [1, -1],
          [1, 1],
        ]),
      ),
    ).toThrowHra("INVALID_INPUT", "bd[0][1]");
    expect(() => eigenvalues(vandermonde([1, -2, 3]))).toThrowHra("NOT_APPLICABLE", "nodes[1] is negative");
    expect(() => eigenvalues(vandermonde([2, 1, 3]))).toThrowHra("NOT_APPLICABLE", "order");
    expect(() => eigenvalues(bernsteinVandermonde([0, 2]))).toThrowHra("NOT_APPLICABLE", "nodes[1] is outside");
    expect(() => eigenvalues(cauchy([1, -3], [1, 2]))).toThrowHra("NOT_APPLICABLE", "differ in sign");
    expect(() => eigenvalues(tn([[1, 1]]))).toThrowHra("INVALID_INPUT", "square");
    expect(() => eigenvalues(gallery("hilbert", 2001))).toThrowHra("TOO_LARGE");
    expect(() => eigenvalues(generalizedVandermonde([1, 2], [0, 1e9]))).toThrowHra("TOO_LARGE", "exponents[1]");
  });
});

describe("eigenpairs", () => {
  it("gives orthonormal vectors for a negative definite Cauchy matrix with shuffled nodes and signed scales", () => {
    const x = [-3, -1, -7, -2, -5];
    const A = { type: "cauchy" as const, x, y: x, rowScale: [1, -2, 3, 1, -1], colScale: [1, -2, 3, 1, -1] };
    const { values, vectors } = eigenpairs(A);
    expect(values).toBeRelativelyClose(oracle.eigenvalues(A).real, 4e-15);
    expect(orthogonalityError(vectors)).toBeLessThan(2e-15);
    expect(residualError(toDense(A).toArray(), values, vectors, vectors)).toBeLessThan(2e-15);
  });

  it("is right for a matrix so graded that doubles would cancel every digit", () => {
    // The residual with A tests the large end of the spectrum, and that with its inverse the small end.
    forSeeds(6, (random) => {
      const A = randomBd(random, 7, 7, { decades: 8, zeros: random.pick([0, 0.3]) });
      const { values, vectors } = eigenpairs(A);
      expect(residualError(toDense(A).toArray(), values, vectors, vectors)).toBeLessThan(1e-14);
      const inverse = oracle.inverse(A).map((row) => row.map(toNumber));
      const reciprocals = values.map((value) => 1 / value);
      expect(residualError(inverse, reciprocals, vectors, vectors)).toBeLessThan(1e-14);
    });
  });

  it("gives the kth vector of a totally positive matrix, from the largest down, k changes of sign", () => {
    const { vectors } = eigenpairs(randomBd(new Random(3), 14, 14));
    const changes = range(14, (k) => vectors.column(13 - k).filter((entry, i, v) => entry * v[i - 1] < 0).length);
    expect(changes).toEqual(range(14));
  });

  it("tells apart the vectors of eigenvalues that doubles cannot", () => {
    const { vectors } = eigenpairs(
      tn([
        [1, 4e-20],
        [1e-20, 1],
      ]),
    );
    const [c, s] = [2 / Math.sqrt(5), 1 / Math.sqrt(5)];
    expect(
      vectorError(vectors, [
        [c, -s],
        [c, s],
      ]),
    ).toBeLessThan(1e-15);
  });

  it("repeats the one vector of a Jordan block", () => {
    expect(
      vectorError(
        eigenpairs(
          tn([
            [1, 1],
            [0, 1],
          ]),
        ).vectors,
        [
          [1, 0],
          [1, 0],
        ],
      ),
    ).toBeLessThan(1e-15);
  });
});

describe("svd", () => {
  it.each([
    vandermonde([-3, -1, -0.5, -2, 0], 3),
    vandermonde([3, 1, 2], 6),
    generalizedVandermonde([0.9, 0, 1.2, 0.4], [0, 3, 4, 17, 40]),
    bernsteinVandermonde([1, 0.2, 0, 0.7, 0.5], 2),
    bernsteinVandermonde([0.2, 0, 0.7], 5),
    cauchy([4, 0.5, 2], [3, -0.25, 1, 9]),
    { type: "cauchy-vandermonde" as const, nodes: [3, 1, 0.5, 2, 7], y: [2, -0.25] },
  ])("factors a $type matrix with its nodes in any order", (A) => {
    const { values, U, V } = svd(A);
    expect(values).toBeRelativelyClose(oracle.singularValues(A), 5e-15);
    expect(Math.max(orthogonalityError(U), orthogonalityError(V))).toBeLessThan(2e-15);
    expect(residualError(toDense(A).toArray(), values, U, V)).toBeLessThan(5e-15);
  });

  it("takes nodes whose sums overflow, and subnormal ones", () => {
    for (const A of [cauchy([1e308, 1.5e308], [1.2e308, 1.7e308]), vandermonde([5e-324, 2e-323, 1e-310])]) {
      expect(resultError(singularValues(A), { real: oracle.singularValues(A) }, "relative")).toBeLessThan(2e-15);
    }
  });
});
