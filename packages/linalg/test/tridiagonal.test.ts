import "@hra/testing/vitest";
import { oracle, orthogonalityError, Random, residualError, resultError } from "@hra/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cond, type SvdOptions, svd, toDense, tridiagonal } from "../src/index.ts";

const band = (length: number, entry: (i: number) => number) => Float64Array.from({ length }, (_, i) => entry(i));
const toeplitz = (n: number, lower: number, diag: number, upper: number) =>
  tridiagonal(
    band(n - 1, () => lower),
    band(n, () => diag),
    band(n - 1, () => upper),
  );

/** Plain, graded, or of small integers with zeros; facing entries have equal sizes and any signs. */
const anySignSymmetric = fc.tuple(fc.nat(), fc.integer({ min: 2, max: 20 }), fc.nat(2)).map(([seed, n, kind]) => {
  const random = new Random(seed);
  const entry = [
    () => random.uniform(-1, 1),
    (i: number) => random.uniform(-1, 1) * 1e-9 ** i,
    () => random.integer(-2, 2),
  ][kind];
  const upper = band(n - 1, (i) => (i === 0 ? 1 : entry(i)));
  return tridiagonal(
    upper.map((x) => x * Math.sign(random.uniform(-1, 1))),
    band(n, entry),
    upper,
  );
});

describe("svd of a tridiagonal matrix that is symmetric up to signs", () => {
  it.each<SvdOptions>([
    {},
    { smallest: 2 },
    { largest: 2, precision: "high" },
    { method: "bisection", smallest: 1, certify: true },
    { method: "bisection", largest: 1 },
  ])("has values within their estimate, and orthonormal vectors, with the options %j", (options) => {
    fc.assert(
      fc.property(anySignSymmetric, (A) => {
        const all = oracle.singularValues(A);
        const real = options.smallest ? all.slice(-options.smallest) : all.slice(0, options.largest);
        for (const result of [svd(A, options), svd(A, { ...options, vectors: true })]) {
          expect(result.method).toBe(options.method ?? "dqds");
          expect(resultError(result, { real }, result.accuracy.measure)).toBeLessThanOrEqual(
            result.accuracy.estimate + 1e-36,
          );
          expect(result.lower?.every((bound, i) => bound >= 0 && bound <= result.values[i]) ?? true).toBe(true);
        }
        const { values, U, V } = svd(A, { ...options, vectors: true });
        expect(orthogonalityError(U) + orthogonalityError(V)).toBeLessThan(1e-14);
        expect(residualError(toDense(A).toArray(), values, U, V)).toBeLessThan(1e-14);
      }),
      { numRuns: 12 },
    );
  });

  it("finds the smallest values of an indefinite matrix in the middle of its eigenvalues", () => {
    const n = 20_000;
    const { values, method } = svd(toeplitz(n, 1, 0, 1), { smallest: 3 });
    expect(method).toBe("bisection");
    expect(values).toBeRelativelyClose(
      [3, 1, 1].map((k) => 2 * Math.sin((k * Math.PI) / (2 * n + 2))),
      1e-12,
    );
  });

  it("gives cond every digit at an order that no dense method could take", () => {
    const n = 30_000;
    const { value, accuracy } = cond(toeplitz(n, -1, 2, -1));
    expect([value]).toBeRelativelyClose([Math.tan(Math.PI / (2 * n + 2)) ** -2], 1e-14);
    expect(accuracy.estimate).toBeLessThan(1e-14);
    expect(cond(toeplitz(n + 1, -1, 0, 1)).value).toBe(Infinity);
  });

  it("leaves any other tridiagonal matrix to the dense methods", () => {
    expect(svd(toeplitz(5, 1, 2, 3)).method).not.toBe("dqds");
    expect(() => svd(toeplitz(5, 1, 2, 3), { method: "dqds" })).toThrowHra("NOT_APPLICABLE", "differ in size");
  });
});
