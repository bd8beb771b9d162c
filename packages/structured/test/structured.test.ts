import "@hra/testing/vitest";
import { Arithmetic, big, oracle, Random } from "@hra/testing";
import { expect, describe as group, test } from "vitest";
import {
  bernsteinVandermonde,
  bidiagonal,
  cauchy,
  cauchyVandermonde,
  chebyshevVandermonde,
  dense,
  describe,
  gallery,
  galleryFamilies,
  generalizedVandermonde,
  multiply,
  rrd,
  semiseparable,
  symmetricRrd,
  symmetricVandermonde,
  toDense,
  totallyNonnegative,
  tridiagonal,
  vandermonde,
} from "../src/index.ts";

const random = new Random(1);
const signed = (n) => random.vector(n);
const positive = (n) => random.vector(n, 0.1, 1);

const EXAMPLES = [
  dense(random.rows(3, 4)),
  bidiagonal(signed(5), signed(4)),
  bidiagonal(signed(5), signed(4), "lower"),
  tridiagonal(signed(4), signed(5), signed(4)),
  cauchy(signed(4), signed(6), { rowScale: signed(4), colScale: signed(6) }),
  vandermonde(signed(7), 4),
  symmetricVandermonde(-1.1, 9),
  generalizedVandermonde(positive(4), [0, 3, 40, 200]),
  bernsteinVandermonde(positive(8), 5),
  chebyshevVandermonde(signed(30)),
  cauchyVandermonde(positive(6), positive(2)),
  totallyNonnegative(random.rows(6, 4, 0, 2)),
  totallyNonnegative(random.rows(3, 5, 0, 2)),
  symmetricRrd(random.rows(5, 3), [1, -1e-20, 1e10]),
  rrd(random.rows(5, 2), [1, 1e-30], random.rows(4, 2)),
  semiseparable(signed(5), { p: signed(5), q: signed(5), u: signed(5), v: signed(5) }),
];

group.each(EXAMPLES)("a $type matrix", (matrix) => {
  const truth = oracle.entries(matrix);

  test("has each entry right to a few roundings", () => {
    expect(toDense(matrix).toArray().flat()).toBeRelativelyClose(truth.flat(), 2e-15);
  });

  test("multiplies a vector", () => {
    const x = signed(truth[0].length);
    const product = truth.map((row) =>
      new Arithmetic(100).dot(
        row,
        x.map((entry) => big(entry)),
      ),
    );
    expect(multiply(matrix, x)).toBeNormwiseClose(product, 1e-14);
  });

  test("survives JSON", () => expect(describe(JSON.parse(JSON.stringify(matrix)))).toEqual(matrix));
});

test.each([
  [{ type: "bidiagonal", diag: [1, 2], upper: [1, 2] }, /upper has length 2/],
  [{ type: "bidiagonal", diag: [1, Infinity], upper: [1] }, /diag\[1\] is Infinity/],
  [{ type: "bidiagonal", diag: [1, 2], upper: [1], lower: [1] }, /upper.*lower|lower.*upper/],
  [{ type: "cauchy", x: [1, 2], y: [3, -2] }, /x\[1\].*y\[1\]/],
  [{ type: "cauchy", x: [1], y: [1], rowscale: [2] }, /rowscale/],
  [{ type: "tn", bd: [[1, -1]] }, /bd\[0\]\[1\] is -1/],
  [{ type: "generalized-vandermonde", nodes: [1, 2], exponents: [2, 1] }, /exponents\[1\]/],
  [{ type: "hankel" }, /"hankel"/],
])("%j is refused with its cause", (matrix, message) => {
  expect(() => describe(matrix)).toThrowHra("INVALID_INPUT", message);
});

test("an entry beyond the double range has no dense form", () => {
  expect(() => toDense(vandermonde([1, 2, 1e200]))).toThrowHra("NOT_APPLICABLE", "entry (2, 2)");
});

test("a product is right where only its terms leave the double range", () => {
  const [big, x] = [2 ** 600, [2 ** 600, -(2 ** 600)]];
  expect([...multiply(tridiagonal([1], [big, 2], [big]), x)]).toEqual([0, -big]);
  expect([...multiply([[big, big]], x)]).toEqual([0]);
  for (const unit of [big, 1 / big]) {
    const A = semiseparable([0, 0], { p: [0, 1 / unit], q: [unit, 0], u: [1 / unit, 0], v: [0, unit] });
    expect([...multiply(A, [unit, 3 * unit])]).toEqual([3 * unit, unit]);
  }
});

test("a dense form that would take many minutes is refused at once", () => {
  for (const A of [gallery("hilbert", 100_000), bernsteinVandermonde([0.5], 2e8), symmetricVandermonde(1, 16_000)]) {
    expect(() => toDense(A)).toThrowHra("TOO_LARGE");
  }
});

test.each(galleryFamilies())("the gallery's $name matrix exists at orders 0, 1 and 6", ({ name }) => {
  expect([0, 1, 6].map((n) => toDense(gallery(name, n)).nrows)).toEqual([0, 1, 6]);
});

test("the gallery's Hilbert and Pascal matrices are the classical ones", () => {
  expect(toDense(gallery("hilbert", 3)).toArray()[2]).toEqual([1 / 3, 1 / 4, 1 / 5]);
  expect(toDense(gallery("pascal", 4)).toArray()[3]).toEqual([1, 4, 10, 20]);
  expect(() => gallery("pascal", 1e6)).toThrowHra("TOO_LARGE");
});
