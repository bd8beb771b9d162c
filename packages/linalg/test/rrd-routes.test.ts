import "@hra/testing/vitest";
import { oracle } from "@hra/testing";
import { expect, test } from "vitest";
import { cauchy, det, eig, solve, svd } from "../src/index.ts";

test("auto picks the solver by what the nodes allow", () => {
  const b = [1, -2, 3];
  expect(solve(cauchy([1, 2, 3], [0, 1, 2]), b).method).toBe("bjorck-pereyra");
  expect(solve(cauchy([0.5, 1.5, 2.5], [0, -1, -2]), b).method).toBe("quasi-cauchy");
  expect(solve(cauchy([0.5, 1.5, 2.5], [0, -1]), b).method).toBe("rrd");
});

test("auto leaves the fast solver where that loses digits", () => {
  const matrix = { type: "vandermonde", nodes: [-1e8, 3e4, -20, 0.1, 7e-5, 5e11] } as const;
  const b = [1, -1, 2, 1, 3, -2];
  const result = solve(matrix, b);
  expect(result.x).toBeNormwiseClose(oracle.solve(matrix, b), 1e-14);
  expect(result.accuracy.estimate).toBeLessThan(1e-12);
});

test("a Cauchy matrix is known to be symmetric when y is x plus a constant and the scales are proportional", () => {
  const matrix = {
    type: "cauchy",
    x: [1, -2, 3.25],
    y: [1.5, -1.5, 3.75],
    rowScale: [1, 2, 2 ** -300],
    colScale: [-3, -6, -3 * 2 ** -300],
  } as const;
  expect(eig(matrix).values).toBeRelativelyClose(oracle.eigenvalues(matrix).real, 1e-14);
});

test("a symmetric Vandermonde matrix with a base near −1 takes the signed SVD", () => {
  const matrix = { type: "symmetric-vandermonde", a: -0.999, n: 10 } as const;
  const { values, method } = eig(matrix);
  expect(method).toBe("signed-svd");
  expect(values).toBeRelativelyClose(oracle.eigenvalues(matrix).real, 1e-14);
  expect(det(matrix).value).toBeRelativelyClose(oracle.determinant(matrix), 1e-14);
  expect(() => eig(matrix, { method: "implicit-jacobi" })).toThrowHra("NOT_APPLICABLE", "signed-svd");
});

test("repeated nodes give exact zeros, and no solution", () => {
  const matrix = cauchy([1, -2, 1], [3, 0.5, -4]);
  expect(svd(matrix).values[2]).toBe(0);
  expect(() => solve(matrix, [1, 2, 3])).toThrowHra("SINGULAR", "x[0]");
});

test("a nonsymmetric dense matrix is told what eig supports", () => {
  const rows = [
    [1, 2, 3],
    [-4, 5, 6],
    [7, 8, 10],
  ];
  expect(() => eig(rows)).toThrowHra("NOT_APPLICABLE", "symmetric, tridiagonal and totally nonnegative");
});
