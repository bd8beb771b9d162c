import "@hra/testing/vitest";
import { compensatedSum } from "@hra/core";
import { oracle, resultError } from "@hra/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { gauss, integrate } from "../src/index.ts";

const METHODS = ["marching", "newton", "bidiagonal"];
const NEARLY_MINUS_ONE = -1 + 2 ** -53;
const WEIGHTS = [
  { type: "legendre" },
  { type: "chebyshev1" },
  { type: "gegenbauer", lambda: -0.5 + 2 ** -54 },
  { type: "jacobi", alpha: 249, beta: 169 },
  { type: "jacobi", alpha: NEARLY_MINUS_ONE, beta: 0.3 },
  { type: "jacobi", alpha: 0.5, beta: 3000 },
  { type: "laguerre", alpha: NEARLY_MINUS_ONE },
  { type: "laguerre", alpha: 400.5 },
  { type: "hermite" },
  { type: "hermite", mu: 7.25 },
];

const ruleError = (rule, { nodes, weights }, measure) => resultError(rule, { real: nodes, weights }, measure);
const trueError = (weight, rule) =>
  ruleError(rule, oracle.gaussPoints(weight, rule.nodes.length, rule.nodes), rule.accuracy.measure);

describe.each(WEIGHTS)("%o", (weight) => {
  test.each([1, 2, 3, 8, 33])("at n = %i every method is within its estimate, two of them at a few ulps", (n) => {
    const truth = oracle.gaussPoints(weight, n, gauss(weight, n).nodes);
    for (const method of METHODS) {
      const rule = gauss(weight, n, { method });
      expect(rule.method).toBe(method);
      expect(ruleError(rule, truth, rule.accuracy.measure)).toBeLessThanOrEqual(rule.accuracy.estimate);
      if (method !== "bidiagonal") expect(ruleError(rule, truth, "relative")).toBeLessThan(1e-15);
    }
  });

  test("the O(n) and O(n²) methods agree at n = 401", () => {
    const [fast, slow] = ["marching", "newton"].map((method) => gauss(weight, 401, { method }));
    expect(fast.nodes).toBeRelativelyClose(slow.nodes, 3e-16);
    const inRange = (weights) => weights.filter((_, i) => Math.abs(slow.logWeights[i]) < 700);
    expect(inRange(fast.weights)).toBeRelativelyClose(inRange(slow.weights), 2e-15);
    expect(fast.logWeights).toBeNormwiseClose(slow.logWeights, 1e-15);
  });
});

test.each(METHODS)("a symmetric rule by %s is exactly symmetric, with a middle node of +0", (method) => {
  for (const weight of ["legendre", "hermite", { type: "jacobi", alpha: 2.5, beta: 2.5 }]) {
    const { nodes, weights } = gauss(weight, 51, { method });
    expect(nodes.map((x) => 0 - x).reverse()).toEqual(nodes);
    expect(weights.slice().reverse()).toEqual(weights);
    expect(nodes[25]).toBe(0);
  }
});

test("a million Legendre weights sum to 2, and sampled points match the oracle", () => {
  const { nodes, weights, method } = gauss("legendre", 1_000_000);
  expect(method).toBe("marching");
  expect(compensatedSum(weights)).toBeRelativelyClose(2, 1e-15);
  // From oracle.gaussPoints, which takes a minute for each.
  const samples = [
    [500000, 0.0000015707955413962836, 0.0000031415910827899833],
    [777777, 0.7660436017116332, 0.0000020193789729482344],
    [999999, 0.9999999999971084, 7.420753950655386e-12],
  ];
  for (const [i, node, weight] of samples) expect([nodes[i], weights[i]]).toBeRelativelyClose([node, weight], 1e-15);
});

test("every Chebyshev weight is π/n at n = 100,001", () => {
  const { weights } = gauss("chebyshev1", 100_001);
  const extremes = [weights.reduce((a, b) => Math.min(a, b)), weights.reduce((a, b) => Math.max(a, b))];
  expect(extremes).toBeRelativelyClose([Math.PI / 100_001, Math.PI / 100_001], 1e-15);
});

test.each(METHODS)("Gauss–Hermite by %s integrates a function that grows like e^(0.8x²)", (method) => {
  const integral = integrate((x) => Math.exp(0.8 * x * x - 20 / (x * x)), gauss("hermite", 256, { method }));
  expect(integral).toBeRelativelyClose("7.259087158081444e-2", 1e-13);
});

test("the true error of a random recurrence stays below the estimate", () => {
  const size = fc.double({ min: -12, max: 12, noNaN: true }).map((decades) => 10 ** decades);
  const row = fc.tuple(size, fc.constantFrom(-1, 0, 1), size);
  fc.assert(
    fc.property(
      fc.array(row, { minLength: 1, maxLength: 8 }),
      fc.constantFrom("newton", "bidiagonal"),
      (rows, method) => {
        const a = rows.map(([entry, sign], k) => (entry + k / 7) * sign);
        const weight = { type: "recurrence", a, b: rows.map((entries) => entries[2]), mass: 3 };
        const rule = gauss(weight, rows.length, { method });
        fc.pre(rule.accuracy.estimate < 1);
        expect(trueError(weight, rule)).toBeLessThanOrEqual(rule.accuracy.estimate);
      },
    ),
  );
});

test("the estimate allows for a peak that lies before the last polynomial", () => {
  const weight = { type: "jacobi", alpha: -0.999999995480653, beta: -0.8933459774343828 };
  const rule = gauss(weight, 28, { method: "bidiagonal" });
  expect(trueError(weight, rule)).toBeLessThanOrEqual(rule.accuracy.estimate);
});

test("scaling a recurrence by a power of two scales the nodes exactly, and keeps the weights", () => {
  const [a, b] = [
    [1, -2, 0.3, 5],
    [2, 0.1, 7],
  ];
  const plain = gauss({ type: "recurrence", a, b, mass: 1 }, 4);
  for (const scale of [2 ** -500, 2 ** 500]) {
    const rule = gauss({ type: "recurrence", a: a.map((x) => x * scale), b: b.map((x) => x * scale ** 2), mass: 1 }, 4);
    expect(rule.nodes).toEqual(plain.nodes.map((x) => x * scale));
    expect(rule.weights).toEqual(plain.weights);
  }
});

describe("nodes that agree to more than 16 digits", () => {
  const wilkinson = {
    type: "recurrence",
    a: Array.from({ length: 41 }, (_, k) => Math.abs(k - 20)),
    b: Array(40).fill(1),
    mass: 1,
  };

  test("get their own weights", () => {
    const rule = gauss({ type: "recurrence", a: [1, 1, 1], b: [3 * 2 ** -300, 2 ** -300], mass: 8 }, 3);
    expect([...rule.nodes, ...rule.weights]).toBeRelativelyClose([1, 1, 1, 3, 2, 3], 3e-16);
    expect(rule.accuracy.estimate).toBeLessThan(2e-15);
  });

  test("give the moments of Wilkinson's matrix", () => {
    const rule = gauss(wilkinson, 41);
    expect([0, 1, 2, 3].map((k) => integrate((x) => x ** k, rule))).toBeRelativelyClose([1, 20, 401, 8059], 1e-15);
  });

  test("do not displace a node beside them", () => {
    // The rows 0 and 1 alone have the eigenvalues 2⁻⁵² and 2 − 2⁻⁵², each with half the mass.
    const a = [1, 1, 1e-30, 1e-30, 3];
    const { nodes, weights } = gauss({ type: "recurrence", a, b: [1 - 2 ** -51, 1e-100, 1e-70, 1e-100], mass: 2 }, 5);
    expect(nodes).toBeRelativelyClose([1e-30 - 1e-35, 1e-30 + 1e-35, 2 ** -52, 2, 3], 1e-15);
    expect([weights[2], weights[3]]).toBeRelativelyClose([1, 1], 1e-15);
  });

  test("promise no digit of the weights by the method bidiagonal", () => {
    const rule = gauss(wilkinson, 41, { method: "bidiagonal" });
    expect(rule.accuracy.estimate).toBe(Infinity);
    expect(rule.weights.every(Number.isFinite)).toBe(true);
  });
});

test.each(["newton", "bidiagonal"])("by %s, a node 1e110 times smaller than its couplings is right", (method) => {
  const weight = {
    type: "recurrence",
    a: Array(10).fill(0),
    b: [1, 2, 1, 1e-70, 1e-100, 1e-20, 1e-70, 2, 1e-70],
    mass: 3,
  };
  const { nodes, weights } = gauss(weight, 10, { method });
  // From mpmath's eigsy at 1200 digits.
  expect([nodes[5], weights[5]]).toBeRelativelyClose(["7.071067811865475478e-111", "3e-70"], 2e-15);
});

test("coefficients may span the whole double range", () => {
  const weight = { type: "recurrence", a: [1e300, -3, 1e-200], b: [1e-300, 1e-320], mass: 1 };
  const rule = gauss(weight, 3);
  // The couplings are so weak that first-order perturbation theory is exact to the last digit.
  const logWeights = [-900 * Math.LN10, -900 * Math.LN10 + Math.log(1e-320) - Math.log(9), 0];
  expect([...rule.nodes]).toEqual([-3, 1e-200, 1e300]);
  expect(rule.logWeights).toBeRelativelyClose(logWeights, 1e-15);
  expect(rule.accuracy).toMatchObject({ measure: "relative", estimate: expect.closeTo(0, 14) });
  expect(() => gauss(weight, 3, { method: "bidiagonal" })).toThrowHra("NOT_APPLICABLE", "√b[0]");
});

test("a rule of no nodes is empty", () => {
  for (const method of METHODS) expect(gauss("hermite", 0, { method }).nodes).toHaveLength(0);
});

test("progress is reported", () => {
  const fractions = [];
  gauss("laguerre", 10_000, { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(fractions).toEqual([0, 0.4096, 0.8192]);
});

test.each([
  [{ type: "jacobi", alpha: -1, beta: 0 }, 3, {}, "INVALID_INPUT", /alpha is -1.*no finite integral/],
  [{ type: "hermite", mu: -0.5 }, 3, {}, "INVALID_INPUT", /mu is -0.5/],
  [{ type: "jacobi", alpha: 1 }, 3, {}, "INVALID_INPUT", /beta is undefined/],
  [{ type: "legendre", alpha: 1 }, 3, {}, "INVALID_INPUT", /no field "alpha"/],
  [null, 3, {}, "INVALID_INPUT", /weight is null/],
  ["legendre", 2.5, {}, "INVALID_INPUT", /n is 2.5.*integer/],
  ["legendre", 1, { rule: "lobatto" }, "INVALID_INPUT", /n is 1.*2 or more/],
  ["legendre", 3, { interval: [1, 1] }, "INVALID_INPUT", /interval\[1\]/],
  ["legendre", 3, { method: "golub" }, "INVALID_INPUT", /method is "golub"/],
  [{ type: "recurrence", a: [0, 0, 0], b: [1, -2], mass: 1 }, 3, {}, "INVALID_INPUT", /b\[1\] is -2.*positive/],
  [{ type: "recurrence", a: [0], b: [], mass: 1 }, 3, {}, "INVALID_INPUT", /needs at least 3 and 2/],
  [{ type: "recurrence", a: [0], b: [], mass: 1 }, 1, { method: "marching" }, "NOT_APPLICABLE", /newton/],
  ["hermite", 3, { rule: "lobatto" }, "NOT_APPLICABLE", /infinite end/],
  ["laguerre", 3, { interval: [0, 1] }, "NOT_APPLICABLE", /drop the option interval/],
  ["legendre", 3, { scaled: true }, "NOT_APPLICABLE", /drop the option scaled/],
  ["legendre", 1e12, {}, "TOO_LARGE", /limit/],
  ["legendre", 1e6, { method: "bidiagonal" }, "TOO_LARGE", /marching/],
  [{ type: "laguerre", alpha: 1e9 }, 3, {}, "TOO_LARGE", /alpha/],
])("%o with n = %d and %o is refused with %s", (weight, n, options, code, message) => {
  expect(() => gauss(weight, n, options)).toThrowHra(code, message);
});
