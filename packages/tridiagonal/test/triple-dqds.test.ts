import "@hra/testing/vitest";
import { orthogonalityError, resultError } from "@hra/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { iterate } from "../src/general/iteration.ts";
import { createRoot, refine } from "../src/general/rayleigh.ts";
import { Twisted } from "../src/general/twisted.ts";
import { meanEigenvalue, type TripleDqdsOptions, tripleDqds } from "../src/index.ts";
import { anyBands, type Bands, band, clement, complexResidual, glued, rowsOf, truthOf } from "./matrices.ts";

const solve = ({ lower, diag, upper }: Bands, options?: TripleDqdsOptions) => tripleDqds(lower, diag, upper, options);
const transposed = ({ lower, diag, upper }: Bands) => ({ lower: upper, diag, upper: lower });

/** Its eigenvalues are 2 + 2i√3·cos(kπ / (n + 1)). */
const toeplitz = (n: number): Bands => ({
  lower: band(n - 1, () => -1),
  diag: band(n, () => 2),
  upper: band(n - 1, () => 3),
});

/** Ferreira and Parlett's Test 5, with clusters near ±10⁵ and 10⁻⁵. */
function testFive(n: number): Bands {
  const sign = (i: number) => (-1) ** Math.floor((i + 1) / 3);
  const alpha = (k: number) => (k % 2 === 0 ? 1e5 : 1e-5) * (-1) ** Math.floor(k / 4);
  return {
    lower: band(n - 1, (i) => sign(i + 1)),
    diag: band(n, (i) => sign(i) * alpha(i + 1)),
    upper: band(n - 1, sign),
  };
}

/** Liu's nilpotent matrix. */
const liu: Bands = {
  lower: band(13, () => 1),
  diag: [0, 0, 0, 0, 0, 0, -1, 1, 0, 0, 0, 0, 0, 0],
  upper: [-1, 1, 1, -1, 1, -1, -1, -1, 1, -1, 1, 1, -1],
};

function expectTruthful(bands: Bands) {
  const result = solve(bands);
  expect(resultError(result, truthOf(bands), result.accuracy.measure)).toBeLessThanOrEqual(
    result.accuracy.estimate + 1e-36,
  );
  return result.accuracy;
}

describe("the values", () => {
  it("are within their estimate", () => {
    fc.assert(fc.property(anyBands, (bands) => void expectTruthful(bands)));
  });

  it("have ten digits before any refinement or repair", () => {
    const { lower, diag, upper } = clement(50);
    const off = Float64Array.from(lower, (entry, i) => Math.sqrt(entry * upper[i]) / 16);
    const values = iterate({ lower: off, diag: Float64Array.from(diag), upper: off }).map(({ re }) => 16 * re);
    expect(values.sort((a, b) => a - b)).toBeRelativelyClose(
      band(50, (k) => 2 * k - 49),
      1e-10,
    );
  });

  it("of a Toeplitz matrix lie exactly on their line, in order", () => {
    const { values, imag = [] } = solve(toeplitz(120));
    expect(new Set(values)).toEqual(new Set([2]));
    expect(imag).toBeNormwiseClose(
      band(120, (k) => -2 * Math.sqrt(3) * Math.cos(((k + 1) * Math.PI) / 121)),
      2e-15,
    );
  });

  it("of Test 5 are repaired", () => {
    expect(expectTruthful(testFive(20)).estimate).toBeLessThan(1e-13);
  });

  it("of Test 5 keep 11 digits where the clusters have dozens of members", () => {
    const { accuracy } = solve(testFive(160));
    expect(accuracy.measure).toBe("relative");
    expect(accuracy.estimate).toBeLessThan(1e-11);
  });

  it("have every digit in a matrix that is graded upward", () => {
    const entry = (i: number) => 1e20 ** i;
    const { measure, estimate } = expectTruthful({
      lower: band(9, (i) => -entry(i)),
      diag: band(10, entry),
      upper: band(9, (i) => entry(i + 0.5)),
    });
    expect(measure).toBe("relative");
    expect(estimate).toBeLessThan(1e-14);
  });

  it("do not stop midway between two eigenvalues", () => {
    const off = Float64Array.of(1e-8);
    const root = createRoot(1, 0);
    refine(new Twisted({ lower: off, diag: Float64Array.of(1, 1), upper: off }), root);
    expect(root.radius).toBeGreaterThanOrEqual(Math.abs(Math.abs(root.re - 1) - 1e-8));
  });

  it("of a nilpotent matrix are exactly 0", () => {
    expect([...solve(liu).values]).toEqual(band(14, () => 0));
  });

  it("say how little is left of a multiple eigenvalue that the prologue cannot see", () => {
    const { estimate } = expectTruthful({
      lower: [...liu.lower, 1e-30],
      diag: [...liu.diag.map((x) => x + 4), 9],
      upper: [...liu.upper, 1e-30],
    });
    expect(estimate).toBeGreaterThan(1e-3);
  });

  it("count the rounding of a subnormal complex pair", () => {
    expectTruthful({ lower: [4.45e-311], diag: [4.45e-311, 5.75e-311], upper: [-3.14e-311] });
  });

  it("of a subset promise nothing where a value left out may belong in it", () => {
    const bands = { lower: [-1, 1e-40, -4], diag: [1, 3e-17, 0.25, 0.75], upper: [1, 1e-40, 4] };
    expect(solve(bands, { smallest: 2 }).accuracy.estimate).toBeGreaterThan(0.1);
    expect(solve(toeplitz(8), { smallest: 3 }).accuracy.estimate).toBeLessThan(1e-14);
  });
});

describe("the vectors", () => {
  it("are right and left eigenvectors of length 1", () => {
    fc.assert(
      fc.property(anyBands, (bands) => {
        const result = solve(bands, { vectors: true, leftVectors: true });
        expect(complexResidual(bands, result, result.vectors, result.vectorsImag)).toBeLessThan(1e-12);
        expect(complexResidual(transposed(bands), result, result.leftVectors, result.leftVectorsImag)).toBeLessThan(
          1e-12,
        );
      }),
      { numRuns: 200 },
    );
  });

  it("of a symmetric matrix are orthonormal", () => {
    const { vectors } = solve(glued(2, 1e-14), { vectors: true });
    expect(vectors && orthogonalityError(vectors)).toBeLessThan(1e-14);
  });
});

describe("the condition numbers", () => {
  it("for the entries are |x|ᵀ|C||x| / |λ| for a symmetric matrix", () => {
    expect(tripleDqds([1], [2, 2], [1]).conditions).toBeRelativelyClose([3, 1], 1e-14);
  });

  it("for the factors agree with finite differences, and the residuals are small", () => {
    const factors = [1.5, -0.7, 2.25, 0.4, -1.1, 0.3, 0.9]; // u₀, l₀, u₁, …
    const product = (f: number[]): Bands => ({
      lower: band(3, (i) => f[2 * i] * f[2 * i + 1]),
      diag: band(4, (i) => f[2 * i] + (f[2 * i - 1] ?? 0)),
      upper: band(3, () => 1),
    });
    const { values, imag, diagnostics = [] } = solve(product(factors), { diagnostics: true });
    const nudged = factors.map((_, j) => solve(product(factors.map((f, i) => (i === j ? f * (1 + 1e-7) : f)))));
    expect(diagnostics).toHaveLength(4);
    diagnostics.forEach(({ factoredCondition, residual, rightResidual, leftResidual }, k) => {
      const im = imag?.[k] ?? 0;
      const moved = nudged.reduce(
        (sum, other) => sum + Math.hypot(other.values[k] - values[k], (other.imag?.[k] ?? 0) - im),
        0,
      );
      expect(factoredCondition).toBeRelativelyClose(moved / Math.hypot(values[k], im) / 1e-7, 1e-5);
      expect(Math.max(residual, rightResidual, leftResidual)).toBeLessThan(1e-14);
    });
  });
});

describe("the mean eigenvalue", () => {
  it("of Liu's matrix has a Jordan chain of full length", () => {
    const { mean, multiplicity, chain } = meanEigenvalue(liu.lower, liu.diag, liu.upper);
    expect([mean, multiplicity]).toEqual([0, 14]);
    const images = band(14, (k) => k).map((k) =>
      rowsOf(liu).map((row) => row.reduce((sum, entry, j) => sum + entry * chain.get(j, k), 0)),
    );
    expect(images.flat()).toBeNormwiseClose([...band(14, () => 0), ...chain.data.subarray(0, 13 * 14)], 0);
  });

  it("is usually none", () => {
    expect(meanEigenvalue([1], [1, 2], [1]).multiplicity).toBe(0);
  });
});

it("bad input is named", () => {
  expect(() => tripleDqds([1], [1, Infinity], [1])).toThrowHra("INVALID_INPUT", "diag[1]");
  expect(() => meanEigenvalue([0], [1, 1], [1])).toThrowHra("NOT_APPLICABLE", "lower[0]");
  const ones = new Float64Array(60_000).fill(1);
  expect(() => tripleDqds(ones.subarray(1), ones, ones.subarray(1))).toThrowHra("TOO_LARGE");
});
