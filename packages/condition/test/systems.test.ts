import "@hra/testing/vitest";
import { isZero, oracle, Random, resultError } from "@hra/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  semiseparableDeterminant,
  semiseparableInverse,
  solveBidiagonalScaled,
  solvePositiveDefinite,
  solveSemiseparable,
  solveTridiagonal,
  tridiagonalDeterminant,
  tridiagonalInverse,
} from "../src/index.ts";
import { neumann, semiseparableSystems, toeplitz, tridiagonalSystems } from "./problems.ts";

const random = new Random(11);

const systems = fc.oneof(
  tridiagonalSystems.map(({ A, b }) => ({
    A,
    b,
    determinant: () => tridiagonalDeterminant(A.lower, A.diag, A.upper),
    solve: () => solveTridiagonal(A.lower, A.diag, A.upper, b),
    invert: () => tridiagonalInverse(A.lower, A.diag, A.upper),
  })),
  semiseparableSystems.map(({ A, b }) => ({
    A,
    b,
    determinant: () => semiseparableDeterminant(A),
    solve: () => solveSemiseparable(A, b),
    invert: () => semiseparableInverse(A),
  })),
);

function multiply([lower, diag, upper]: ArrayLike<number>[], x: ArrayLike<number>): number[] {
  return Array.from(
    x,
    (xi, i) => (lower[i - 1] ?? 0) * (x[i - 1] ?? 0) + diag[i] * xi + (upper[i] ?? 0) * (x[i + 1] ?? 0),
  );
}

describe("tridiagonal and semiseparable matrices", () => {
  it("have determinants right to a few roundings, and exactly 0 where singular", () => {
    fc.assert(
      fc.property(systems, ({ A, determinant }) => {
        const result = determinant();
        expect(resultError(result, { real: [oracle.determinant(A)] }, "relative")).toBeLessThanOrEqual(
          result.accuracy.estimate,
        );
        expect(result.accuracy.estimate).toBeLessThan(2e-15);
      }),
      { numRuns: 200 },
    );
  });

  it("have solutions and inverses within their estimates, or are called singular", () => {
    fc.assert(
      fc.property(systems, ({ A, b, solve, invert }) => {
        if (isZero(oracle.determinant(A))) {
          for (const work of [solve, invert]) expect(work).toThrowHra("SINGULAR");
          return;
        }
        const [{ x, accuracy }, inverse] = [solve(), invert()];
        expect(x).toMeetAccuracy(oracle.solve(A, b), accuracy);
        expect(inverse.matrix.toArray().flat()).toMeetAccuracy(oracle.inverse(A).flat(), inverse.accuracy);
        const largest = Math.max(...x.map(Math.abs));
        if (largest > 1e-290 && largest < Infinity) expect(accuracy.estimate).toBeLessThan(3e-15);
      }),
      { numRuns: 200 },
    );
  });

  it("are not called singular for a determinant that is a multiple of the prime", () => {
    // The continued fraction of the prime that tests long matrices, beside a block with the determinant −2⁻⁸⁰⁰.
    const fraction = [
      2, 4, 7, 3, -3, 6, 18, 7, -22, -2, 10, 5, 4, 137, 22, -3, -2, 5, 5, 3, -3, -17, -6, -2, 32, -8, -5, -7, 3, 3, 5,
      69, 2, -10, -3, 10, -59, 3, -3, 3, 2, -3, 4, -42, -3, 101, 6,
    ];
    const off = [...fraction.slice(1).fill(1), 0, 1, 2 ** -400];
    const { value } = tridiagonalDeterminant(off, [...fraction, 1, 1, 1], off);
    expect(value).toBeRelativelyClose(Number(118774542560066071309099414505787123467n) * 2 ** -800, 1e-15);
  });

  it("take order 0", () => {
    expect(tridiagonalDeterminant([], [], []).value).toBe(1);
    expect(solveTridiagonal([], [], [], []).x).toHaveLength(0);
    expect(semiseparableInverse({ diag: [], p: [], q: [], u: [], v: [] }).matrix.nrows).toBe(0);
  });
});

describe("at a large order", () => {
  const n = 6000;
  const truth = Array.from({ length: n }, () => random.integer(1, 1000));

  it.each([
    ["the second difference", toeplitz(n, -1, 2, -1)],
    ["a zero diagonal", toeplitz(n, 3, 0, -3)],
  ])("elimination with refinement and the minors both solve %s to the last digit", (_, [lower, diag, upper]) => {
    const b = multiply([lower, diag, upper], truth);
    const solutions = (["auto", "minors"] as const).map((method) =>
      solveTridiagonal(lower, diag, upper, b, { method }),
    );
    expect(solutions.map(({ method }) => method)).toEqual(["lu", "minors"]);
    for (const { x, accuracy } of solutions) {
      expect(x).toMeetAccuracy(truth, accuracy);
      expect(accuracy.estimate).toBeLessThan(1e-15);
    }
  });

  it("a system too ill-conditioned to refine goes to the minors", () => {
    const bands = toeplitz(n, 0, 1, 1 + 2 ** -7);
    const { x, method } = solveTridiagonal(...bands, multiply(bands, truth));
    expect(method).toBe("minors");
    expect(x).toBeRelativelyClose(truth, 1e-15);
    expect(() => solveTridiagonal(...neumann(n, 0.1), truth)).toThrowHra("SINGULAR");
  });

  it("the determinant keeps its logarithm beyond the double range", () => {
    const { value, sign, log } = tridiagonalDeterminant(...toeplitz(n, -4, 8, -4));
    expect([value, sign]).toEqual([Infinity, 1]);
    expect(log).toBeRelativelyClose(n * Math.log(4) + Math.log(n + 1), 1e-15);
  });
});

describe("solvePositiveDefinite", () => {
  it.each([1, 2, 3, 10, 11])("gives the solution, the condition number and a near-null vector at order %i", (n) => {
    const [diag, off, b] = [random.vector(n, 2, 3), random.vector(n - 1), random.vector(n)];
    const A = { type: "tridiagonal" as const, lower: off, diag, upper: off };
    const { x, accuracy, condition, nearNullVector } = solvePositiveDefinite(diag, off, b);
    expect(x).toMeetAccuracy(oracle.solve(A, b), accuracy);
    expect(condition.value).toMeetAccuracy(oracle.condition(A, 1), condition.accuracy);
    expect(accuracy.estimate).toBeLessThan(1e-13);
    const size = (vector: ArrayLike<number>) => Math.max(...Array.from(vector, Math.abs));
    const norm = size(multiply([off.map(Math.abs), diag, off.map(Math.abs)], new Array(n).fill(1)));
    expect(size(nearNullVector)).toBe(1);
    expect(size(multiply([off, diag, off], nearNullVector))).toBeRelativelyClose(norm / condition.value, 1e-14);
  });

  it("refuses a matrix that is indefinite at the top, in the middle or at the bottom", () => {
    for (let k = 0; k < 5; k++) {
      const diag = [3, 3, 3, 3, 3].fill(0.1, k, k + 1);
      expect(() => solvePositiveDefinite(diag, [1, 1, 1, 1], diag)).toThrowHra("NOT_APPLICABLE", "positive definite");
    }
  });
});

describe("solveBidiagonalScaled", () => {
  it("scales a growing solution down to size 1, and leaves a small one", () => {
    const { z, theta } = solveBidiagonalScaled([1, 1, -1], [4, 4], [1, 0, 0]);
    expect([...z, theta]).toEqual([1 / 16, -1 / 4, -1, 1 / 16]);
    expect(solveBidiagonalScaled([2, 2], [2], [1, 0])).toEqual({ z: Float64Array.of(0.5, -0.5), theta: 1 });
  });

  it("stays finite where the solution overflows, and refuses a singular matrix", () => {
    const { z, theta } = solveBidiagonalScaled([1e-300, 1e-300], [1e-200], [1e300, 0]);
    expect([...z, theta]).toBeRelativelyClose([1e-100, -1, 0], 1e-15);
    expect(() => solveBidiagonalScaled([1, 0], [1], [1, 1])).toThrowHra("SINGULAR", "diag[1]");
  });
});
