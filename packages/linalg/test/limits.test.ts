import "@hra/testing/vitest";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { columnSpace, cond, det, eig, gauss, inv, nullSpace, pinv, rank, solve, svd } from "../src/index.ts";
import { EXAMPLES } from "./examples.ts";

const N = 1_000_000;
const rising = Float64Array.from({ length: N }, (_, i) => (i + 1) / (N + 1));
const signed = rising.map((x, i) => (i % 2 === 0 ? x : -x));
const few = [0.25, 0.5, 0.75];

const HUGE = {
  "a positive Cauchy matrix": { type: "cauchy", x: rising, y: rising },
  "a Cauchy matrix of both signs": { type: "cauchy", x: signed, y: signed },
  "a positive Vandermonde matrix": { type: "vandermonde", nodes: rising },
  "a Vandermonde matrix of both signs": { type: "vandermonde", nodes: signed },
  "a symmetric Vandermonde matrix": { type: "symmetric-vandermonde", a: 0.5, n: N },
  "a Bernstein–Vandermonde matrix": { type: "bernstein-vandermonde", nodes: rising },
  "a Chebyshev–Vandermonde matrix": { type: "chebyshev-vandermonde", nodes: signed },
  "a Cauchy–Vandermonde matrix": { type: "cauchy-vandermonde", nodes: rising, y: few },
};

describe.each(Object.entries(HUGE))("%s of order a million", (_, matrix) => {
  const calls = { svd, inv, det, cond, rank, pinv, nullSpace, columnSpace, solve: (A) => solve(A, rising) };
  test.each(Object.entries(calls))("is too large for %s", (_, call) =>
    expect(() => call(matrix)).toThrowHra("TOO_LARGE"),
  );
});

test.each([
  { type: "vandermonde", nodes: few, cols: 1e9 },
  { type: "bernstein-vandermonde", nodes: few, degree: 1e9 },
  { type: "generalized-vandermonde", nodes: few, exponents: [0, 1, 1e9] },
  { type: "symmetric-vandermonde", a: 0.5, n: 1e12 },
])("a $type matrix with an exponent of 1e9 or more is too large", (matrix) => {
  expect(() => svd(matrix)).toThrowHra("TOO_LARGE");
});

test("ten thousand calls in a row do not grow the process", () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const b = [1, 2, 3, 4, 5];
  const matrices = ["dense, symmetric", "bidiagonal", "tridiagonal", "tn", "cauchy, x = y"].map(
    (name) => EXAMPLES[name],
  );
  const calls = [svd, eig, det, (A) => solve(A, b), (A) => svd(A, { vectors: true }), () => gauss("hermite", 5)];
  const heldAfter = (count) => {
    for (let k = 0; k < count; k++) calls[k % calls.length](matrices[k % matrices.length]);
    collect();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  };
  const warm = heldAfter(3000);
  expect(heldAfter(10_000) - warm).toBeLessThan(5e6);
});
