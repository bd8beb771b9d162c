import { Matrix } from "@hra/core";
import { Random } from "@hra/testing";

/** Entries uniform in (−1, 1), with column j times `grade`^j. */
export function randomMatrix(nrows: number, ncols: number, grade = 1) {
  const random = new Random(1000 * nrows + ncols);
  return Matrix.tabulate(nrows, ncols, (_, j) => random.uniform(-1, 1) * grade ** j);
}

/** The matrix of min(i, j), counted from 1, and its singular values in closed form. */
export function minMatrix(n: number) {
  return {
    matrix: Matrix.tabulate(n, n, (i, j) => 1 + Math.min(i, j)),
    values: Array.from({ length: n }, (_, k) => 1 / (2 * Math.sin(((2 * k + 1) * Math.PI) / (4 * n + 2))) ** 2),
  };
}
