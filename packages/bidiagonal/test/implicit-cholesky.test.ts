import "@hra/testing/vitest";
import { Random } from "@hra/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bidiagonalImplicitCholesky, differentialGivens, generalizedGivens, implicitCholesky } from "../src/index.ts";

const entry = fc.integer({ min: -1000, max: 1000 });
const share = fc.double({ min: -1, max: 1, noNaN: true });

describe.each([
  ["generalizedGivens", generalizedGivens, (x: number, y: number) => 0.999 * Math.hypot(x, y)],
  ["differentialGivens", differentialGivens, (x: number) => Math.abs(x)],
] as const)("%s", (_, rotate, largestShift) => {
  it("is a rotation that gives the two entries that it reports, at any scale", () => {
    fc.assert(
      fc.property(entry, entry, share, fc.constantFrom(1, 2 ** 1000, 2 ** -1000), (x, y, part, unit) => {
        const { c, s, first, second } = rotate(x * unit, y * unit, part * largestShift(x, y) * unit);
        expect(c * c + s * s).toBeRelativelyClose(1, 2e-15);
        expect(Math.hypot(c * x + s * y - first / unit, c * y - s * x - second / unit)).toBeLessThan(2e-12);
      }),
    );
  });

  it("refuses a shift for which there is no rotation", () => {
    expect(() => rotate(3, 4, 6)).toThrowHra("NOT_APPLICABLE", "sigma");
    expect(() => rotate(3, Infinity, 1)).toThrowHra("INVALID_INPUT", "y");
  });
});

it("generalizedGivens plants sigma", () => {
  expect(generalizedGivens(7, 24, 15)).toMatchObject({ first: 20, second: 15 });
});

it("differentialGivens keeps the digits of an entry that is tiny beside the other", () => {
  expect(differentialGivens(-5e-200, 1e200, 3e-200).first).toBeRelativelyClose(-4e-200, 1e-15);
});

describe("the implicit Cholesky step", () => {
  const gram = (A: number[][], shift = 0) =>
    A.flatMap((_, i) => A.map((_, j) => A.reduce((sum, row) => sum + row[i] * row[j], i === j ? -shift * shift : 0)));
  const random = new Random(1);

  it("gives an upper triangular R with RᵀR = LᵀL − shift²·I", () => {
    const L = random.rows(7, 7).map((row, i) => row.map((x, j) => (j > i ? 0 : j === i ? 4 * Math.sign(x) : x)));
    const R = implicitCholesky(L, 1.5).toArray();
    expect(gram(R)).toBeNormwiseClose(gram(L, 1.5), 2e-15);
    expect(R.every((row, i) => row.slice(0, i).every((x) => x === 0))).toBe(true);
  });

  it("gives the same R from the bands of a bidiagonal L", () => {
    const R = implicitCholesky(
      [
        [-3, 0, 0],
        [1, -4, 0],
        [0, -2, 5],
      ],
      2,
    );
    const { diag, upper } = bidiagonalImplicitCholesky([-3, -4, 5], [1, -2], 2);
    const bands = [R.get(0, 0), R.get(1, 1), R.get(2, 2), R.get(0, 1), R.get(1, 2)];
    expect([...diag, ...upper]).toBeRelativelyClose(bands, 1e-15);
  });

  it("keeps the determinant where a cosine underflows", () => {
    const { diag } = bidiagonalImplicitCholesky([1e-200, 1e300], [1e200], 0);
    expect(diag).toBeRelativelyClose([1e200, 1e-100], 1e-15);
  });

  it("refuses a factor that overflows", () => {
    expect(() => bidiagonalImplicitCholesky([1.5e308, 1], [1.5e308], 0)).toThrowHra("NOT_APPLICABLE", "overflows");
  });

  it("refuses a shift above the smallest singular value, and a matrix that is not lower triangular", () => {
    expect(() => bidiagonalImplicitCholesky([1, 1], [1], 0.7)).toThrowHra("NOT_APPLICABLE", "shift");
    expect(() =>
      implicitCholesky(
        [
          [1, 0],
          [1, 1],
        ],
        0.7,
      ),
    ).toThrowHra("NOT_APPLICABLE", "shift");
    expect(() =>
      implicitCholesky(
        [
          [1, 2],
          [0, 1],
        ],
        0,
      ),
    ).toThrowHra("INVALID_INPUT", "L[0][1]");
  });
});
