import { singularValues } from "@hra/bidiagonal";
import { Matrix } from "@hra/core";
import { oracle, orthogonalityError, Random } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import { describe, expect, test } from "vitest";
import {
  bandReduction,
  barlowBidiagonalization,
  householderBidiagonalization,
  lowerTridiagonalSvd,
  oneSidedBidiagonalization,
  partialBidiagonalization,
  symmetricBandReduction,
} from "../../src/index.ts";
import { bandResidual, expectDecomposition, randomRows, SHAPES, transposeOf } from "./support.ts";

const asBands = ({ diag, upper, ...factors }) => ({ bands: [diag, upper], ...factors });

const REDUCTIONS = Object.entries({
  "Householder, Algorithm I": (A, options) => asBands(householderBidiagonalization(A, options)),
  "Householder, Algorithm III": (A, options) => asBands(householderBidiagonalization(A, { ...options, blockSize: 3 })),
  Barlow: (A, options) => asBands(barlowBidiagonalization(A, options)),
  "one-sided, one sum": (A, options) => asBands(oneSidedBidiagonalization(A, options)),
  "one-sided, two sums": (A, options) => asBands(oneSidedBidiagonalization(A, { ...options, sums: 2 })),
  "to two superdiagonals": bandReduction,
  "to five superdiagonals": (A, options) => bandReduction(A, { ...options, bandwidth: 5 }),
}) as [string, (A, options) => { bands: readonly Float64Array[]; U?; V? }][];

describe.each(REDUCTIONS)("the reduction %s", (_, reduce) => {
  eachEngine(() => {
    test.each(SHAPES)("factors a %i×%i matrix as U·B·Vᵀ", (m, n) => {
      const rows = randomRows(m, n);
      const { bands, U, V } = reduce(rows, { vectors: true });
      expect(bandResidual(rows, bands, U, V)).toBeLessThan(2e-14);
      expect(Math.max(orthogonalityError(U), orthogonalityError(V))).toBeLessThan(5e-14);
      expect(reduce(rows, {})).toEqual({ bands });
    });
  });

  test("takes an empty matrix", () => {
    const { bands, U, V } = reduce([[], []], { vectors: true });
    expect([bands[0].length, U.nrows, U.ncols, V.nrows]).toEqual([0, 2, 0, 0]);
  });

  test("refuses to return an entry that overflows", () => {
    expect(() => reduce([[1.5e308], [1.5e308]], {})).toThrowHra("NOT_APPLICABLE", "scale A");
  });
});

test("Barlow's bidiagonal keeps the tiny values of a graded matrix", () => {
  const rows = randomRows(9, 7).map((row) => row.map((x, j) => x * 10 ** (15 * j)));
  const { diag, upper } = barlowBidiagonalization(rows);
  expect(singularValues(diag, upper).values).toBeRelativelyClose(oracle.singularValues(rows), 1e-14);
});

describe("partialBidiagonalization", () => {
  const times = (rows: number[][]) => (x: Float64Array) => rows.map((row) => row.reduce((s, a, j) => s + a * x[j], 0));
  const operatorOf = (rows: number[][]) => ({
    nrows: rows.length,
    ncols: rows[0].length,
    multiply: times(rows),
    multiplyTransposed: times(transposeOf(rows)),
  });

  test.each([1, 1e-280, 1e290])("gives the leading part of the full bidiagonal, at scale %d", (scale) => {
    const rows = randomRows(20, 13).map((row) => row.map((x) => x * scale));
    const full = householderBidiagonalization(rows);
    const { diag, upper, coupling } = partialBidiagonalization(operatorOf(rows), 6);
    expect(diag).toBeNormwiseClose(full.diag.slice(0, 6), 1e-13);
    expect([...upper, coupling]).toBeNormwiseClose([...full.upper.slice(0, 5), Math.abs(full.upper[5])], 1e-13);
  });

  test.each([
    [20, 13, 1],
    [20, 13, 13],
    [5, 9, 5],
    [50, 45, 40],
  ])("has A·V = U·B with orthonormal U and V, for %i×%i and %i steps", (m, n, steps) => {
    const rows = randomRows(m, n);
    const { diag, upper, U, V } = partialBidiagonalization(operatorOf(rows), steps, { vectors: true });
    if (!U || !V) throw new Error("the result has no vectors");
    const AV = transposeOf(Array.from(diag, (_, j) => times(rows)(V.column(j))));
    expect(bandResidual(AV, [diag, upper], U, Matrix.identity(steps))).toBeLessThan(2e-14);
    expect(Math.max(orthogonalityError(U), orthogonalityError(V))).toBeLessThan(1e-14);
  });

  test("names a bad operator, product or number of steps", () => {
    const operator = operatorOf(randomRows(4, 3));
    expect(() => partialBidiagonalization(operator, 4)).toThrowHra("INVALID_INPUT", "from 1 to 3");
    expect(() => partialBidiagonalization(null as never, 1)).toThrowHra("INVALID_INPUT", "operator.multiply");
    const short = { ...operator, multiply: () => [1] };
    expect(() => partialBidiagonalization(short, 1)).toThrowHra("INVALID_INPUT", "multiply(x) has length 1");
    expect(() => partialBidiagonalization({ ...operator, nrows: 1e12 }, 1)).toThrowHra("TOO_LARGE");
  });
});

describe("symmetricBandReduction", () => {
  test.each([
    [1, 1],
    [1, 4],
    [2, 1],
    [2, 16],
    [5, 7],
  ])("factors A as Q·T·Qᵀ, with bandwidth %i and block size %i", (bandwidth, blockSize) => {
    for (const n of [1, 2, 3, 6, 43]) {
      const half = randomRows(n, n);
      const rows = half.map((row, i) => row.map((x, j) => x + half[j][i]));
      const { bands, Q } = symmetricBandReduction(rows, { bandwidth, blockSize, vectors: true });
      expect(bands).toHaveLength(bandwidth + 1);
      expect(bandResidual(rows, bands, Q, Q, true)).toBeLessThan(2e-14);
      expect(Q && orthogonalityError(Q)).toBeLessThan(1e-14);
    }
  });

  test("takes an empty matrix", () => {
    expect(symmetricBandReduction([], { vectors: true }).Q?.nrows).toBe(0);
  });

  test("refuses a matrix that is not symmetric", () => {
    expect(() => symmetricBandReduction(randomRows(3, 3))).toThrowHra("NOT_APPLICABLE", "A[0][1]");
    expect(() => symmetricBandReduction(randomRows(3, 2))).toThrowHra("INVALID_INPUT", "square");
  });
});

describe("lowerTridiagonalSvd", () => {
  const bandsOf = (n: number, entry: (d: number, i: number) => number) =>
    [0, 1, 2].map((d) => Array.from({ length: Math.max(0, n - d) }, (_, i) => entry(d, i)));
  const random = new Random(3);

  test.each(
    Object.entries({
      "order 1": bandsOf(1, () => -2),
      "order 2": bandsOf(2, () => 1),
      random: bandsOf(24, () => random.uniform(-1, 1)),
      "graded upward": bandsOf(20, (_, i) => 10 ** (4 * i) * random.uniform(-1, 1)),
      "zeros on the diagonal": bandsOf(15, (d, i) => (d === 0 && i % 3 === 1 ? 0 : 1)),
      "nearly the identity": bandsOf(20, (d) => (d === 0 ? 1 : 1e-9)),
      "two bidiagonals interleaved": bandsOf(16, (d, i) => (d === 1 ? 0 : i % 2 === 0 ? 0.01 : 1)),
    }),
  )("decomposes a matrix: %s", (_, bands) => {
    const [diag, first, second] = bands;
    const rows = Matrix.tabulate(diag.length, diag.length, (i, j) => bands[i - j]?.[j] ?? 0).toArray();
    const truth = oracle.singularValues(rows);
    const results = [false, true].map((vectors) => lowerTridiagonalSvd(diag, first, second, { vectors }));
    for (const { values, accuracy } of results) expect(values).toMeetAccuracy(truth, accuracy);
    expectDecomposition(rows, results[1]);
  });

  test("finds the values 2·cos(kπ / (2n + 1)) of two interleaved bidiagonals of ones, twice each", () => {
    const [diag, first, second] = bandsOf(600, (d) => (d === 1 ? 0 : 1));
    const truth = diag.map((_, k) => 2 * Math.cos((((k >> 1) + 1) * Math.PI) / 601));
    const { values, accuracy } = lowerTridiagonalSvd(diag, first, second);
    expect(values).toMeetAccuracy(truth, { measure: "normwise", estimate: Math.min(accuracy.estimate, 2e-14) });
  });

  test("names a band of the wrong length, and refuses an order past its limit", () => {
    expect(() => lowerTridiagonalSvd([1, 2, 3], [1, 2], [1, 2])).toThrowHra("INVALID_INPUT", "second");
    expect(() => lowerTridiagonalSvd(new Float64Array(50_001), [], [])).toThrowHra("TOO_LARGE");
  });
});
