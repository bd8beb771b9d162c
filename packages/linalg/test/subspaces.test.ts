import { oracle, orthogonalityError, Random, vectorError } from "@hra/testing";
import "@hra/testing/vitest";
import { expect, test } from "vitest";
import { columnSpace, gallery, nullSpace, pinv, rank, toDense } from "../src/index.ts";

const SINGULAR = [
  [1, 2, 3],
  [4, 5, 6],
  [7, 8, 9],
];

function lowRank(m: number, n: number, r: number) {
  const random = new Random(m + n);
  const [X, Y] = [m, n].map((size) => random.rows(size, r, -9, 9).map((row) => row.map(Math.round)));
  return X.map((x) => Y.map((y) => x.reduce((sum, entry, k) => sum + entry * y[k], 0)));
}

test("the rank of a structured or scaled matrix counts its tiny values", () => {
  expect(rank(gallery("hilbert", 30))).toMatchObject({ value: 30, accuracy: { estimate: 0 } });
  expect(
    rank([
      [1, 2, 1],
      [1e-100, 3e-100, 0],
      [1e-200, 0, 0],
    ]).value,
  ).toBe(3);
});

test("a rank is certain only where the values taken for 0 are 0", () => {
  expect(rank(SINGULAR)).toMatchObject({ value: 2, accuracy: { estimate: 0 } });
  expect(rank(SINGULAR, { tolerance: 0 })).toMatchObject({ value: 2, accuracy: { estimate: 0 } });
  const rounded = rank(toDense(gallery("hilbert", 20)));
  expect(rounded.value).toBeLessThan(15);
  expect(rounded.value).toMeetAccuracy(20, rounded.accuracy);
});

test("a tolerance is a share of the largest value", () => {
  expect(rank(gallery("hilbert", 8), { tolerance: 1e-4 })).toMatchObject({ value: 4, accuracy: { estimate: 0 } });
  expect(nullSpace(gallery("hilbert", 8), { tolerance: 1e-4 }).matrix.ncols).toBe(4);
});

test("the null space of the matrix of 1 to 9 is the second difference", () => {
  const { matrix, accuracy } = nullSpace(SINGULAR);
  expect(vectorError(matrix, [[1, -2, 1].map((entry) => entry / Math.sqrt(6))])).toBeLessThan(accuracy.estimate);
  expect(accuracy.estimate).toBeLessThan(1e-12);
});

test.each([
  [9, 6, 3],
  [4, 10, 2],
  [3, 7, 3],
  [5, 5, 5],
  [3, 2, 0],
])("a %i×%i matrix of rank %i gets its two bases and its pseudoinverse", (m, n, r) => {
  const rows = lowRank(m, n, r);
  const [N, C] = [nullSpace(rows).matrix, columnSpace(rows).matrix];
  expect([rank(rows).value, N.nrows, N.ncols, C.nrows, C.ncols]).toEqual([r, n, n - r, m, r]);
  expect(Math.max(orthogonalityError(N), orthogonalityError(C))).toBeLessThan(2e-15);
  const dot = (x: ArrayLike<number>, y: number[]) => y.reduce((sum, entry, i) => sum + entry * x[i], 0);
  for (let k = 0; k < n - r; k++) for (const row of rows) expect(Math.abs(dot(N.column(k), row))).toBeLessThan(1e-12);
  const column = rows.map((row) => row[0]);
  const projected = Array.from({ length: r }, (_, k) => dot(C.column(k), column));
  expect(Math.hypot(...projected)).toBeRelativelyClose(Math.hypot(...column), 1e-14);

  const { matrix, rank: kept, accuracy } = pinv(rows);
  expect(kept).toBe(r);
  expect(matrix.toArray().flat()).toMeetAccuracy(oracle.inverse(rows).flat(), accuracy);
  expect(accuracy.estimate).toBeLessThan(1e-10);
});

test("the pseudoinverse of a Hilbert matrix is accurate despite its condition number", () => {
  const { matrix, accuracy } = pinv(gallery("hilbert", 15));
  expect(matrix.toArray().flat()).toMeetAccuracy(oracle.inverse(gallery("hilbert", 15)).flat(), accuracy);
  expect(accuracy.estimate).toBeLessThan(1e-11);
});

test("with tolerance 0, a value lost to rounding voids the promise of the pseudoinverse", () => {
  const rows = [
    [3, 1],
    [1, 1 / 3],
    [0, 0],
  ];
  const { matrix, accuracy } = pinv(rows, { tolerance: 0 });
  expect(matrix.toArray().flat()).toMeetAccuracy(oracle.inverse(rows).flat(), accuracy);
});

test("a matrix without columns or rows has rank 0", () => {
  expect([rank([]).value, nullSpace([]).matrix.ncols, pinv([[], []]).matrix.ncols]).toEqual([0, 0, 2]);
});

test("a bad tolerance or an unknown option is named", () => {
  for (const tolerance of [-1, 1, Number.NaN]) {
    expect(() => rank(SINGULAR, { tolerance })).toThrowHra("INVALID_INPUT", "tolerance");
  }
  expect(() => pinv(SINGULAR, { method: "jacobi" } as never)).toThrowHra("INVALID_INPUT", "method");
});
