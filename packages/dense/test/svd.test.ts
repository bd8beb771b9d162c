import { type Svd, withProgress } from "@hra/core";
import { oracle, orthogonalityError, Random, residualError } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { denseSvd, jacobiSvd } from "../src/index.ts";

type Rows = number[][];

const transpose = (rows: Rows) => rows[0].map((_, j) => rows.map((row) => row[j]));
const scaleRows = (rows: Rows, scales: number[]) => rows.map((row, i) => row.map((entry) => entry * scales[i]));
const scaleColumns = (rows: Rows, scales: number[]) => rows.map((row) => row.map((entry, j) => entry * scales[j]));
const grading = (random: Random, n: number, decades: number) =>
  random.shuffled(Array.from({ length: n }, (_, i) => 10 ** (decades * (i / Math.max(1, n - 1) - 0.5))));

/** A Hadamard matrix over its norm, for an order that is a power of 4: exactly orthogonal. */
function orthogonal(n: number): Rows {
  const sign = (bits: number): number => (bits === 0 ? 1 : -sign(bits & (bits - 1)));
  return Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => sign(i & j) / Math.sqrt(n)));
}

function expectFactors(rows: Rows, { values, U, V }: Svd, tolerance = 1e-14) {
  if (!U || !V) throw new Error("there are no vectors");
  expect([U.nrows, U.ncols, V.nrows, V.ncols]).toEqual([rows.length, values.length, rows[0].length, values.length]);
  expect(Math.max(orthogonalityError(U), orthogonalityError(V))).toBeLessThan(tolerance);
  expect(residualError(rows, values, U, V)).toBeLessThan(tolerance);
}

eachEngine(() => {
  test.each([
    [7, 7],
    [11, 5],
    [4, 9],
  ])("a %i×%i matrix with rows or columns from 1e-300 to 1e300 has every value right", (m, n) => {
    const random = new Random(m);
    const B = random.rows(m, n);
    for (const rows of [scaleRows(B, grading(random, m, 600)), scaleColumns(B, grading(random, n, 600))]) {
      const result = denseSvd(rows, { vectors: true });
      expect(result.values).toBeRelativelyClose(oracle.singularValues(rows), 5e-14);
      expect(result.accuracy.measure).toBe("relative");
      expect(result.accuracy.estimate).toBeLessThan(1e-11);
      expectFactors(rows, result);
    }
  });

  test("matrices large enough for the blocked code get orthonormal factors", () => {
    const random = new Random(1);
    const B = random.rows(101, 97);
    for (const rows of [
      B,
      transpose(B),
      scaleRows(B, grading(random, 101, 30)),
      scaleColumns(B, grading(random, 97, 30)),
    ]) {
      expectFactors(rows, jacobiSvd(rows, { vectors: true }), 3e-14);
    }
  });
});

describe.each([
  ["jacobiSvd", jacobiSvd],
  ["denseSvd", denseSvd],
])("%s", (_, svd) => {
  test("finds the scales of an orthogonal matrix of order 256, on either side", () => {
    const scales = grading(new Random(2), 256, 40);
    for (const rows of [scaleRows(orthogonal(256), scales), scaleColumns(orthogonal(256), scales)]) {
      const { values, accuracy } = svd(rows);
      expect(values).toMeetAccuracy(
        [...scales].sort((a, b) => b - a),
        accuracy,
      );
      expect(accuracy.measure).toBe("relative");
      expect(accuracy.estimate).toBeLessThan(1e-12);
    }
  });

  test("gives a matrix without rows or columns no values", () => {
    const { values, U, V } = svd([[], []], { vectors: true });
    expect([values.length, U?.nrows, U?.ncols, V?.nrows]).toEqual([0, 2, 0, 0]);
  });

  test.each([
    [
      "a zero matrix",
      [
        [0, 0],
        [0, 0],
        [0, 0],
      ],
      [0, 0],
    ],
    ["one row", [[3, 0, -4]], [5]],
    ["one entry", [[-2]], [2]],
    [
      "a matrix of rank 1",
      [
        [1, 2, 2],
        [2, 4, 4],
        [2, 4, 4],
      ],
      [9, 0, 0],
    ],
  ])("gives %s a full set of orthonormal vectors", (_, rows, expected) => {
    const result = svd(rows, { vectors: true });
    expect(result.values).toMeetAccuracy(expected, result.accuracy);
    expect(result.accuracy.estimate).toBeLessThan(1e-14);
    expectFactors(rows, result);
  });

  test("gives logarithms where a value overflows or is subnormal", () => {
    const big = Number.MAX_VALUE;
    expect(
      svd([
        [big, big],
        [big, -big],
      ]).logValues,
    ).toBeRelativelyClose([0, 0].fill(Math.log(big) + Math.LN2 / 2), 1e-15);
    expect(svd([[5e-324, 5e-324]]).logValues).toBeRelativelyClose([-1073.5 * Math.LN2], 1e-15);
  });

  test("does not promise the small values of a rounded Hilbert matrix", () => {
    const rows = Array.from({ length: 16 }, (_, i) => Array.from({ length: 16 }, (_, j) => 1 / (i + j + 1)));
    const { values, accuracy } = svd(rows);
    expect(accuracy.measure).toBe("normwise");
    expect(values).toMeetAccuracy(oracle.singularValues(rows), accuracy);
  });

  test("does not promise what a nearly singular leading minor loses under a two-sided scaling", () => {
    const scales = [1, 1e-20, 1e-40];
    const rows = scaleRows(
      scaleColumns(
        [
          [0.3, 0.7, 0],
          [0.9, 2.1, 1],
          [0, 1, 1],
        ],
        scales,
      ),
      scales,
    );
    const { values, accuracy } = svd(rows);
    expect(accuracy.measure).toBe("normwise");
    expect(values).toMeetAccuracy(oracle.singularValues(rows), accuracy);
  });

  test("allows for the rounding errors of long sums of equal terms", () => {
    const rows = Array.from({ length: 40_000 }, () => [0.1]);
    const { values, accuracy } = svd(rows);
    expect(values).toMeetAccuracy(["20.000000000000001110223024625156540"], accuracy);
  });

  test("keeps its true error below its estimate, transposed or scaled by a power of two", () => {
    const size = fc.integer({ min: 1, max: 7 });
    const decades = fc.constantFrom(0, 4, 30, 200);
    const property = fc.property(fc.nat(), size, size, decades, decades, (seed, m, n, down, across) => {
      const random = new Random(seed);
      const B = random.rows(m, n).map((row) => row.map((entry) => (seed % 2 ? entry : Math.round(2 * entry))));
      const rows = scaleRows(scaleColumns(B, grading(random, n, across)), grading(random, m, down));
      const truth = oracle.singularValues(rows);
      const scaled = svd(scaleRows(rows, Array(m).fill(2 ** 40)));
      expect(scaled.values.map((value) => value / 2 ** 40)).toMeetAccuracy(truth, scaled.accuracy);
      const result = svd(transpose(rows), { vectors: true });
      expect(result.values).toMeetAccuracy(truth, result.accuracy);
      expectFactors(transpose(rows), result);
    });
    fc.assert(property);
  });

  test("names a ragged row, an entry that is not finite, and an unknown option", () => {
    expect(() => svd([[1, 2], [3]])).toThrowHra("INVALID_INPUT", "row 1");
    expect(() => svd([[1, Number.NaN]])).toThrowHra("INVALID_INPUT", "A[0][1]");
    expect(() => svd([[1]], { vector: true } as never)).toThrowHra("INVALID_INPUT", "vector");
  });
});

test("denseSvd takes the quick route only where no scaling could help", () => {
  const random = new Random(3);
  const B = random.rows(30, 20);
  const quick = denseSvd(B, { vectors: true });
  expect(quick.method).toBe("householder");
  expect(quick.accuracy.measure).toBe("relative");
  expectFactors(B, quick);
  expect(denseSvd(scaleRows(B, grading(random, 30, 3))).method).toBe("jacobi");
  expect(denseSvd(B.map((row) => [...row, row[0] + 1e-7 * random.uniform()])).method).toBe("jacobi");
});

test("jacobiSvd reports its stages", () => {
  const stages = new Set<string>();
  withProgress(
    ({ stage }) => stages.add(stage),
    () => jacobiSvd(new Random(4).rows(9, 9)),
  );
  expect([...stages]).toEqual(["QR factorization", "Jacobi sweeps"]);
});
