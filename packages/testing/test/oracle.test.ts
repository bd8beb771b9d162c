import "../src/vitest.ts";
import { expect, test } from "vitest";
import {
  Arithmetic,
  big,
  CASE_FILES,
  oracle,
  referenceCases,
  resultError,
  shift,
  toNumber,
  trueNumbersOf,
} from "../src/index.ts";

const ANSWERS = {
  svd: ({ matrix }) => ({ real: oracle.singularValues(matrix) }),
  eig: ({ matrix }) => oracle.eigenvalues(matrix),
  solve: ({ matrix, rhs }) => ({ real: oracle.solve(matrix, rhs) }),
  inv: ({ matrix }) => ({ real: oracle.inverse(matrix).flat() }),
  det: ({ matrix }) => ({ real: [oracle.determinant(matrix)] }),
  cond: ({ matrix, options }) => ({ real: [oracle.condition(matrix, options.norm)] }),
};
const isSmall = (c) => c.call !== "gauss" && JSON.stringify(c.matrix).length < 1500 && !(c.matrix.n > 20);
const smallCases = CASE_FILES.flatMap(referenceCases).filter((c) => isSmall(c) && trueNumbersOf(c).real.length <= 25);

test.each(smallCases.filter((c) => c.matrix.x?.length <= 25 || !c.matrix.x))(
  "the oracle reproduces the reference case $name",
  (c) => expect(ANSWERS[c.call](c).real).toBeRelativelyClose(trueNumbersOf(c).real, 1e-19),
);

test("the oracle tells an exact zero from a value 600 orders below the largest", () => {
  const singular = [
    [1e300, 1],
    [2e300, 2],
  ];
  expect(toNumber(oracle.singularValues(singular)[1])).toBe(0);
  const regular = [
    [1, 1e-300],
    [1e-300, 0],
  ];
  expect(oracle.eigenvalues(regular).real[0]).toBeRelativelyClose("-1e-600", 1e-15);
});

test("the oracle finds complex and multiple eigenvalues", () => {
  const { real, imag } = oracle.eigenvalues([
    [0, 2, 0, 0],
    [-2, 0, 0, 0],
    [0, 0, 3, 1],
    [1, 0, 0, 3],
  ]);
  expect(real).toBeRelativelyClose([0, 0, 3, 3], 1e-24);
  expect(imag).toBeRelativelyClose([-2, 2, 0, 0], 1e-24);
});

test("the oracle gives the shortest least-squares solution of a rank-deficient system", () => {
  const ones = Array(3).fill([1, 1]);
  expect(oracle.solve(ones, [1, 2, 3])).toBeRelativelyClose([1, 1], 1e-24);
});

test("a value that underflowed is judged by its logarithm", () => {
  const truth = { real: [shift(big(1), -2000)] };
  expect(resultError({ values: [0], logValues: [-2000 * Math.LN2] }, truth, "relative")).toBe(0);
  expect(resultError({ values: [0], logValues: [-1999 * Math.LN2] }, truth, "relative")).toBeCloseTo(1);
  expect(resultError({ values: [0] }, truth, "relative")).toBeCloseTo(1);
});

test("numbers of very different lengths are added by their sizes", () => {
  const longOne = { mantissa: 1n << 9000n, exponent: -9000 };
  expect(toNumber(new Arithmetic(64).add(longOne, big(1)))).toBe(2);
});

test("two eigenvalues that agree to 300 digits are both found", () => {
  const matrix = { type: "tridiagonal", lower: [1, 1e-200], diag: [2 ** 990, 2 ** 990, 1], upper: [1, 1e-200] };
  expect(oracle.eigenvalues(matrix).real).toBeRelativelyClose([1, 2 ** 990, 2 ** 990], 1e-37);
});
