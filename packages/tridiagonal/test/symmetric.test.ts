import { big, compare, orthogonalityError, resultError, vectorError, withLowWords } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type SymmetricOptions, symmetricEigenvalues, symmetrizableEigenvalues } from "../src/index.ts";
import { anyBands, type Bands, band, clement, complexResidual, glued, symmetric, truthOf } from "./matrices.ts";

const solve = ({ lower, diag, upper }: Bands, options?: SymmetricOptions) =>
  symmetrizableEigenvalues(lower, diag, upper, options);
const anySymmetric = anyBands.map(({ diag, upper }) => symmetric(diag, upper));
const anySymmetrizable = anyBands.map((bands) => ({
  ...bands,
  lower: bands.lower.map((x, i) => (bands.upper[i] < 0 ? -1 : 1) * Math.abs(x)),
}));
const secondDifference = (n: number) =>
  symmetric(
    band(n, () => 2),
    band(n - 1, () => -1),
  );
const secondDifferenceValue = (n: number, k: number) => 4 * Math.sin(((k + 1) * Math.PI) / (2 * n + 2)) ** 2;

describe("the values", () => {
  eachEngine(() => {
    it.each(["dqds", "bisection"] as const)("are within their estimate and their enclosures, by %s", (method) => {
      fc.assert(
        fc.property(anySymmetrizable, (bands) => {
          const { real } = truthOf(bands);
          const result = solve(bands, { method, certify: true });
          expect(resultError(result, { real }, result.accuracy.measure)).toBeLessThanOrEqual(
            result.accuracy.estimate + 1e-36,
          );
          real.forEach((truth, i) => {
            const [lower = Number.NaN, upper = Number.NaN] = [result.lower?.[i], result.upper?.[i]];
            // An exact value is its own bound, and the oracle's last bit may fall either side of it.
            if (lower === upper) return;
            expect(compare(big(lower), truth)).toBeLessThanOrEqual(0);
            expect(compare(truth, big(upper))).toBeLessThanOrEqual(0);
          });
        }),
        { numRuns: 30 },
      );
    });

    // Counts leave out the rows whose diagonal is far from the shift; refinement to 32 digits leaves out none.
    it.each<[string, (i: number) => number]>([
      ["V-shaped", (i) => Math.abs(i - 250)],
      ["indefinite and rising", (i) => i - 200.25],
      ["stepped", (i) => [30, -30, 1e-3][Math.floor(i / 100) % 3] + Math.sin(i)],
    ])("of a long matrix with a %s diagonal are enclosed, and have nearly every digit", (_, entry) => {
      const bands = symmetric(
        band(500, entry),
        band(499, (i) => 1 - (i % 3) / 4),
      );
      const truth = solve(bands, { precision: "high" });
      expect(truth.accuracy.estimate).toBeLessThan(1e-26);
      for (const method of ["dqds", "bisection"] as const) {
        const { values, lower = [], upper = [], accuracy } = solve(bands, { method, certify: true });
        expect(truth.values.every((value, i) => lower[i] <= value && value <= upper[i])).toBe(true);
        expect(values).toBeRelativelyClose(truth.values, 1e-14);
        expect(accuracy.estimate).toBeLessThan(1e-13);
      }
    });

    it("of Clement's matrix are the integers, 0 exactly among them", () => {
      expect(solve(clement(201)).values).toBeRelativelyClose(
        band(201, (k) => 2 * k - 200),
        2e-15,
      );
    });
  });

  it("have every digit for an indefinite matrix that is graded out of order", () => {
    const scales = [3, 40, 0, 90, 17, 65, 120, 8].map((digits) => 10 ** -digits);
    const bands = symmetric(
      scales.map((s, i) => (-1) ** i * s * s),
      band(7, (i) => 0.4 * scales[i] * scales[i + 1]),
    );
    const { values, accuracy } = solve(bands);
    expect(values).toBeRelativelyClose(truthOf(bands).real, 1e-15);
    expect(accuracy.measure).toBe("relative");
    expect(accuracy.estimate).toBeLessThan(1e-14);
  });

  it("include an exact 0 for the Laplacian of a path", () => {
    const { values, accuracy } = symmetricEigenvalues([1, 4, 8, 5], [-1, -3, -5]);
    expect(values[0]).toBe(0);
    expect(accuracy.measure).toBe("relative");
  });

  it("keep a tiny value that comes from cancellation alone", () => {
    expect(symmetricEigenvalues([1, 1 + 2 ** -52], [1]).values[0]).toBeRelativelyClose(2 ** -53, 1e-14);
  });

  it("have logarithms beyond the range of doubles", () => {
    const { logValues } = symmetricEigenvalues([1e300, 0], [1e-300]);
    expect(logValues ?? []).toBeRelativelyClose([-900 * Math.LN10, 300 * Math.LN10], 1e-15);
  });

  it("scale exactly with the matrix", () => {
    const { diag, upper } = glued(2, 1e-3);
    const scaled = (x: ArrayLike<number>) => Array.from(x, (entry) => entry * 2 ** -700);
    expect(symmetricEigenvalues(scaled(diag), scaled(upper)).values).toBeRelativelyClose(
      scaled(symmetricEigenvalues(diag, upper).values),
      0,
    );
  });

  it("have 30 digits in high precision", () => {
    const bands = glued(1, 0);
    const { values, low = [], accuracy } = solve(bands, { precision: "high" });
    expect(withLowWords(values, low)).toBeRelativelyClose(truthOf(bands).real, accuracy.estimate);
    expect(accuracy.estimate).toBeLessThan(1e-28);
  });

  it("at either end of a long matrix come without the others", () => {
    const n = 20_000;
    const bands = secondDifference(n);
    const { values, accuracy } = solve(bands, { smallest: 2 });
    expect(values).toBeRelativelyClose(
      band(2, (k) => secondDifferenceValue(n, k)),
      accuracy.estimate + 1e-15,
    );
    expect(solve(bands, { largest: 2 }).values).toBeRelativelyClose(
      band(2, (k) => secondDifferenceValue(n, n - 2 + k)),
      2e-15,
    );
  });

  it("of a subset are drawn from all blocks", () => {
    expect([...symmetricEigenvalues([5, 2, 2, -1], [0, 1, 0], { smallest: 2 }).values]).toEqual([-1, 1]);
    expect(symmetricEigenvalues([5, 2], [1], { largest: 0 }).values).toHaveLength(0);
  });
});

describe("the vectors", () => {
  it.each([1e-3, 1e-9, 1e-14, 1e-40, 1e-300])("are orthonormal in clusters that are glued by %d", (glue) => {
    const bands = glued(6, glue);
    const result = solve(bands, { vectors: true });
    expect(result.vectors && orthogonalityError(result.vectors)).toBeLessThan(1e-14);
    expect(complexResidual(bands, result, result.vectors)).toBeLessThan(1e-14);
  });

  it("are orthonormal for any symmetric matrix", () => {
    fc.assert(
      fc.property(anySymmetric, (bands) => {
        const result = solve(bands, { vectors: true });
        expect(result.vectors && orthogonalityError(result.vectors)).toBeLessThan(1e-14);
        expect(complexResidual(bands, result, result.vectors)).toBeLessThan(1e-14);
      }),
      { numRuns: 200 },
    );
  });

  it("are eigenvectors for any symmetrizable matrix, triangular and defective ones too", () => {
    fc.assert(
      fc.property(anySymmetrizable, (bands) => {
        const result = solve(bands, { vectors: true });
        expect(complexResidual(bands, result, result.vectors)).toBeLessThan(1e-14);
      }),
      { numRuns: 200 },
    );
  });

  it("are found for a shift midway between two eigenvalues that agree to 150 digits", () => {
    const bands = { lower: [0.125], diag: [0.125, 0.125], upper: [1e-308] };
    const result = solve(bands, { vectors: true });
    expect(complexResidual(bands, result, result.vectors)).toBeLessThan(1e-15);
  });

  it("of the second difference are sines", () => {
    const { vectors } = solve(secondDifference(99), { vectors: true, smallest: 3 });
    const sines = [1, 2, 3].map((k) => band(99, (i) => Math.sin((k * (i + 1) * Math.PI) / 100) / Math.sqrt(50)));
    expect(vectors && vectorError(vectors, sines)).toBeLessThan(1e-14);
  });
});

describe("bad input", () => {
  it("is named", () => {
    expect(() => symmetricEigenvalues([1, 2], [Number.NaN])).toThrowHra("INVALID_INPUT", "off[0]");
    expect(() => symmetricEigenvalues([1, 2], [])).toThrowHra("INVALID_INPUT", "length 1");
    expect(() => symmetricEigenvalues([1], [], { smallest: 2 })).toThrowHra("INVALID_INPUT", "smallest");
    expect(() => symmetricEigenvalues([1], [], { smallest: 1, largest: 1 })).toThrowHra("INVALID_INPUT", "both");
    expect(() => symmetrizableEigenvalues([-1], [1, 1], [1])).toThrowHra("NOT_APPLICABLE", "tripleDqds");
  });

  it("that is too large is refused at once", () => {
    const ones = new Float64Array(200_000).fill(1);
    expect(() => symmetricEigenvalues(ones, ones.subarray(1))).toThrowHra("TOO_LARGE", "smallest");
  });
});

it("finds orthonormal vectors where a cluster mixes sharp and vague eigenvalues", () => {
  const off = [
    7.772697276693033e299, 3.976451410625704e259, 1.9264058573119143e219, -9.444291749517855e179, 7.767508938679675e139,
    9.749808599540709e99, -3.859211302344355e59, 7.02373644552353e19, -1.552097414300061e-21, -8.049547140277537e-61,
    -9.114006565254139e-101, 6.863868741420513e-141, -4.7663016214667967e-181, -2.722121769148103e-221,
    3.164862421351352e-261, -7.622825673434816e-301,
  ];
  // Each row sums to about 0, so that the entries do not determine the small eigenvalues.
  const diag = [0, ...off].map((entry, i) => Math.abs(entry) + Math.abs(off[i] ?? 0));
  const { vectors } = symmetricEigenvalues(diag, off, { vectors: true });
  expect(orthogonalityError(vectors)).toBeLessThan(1e-14);
});
