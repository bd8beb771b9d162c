import "@hra/testing/vitest";
import { expect, test } from "vitest";
import { Matrix, toMatrix } from "../src/index.ts";

const ROWS = [
  [1, 2, 3],
  [4, 5, 6],
];

test("a Matrix is stored column by column, and prints as rows", () => {
  const matrix = toMatrix(ROWS);
  expect([matrix.nrows, matrix.ncols, matrix.get(1, 0)]).toEqual([2, 3, 4]);
  expect(matrix.data).toEqual(Float64Array.of(1, 4, 2, 5, 3, 6));
  expect(matrix.transpose().data).toEqual(Float64Array.of(1, 2, 3, 4, 5, 6));
  expect(JSON.parse(JSON.stringify(matrix))).toEqual(ROWS);
});

test.each([
  ["typed rows", ROWS.map((row) => Float32Array.from(row))],
  ["a Matrix after structuredClone", structuredClone(toMatrix(ROWS))],
  ["the shape of ml-matrix", { rows: 2, columns: 3, get: (i, j) => ROWS[i][j] }],
  ["the shape of ndarray", { shape: [2, 3], get: (i, j) => ROWS[i][j] }],
  ["the shape of mathjs", { get: ([i, j]) => ROWS[i][j], toArray: () => ROWS }],
])("toMatrix takes %s", (_, input) => expect(toMatrix(input).toArray()).toEqual(ROWS));

test.each([
  [[[1, 2], [3]], "row 1"],
  [[[1, Number.NaN]], "matrix[0][1] is NaN"],
  [[[1, "2"]], 'matrix[0][1] is "2"'],
  [[1, 2], "matrix[0] is 1"],
  [null, "matrix is null"],
])("toMatrix refuses %j, and names the place", (input, message) => {
  expect(() => toMatrix(input)).toThrowHra("INVALID_INPUT", message);
});

test("a matrix too large to hold is refused before it is allocated", () => {
  expect(() => new Matrix(1e6, 1e6)).toThrowHra("TOO_LARGE", "1000000×1000000");
});
