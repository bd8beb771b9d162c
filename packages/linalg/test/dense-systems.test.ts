import { oracle, Random, resultError } from "@hra/testing";
import { eachEngine } from "@hra/testing/vitest";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cond, det, gallery, inv, Matrix, solve, svd, toDense } from "../src/index.ts";

const SINGULAR = [
  [1, 2, 3],
  [4, 5, 6],
  [7, 8, 9],
];
const roundedHilbert = (n: number) => toDense(gallery("hilbert", n)).toArray();

function scaled(random: Random, m: number, n: number, down: number, across: number, density = 1) {
  const [left, right] = [random.vector(m, -down, down), random.vector(n, -across, across)];
  const entry = (i: number, j: number) => (i === j || random.uniform() < density ? random.uniform(-1, 1) : 0);
  return left.map((r, i) => right.map((c, j) => entry(i, j) * 10 ** r * 10 ** c));
}

eachEngine(() => {
  test("refinement gets every digit of a system with condition number 1e13", () => {
    const rows = roundedHilbert(10);
    const b = new Random(1).vector(10);
    const { x, accuracy } = solve(rows, b, { method: "lu" });
    expect(x).toBeRelativelyClose(oracle.solve(rows, b), 3e-16);
    expect(accuracy.estimate).toBeLessThan(1e-15);
  });

  test.each([
    [12, 5],
    [5, 12],
  ])("a %i×%i system with graded rows or columns is solved to the last digits", (m, n) => {
    const random = new Random(m);
    for (const rows of [scaled(random, m, n, 20, 0), scaled(random, m, n, 0, 20)]) {
      const b = random.vector(m);
      const { x, method, accuracy } = solve(rows, b);
      expect(method).toBe("qr");
      expect(x).toMeetAccuracy(oracle.solve(rows, b), accuracy);
      expect(accuracy.estimate).toBeLessThan(1e-13);
    }
  });
});

test("solve, inv and det see through a two-sided scaling, of a sparse matrix too", () => {
  const property = fc.property(
    fc.nat(),
    fc.integer({ min: 3, max: 7 }),
    fc.constantFrom(0.4, 1),
    (seed, n, density) => {
      const random = new Random(seed);
      const rows = scaled(random, n, n, 20, 20, density);
      const b = random.vector(n);
      const [solved, inverted, { value, accuracy }] = [
        solve(rows, b, { method: "lu" }),
        inv(rows, { method: "lu" }),
        det(rows, { method: "lu" }),
      ];
      expect(solved.x).toMeetAccuracy(oracle.solve(rows, b), solved.accuracy);
      expect(inverted.matrix.toArray().flat()).toMeetAccuracy(oracle.inverse(rows).flat(), inverted.accuracy);
      expect(value).toMeetAccuracy(oracle.determinant(rows), accuracy);
      expect(Math.max(solved.accuracy.estimate, inverted.accuracy.estimate, accuracy.estimate)).toBeLessThan(1e-13);
    },
  );
  fc.assert(property);
});

test("a system large enough for the blocked code gives back its integer solution", () => {
  const random = new Random(2);
  const x = random.vector(90, -9, 9).map((entry) => Math.round(entry) + 0);
  for (const m of [90, 140]) {
    const rows = random.rows(m, 90, -99, 99).map((row) => row.map(Math.round));
    const b = rows.map((row) => row.reduce((sum, entry, j) => sum + entry * x[j], 0));
    expect(solve(rows, b).x).toBeNormwiseClose(x, 1e-25);
  }
});

test("integer matrices get their exact determinant and inverse, zeros included", () => {
  const rows = [
    [3, 7, 2],
    [5, 11, 3],
    [7, 17, 6],
  ];
  expect(det(rows).value).toBe(-2);
  expect(inv(rows).matrix.data).toBeRelativelyClose([-7.5, 4.5, -4, 4, -2, 1, 0.5, -0.5, 1], 0);
  expect(solve(rows, [7, 11, 17]).x).toBeRelativelyClose([0, 1, 0], 0);
});

test("the determinant is the product of the singular values, and has a logarithm where it overflows", () => {
  const rows = new Random(3).rows(40, 40).map((row) => row.map((entry) => entry * 1e100));
  const { value, log } = det(rows);
  expect(Math.abs(value)).toBe(Infinity);
  expect(log).toBeRelativelyClose(
    svd(rows).values.reduce((sum, size) => sum + Math.log(size), 0),
    1e-14,
  );
});

test("a singular matrix is known for one, although rounding leaves it a pivot", () => {
  expect(det(SINGULAR)).toMatchObject({ value: 0, sign: 0, accuracy: { estimate: 0 } });
  expect(() => inv(SINGULAR)).toThrowHra("SINGULAR", "rank 2 of 3");
  for (const method of ["auto", "qr", "svd"] as const) {
    expect(() => solve(SINGULAR, [6, 15, 24], { method })).toThrowHra("SINGULAR");
  }
  for (const norm of [1, 2, "inf"] as const) {
    expect(cond(SINGULAR, { norm })).toMatchObject({ value: Infinity, accuracy: { estimate: 0 } });
  }
});

test("a matrix that is only close to singular gets an answer without a promise", () => {
  const rows = roundedHilbert(16);
  expect(solve(rows, Array(16).fill(1)).accuracy.estimate).toBe(Infinity);
  expect(det(rows).accuracy.estimate).toBe(Infinity);
});

test("a tall matrix without full rank gets the shortest least-squares solution", () => {
  const rows = [...SINGULAR, [1, 1, 1]];
  const { x, method, accuracy } = solve(rows, [1, 0, 0, 2]);
  expect(method).toBe("svd");
  expect(x).toMeetAccuracy(oracle.solve(rows, [1, 0, 0, 2]), accuracy);
  expect(x).toBeNormwiseClose(oracle.solve(rows, [1, 0, 0, 2]), 1e-13);
  expect(accuracy.estimate).toBeLessThan(1e-10);
});

test("a solution beyond the double range promises nothing", () => {
  const tiny = [
    [3, 7, 2],
    [5, 11, 3],
    [7, 17, 6],
  ].map((row) => row.map((entry) => entry * 1e-200));
  expect(solve(tiny, [1e200, 0, 0]).accuracy.estimate).toBe(Infinity);
});

test("the accuracy of a description allows for the rounding of its entries", () => {
  const A = gallery("hilbert", 8);
  const b = Array(8).fill(1);
  for (const method of ["lu", "qr"] as const) {
    const { x, accuracy } = solve(A, b, { method });
    expect(x).toMeetAccuracy(oracle.solve(A, b), accuracy);
    expect(accuracy.estimate).toBeLessThan(1e-2);
  }
  const { value, accuracy } = det(A, { method: "lu" });
  expect(value).toMeetAccuracy(oracle.determinant(A), accuracy);
});

test.each([1, 2, "inf"] as const)("cond in the %s-norm has the accuracy that the structure allows", (norm) => {
  const subnormal = [
    [3, 7, 2],
    [5, 11, 3],
    [7, 17, 6],
  ].map((row) => row.map((entry) => entry * 2 ** -1060));
  for (const A of [gallery("hilbert", 20), scaled(new Random(4), 6, 6, 50, 0), subnormal]) {
    const { value, accuracy } = cond(A, { norm });
    expect(value).toMeetAccuracy(oracle.condition(A, norm), accuracy);
    expect(accuracy.estimate).toBeLessThan(1e-11);
  }
});

test("cond in the 2-norm turns to the inverse where the smallest singular value is in doubt", () => {
  for (const rows of [
    [
      [1, 2, 3],
      [4, 5, 6],
      [7, 8, 9 + 1e-11],
    ],
    scaled(new Random(5), 6, 6, 30, 30),
  ]) {
    const { value, method, accuracy } = cond(rows);
    expect(method).toBe("inverse");
    expect(value).toMeetAccuracy(oracle.condition(rows, 2), accuracy);
    expect(accuracy.estimate).toBeLessThan(1e-12);
  }
});

test("a condition number past the double range comes as its logarithm", () => {
  const rows = [
    [1e-200, 2e-200, 2e-200],
    [2, 1, -2],
    [2e200, -2e200, 1e200],
  ];
  const { value, log, accuracy } = cond(rows);
  expect(value).toBe(Infinity);
  expect(log).toBeRelativelyClose(400 * Math.LN10, 1e-15);
  expect(accuracy.estimate).toBeLessThan(1e-12);
});

test("a matrix too large for a dense method is turned down before its entries are formed", () => {
  expect(() => svd(gallery("hilbert", 16_384), { method: "jacobi" })).toThrowHra("TOO_LARGE", "16384×16384");
  expect(() => inv(gallery("hilbert", 14_000), { method: "lu" })).toThrowHra("TOO_LARGE");
});

test("an order that would take hours is turned down", () => {
  expect(() => svd(gallery("hilbert", 10_001), { method: "barlow" })).toThrowHra("TOO_LARGE", "limit of 10000");
  expect(() => svd(gallery("hilbert", 4001), { method: "two-sided-jacobi" })).toThrowHra("TOO_LARGE", "limit of 4000");
});

test.each([150, 151])("the matrix of order %i on which partial pivoting doubles its entries loses no digit", (n) => {
  const A = Matrix.tabulate(n, n, (i, j) => (i === j || j === n - 1 ? 1 : i > j ? -1 : 0));
  const truth = Array.from({ length: n }, (_, j) => 1 + (j % 5));
  const b = A.toArray().map((row) => row.reduce((sum, entry, j) => sum + entry * truth[j], 0));
  const { x, accuracy } = solve(A, b);
  expect(x).toBeRelativelyClose(truth, 0);
  expect(accuracy.estimate).toBeLessThan(1e-15);
  expect(det(A).value).toBe(2 ** (n - 1));
  expect(cond(A, { norm: 1 }).value).toBeRelativelyClose(n, 1e-13);
});

test("a large inverse is right to the last digit of its largest entries", () => {
  const n = 210;
  const { matrix, accuracy } = inv(Matrix.tabulate(n, n, (i, j) => (i === j ? 2 : 1)));
  const truth = Matrix.tabulate(n, n, (i, j) => (i === j ? n : -1) / (n + 1));
  expect(matrix.data).toBeNormwiseClose(truth.data, 3e-16);
  expect(accuracy.estimate).toBeLessThan(1e-13);
});

test("cond in the 1-norm comes as its logarithm where the inverse overflows", () => {
  // 3·Q with its rows scaled, for an orthogonal Q: the norms are 2e100 and 2¹⁰³⁰·5 / 9.
  const rows = [
    [2 ** -1030, 2 ** -1029, 2 ** -1029],
    [2, 1, -2],
    [2e100, -2e100, 1e100],
  ];
  const { value, log, accuracy } = cond(rows, { norm: 1 });
  expect(value).toBe(Infinity);
  expect(log).toBeRelativelyClose(Math.log((2e100 * 5) / 9) + 1030 * Math.LN2, 1e-15);
  expect(accuracy.estimate).toBeLessThan(1e-10);
});

test("cond of a large matrix of ordinary condition takes no inverse", () => {
  expect(cond(new Random(6).rows(250, 250)).method).toBe("svd");
});

test("past the double range, the estimate is still that of the condition number, not of its logarithm", () => {
  const rows = [
    [1, 1, 1],
    [1, 1 + 1e-9, -1],
    [1, 1, 2],
  ];
  const scaled = rows.map((row, i) => row.map((entry) => entry * [2 ** 600, 1, 2 ** -600][i]));
  const result = cond(scaled, { method: "svd" });
  const truth = { real: [oracle.condition(scaled, 2)] };
  expect(result.log).toBeGreaterThan(710);
  expect(resultError(result, truth, "relative")).toBeLessThanOrEqual(result.accuracy.estimate);
  expect(result.accuracy.estimate).toBeGreaterThanOrEqual(svd(scaled).accuracy.estimate);
});

test("least squares does not credit the short columns with the accuracy of the long ones", () => {
  const matrix = { type: "bernstein-vandermonde", nodes: [1, 1 - 1e-10, 7.5e-11, 2.7e-31] };
  // The Bernstein polynomials sum to 1.
  const { x, accuracy } = solve(matrix, [1, 1, 1, 1], { method: "qr" });
  expect(x).toMeetAccuracy([1, 1, 1, 1], accuracy);
  expect(accuracy.estimate).toBeLessThan(1e-3);
});
