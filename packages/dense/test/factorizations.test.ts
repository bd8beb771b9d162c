import type { Matrix } from "@hra/core";
import { orthogonalityError, Random } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import { expect, test } from "vitest";
import { cholesky, lu, qr } from "../src/index.ts";

function entryOfProduct(A: Matrix, B: Matrix, i: number, j: number): number {
  let sum = 0;
  for (let k = 0; k < A.ncols; k++) sum += A.get(i, k) * B.get(k, j);
  return sum;
}

const largestOver = (m: number, n: number, size: (i: number, j: number) => number) =>
  Math.max(
    0,
    ...Array.from({ length: m }, (_, i) => Math.max(...Array.from({ length: n }, (_, j) => Math.abs(size(i, j))))),
  );

const SHAPES = [
  [1, 1],
  [6, 4],
  [3, 8],
  [131, 100],
  [70, 105],
];

eachEngine(() => {
  test.each(SHAPES)("qr of a %i×%i matrix reproduces even its smallest rows", (m, n) => {
    const random = new Random(m);
    const scales = random.vector(m, -20, 0).map((x) => 10 ** x);
    const rows = random.rows(m, n).map((row, i) => row.map((entry) => entry * scales[i]));
    const { Q, R, columnOrder } = qr(rows);
    expect(orthogonalityError(Q)).toBeLessThan(5e-15);
    expect(
      largestOver(m, n, (i, j) => (entryOfProduct(Q, R, i, j) - rows[i][columnOrder[j]]) / scales[i]),
    ).toBeLessThan(5e-14);
    expect(largestOver(R.nrows, n, (i, j) => (i > j ? R.get(i, j) : 0))).toBe(0);
    expect(largestOver(R.nrows, n, (i, j) => R.get(i, j) / R.get(i, i))).toBeLessThan(1 + 1e-7);
  });

  test.each(SHAPES)("lu of a %i×%i matrix reproduces it with multipliers of at most 1", (m, n) => {
    const rows = new Random(n).rows(m, n);
    const { L, U, rowOrder } = lu(rows);
    expect(largestOver(m, n, (i, j) => entryOfProduct(L, U, i, j) - rows[rowOrder[i]][j])).toBeLessThan(3e-14);
    expect(largestOver(m, L.ncols, (i, j) => L.get(i, j))).toBe(1);
  });

  test.each([
    [9, 9],
    [9, 4],
    [40, 25],
  ])("cholesky of a scaled matrix of order %i finds its rank %i", (n, rank) => {
    const random = new Random(rank);
    const X = random.rows(n, rank, -9, 9).map((row) => row.map(Math.round));
    const scales = X.map(() => 2 ** random.integer(-400, 400));
    const rows = X.map((x, i) => X.map((y, j) => scales[i] * scales[j] * x.reduce((sum, t, k) => sum + t * y[k], 0)));
    const { L, order } = cholesky(rows);
    const Lt = L.transpose();
    const error = (i: number, j: number) =>
      (entryOfProduct(L, Lt, i, j) - rows[order[i]][order[j]]) /
      (Math.sqrt(rows[order[i]][order[i]]) * Math.sqrt(rows[order[j]][order[j]]));
    expect(L.ncols).toBe(rank);
    expect(largestOver(n, n, error)).toBeLessThan(1e-12);
  });
});

test("the factorizations take empty and zero matrices", () => {
  expect([qr([]).R.nrows, lu([]).U.nrows, cholesky([]).L.nrows]).toEqual([0, 0, 0]);
  const zero = [
    [0, 0],
    [0, 0],
  ];
  expect(orthogonalityError(qr(zero).Q)).toBe(0);
  expect(lu(zero).U.toArray()).toEqual(zero);
  expect(cholesky(zero).L.ncols).toBe(0);
});

test("cholesky turns down what is not symmetric positive semidefinite", () => {
  expect(() => cholesky([[1, 2]])).toThrowHra("INVALID_INPUT", "1×2");
  expect(() =>
    cholesky([
      [1, 2],
      [3, 9],
    ]),
  ).toThrowHra("NOT_APPLICABLE", "A[0][1]");
  for (const rows of [
    [
      [1, 2],
      [2, 1],
    ],
    [
      [0, 1],
      [1, 0],
    ],
    [
      [1, 0],
      [0, -1e-300],
    ],
  ]) {
    expect(() => cholesky(rows)).toThrowHra("NOT_APPLICABLE", "not positive semidefinite");
  }
});

test("a factor beyond the double range is an error, not Infinity", () => {
  expect(() => qr([[1.5e308], [1.5e308]])).toThrowHra("NOT_APPLICABLE", "double range");
  expect(() =>
    lu([
      [1e308, 1e308],
      [-1e308, 1e308],
    ]),
  ).toThrowHra("NOT_APPLICABLE", "double range");
});
