import "@hra/testing/vitest";
import { describe, expect, test } from "vitest";
import { gauss, integrate } from "../src/index.ts";

describe.each(["marching", "newton", "bidiagonal"])("by %s", (method) => {
  test("the Legendre–Lobatto and Legendre–Radau rules have their closed forms", () => {
    const lobatto = gauss("legendre", 5, { method, rule: "lobatto" });
    expect(lobatto.nodes).toBeRelativelyClose([-1, -Math.sqrt(3 / 7), 0, Math.sqrt(3 / 7), 1], 4e-16);
    expect(lobatto.weights).toBeRelativelyClose([1 / 10, 49 / 90, 32 / 45, 49 / 90, 1 / 10], 2e-15);
    const radau = gauss("legendre", 2, { method, rule: "radau-right" });
    expect([...radau.nodes, ...radau.weights]).toBeRelativelyClose([-1 / 3, 1, 1.5, 0.5], 1e-15);
    expect(gauss("legendre", 2, { method, rule: "lobatto" }).weights).toBeRelativelyClose([1, 1], 3e-16);
  });

  test.each([
    ["gauss", 13],
    ["radau-left", 12],
    ["radau-right", 12],
    ["lobatto", 11],
  ])("the %s rule of 7 nodes for (1 − x)²·x^0.5 on [0, 1] is exact to degree %i", (rule, degree) => {
    const found = gauss({ type: "jacobi", alpha: 2, beta: 0.5 }, 7, { method, rule, interval: [0, 1] });
    for (let k = 0; k <= degree; k++) {
      expect(integrate((x) => x ** k, found)).toBeRelativelyClose(2 / ((k + 1.5) * (k + 2.5) * (k + 3.5)), 1e-14);
    }
  });

  test("the Laguerre–Radau rule starts at 0 and gives the factorials", () => {
    const rule = gauss({ type: "laguerre", alpha: 2 }, 4, { method, rule: "radau-left" });
    expect(rule.nodes[0]).toBe(0);
    const moments = [0, 1, 6].map((k) => integrate((x) => x ** k, rule));
    expect(moments).toBeRelativelyClose([2, 6, 40320], 1e-14);
  });
});

test.each(["radau-left", "radau-right", "lobatto"])("the %s rule of a recurrence is that of its family", (rule) => {
  const chebyshev = { type: "recurrence", a: Array(31).fill(0), b: Array(30).fill(0.25), mass: Math.PI / 2 };
  const custom = gauss(chebyshev, 31, { rule, interval: [-1, 1] });
  const classical = gauss("chebyshev2", 31, { rule, method: "marching" });
  expect(custom.nodes).toBeRelativelyClose(classical.nodes, 3e-16);
  expect(custom.weights).toBeRelativelyClose(classical.weights, 2e-15);
  expect(custom.accuracy.estimate).toBeLessThan(1e-14);
  expect(() => gauss(chebyshev, 31, { rule })).toThrowHra("NOT_APPLICABLE", "set the option interval");
  expect(() => gauss(chebyshev, 31, { rule, interval: [-0.5, 0.5] })).toThrowHra("INVALID_INPUT", "among");
});

test("on [0, 1] the nodes next to 0 keep their relative accuracy", () => {
  const n = 100_000;
  const { nodes, accuracy } = gauss("chebyshev1", n, { interval: [0, 1] });
  expect(nodes[0]).toBeRelativelyClose(Math.sin(Math.PI / (4 * n)) ** 2, 1e-15);
  expect(accuracy.measure).toBe("relative");
});

test("a node that an interval moves onto 0 is not claimed to have relative accuracy", () => {
  const { nodes, accuracy } = gauss("chebyshev2", 2, { interval: [-1, 3] });
  expect(nodes).toBeNormwiseClose([0, 2], accuracy.estimate);
  expect(accuracy.measure).toBe("normwise");
});

test("scaled weights integrate f itself, where the plain ones have underflowed", () => {
  const hermite = gauss("hermite", 2001, { scaled: true });
  expect(gauss("hermite", 2001).weights[0]).toBe(0);
  expect(integrate((x) => 1 / Math.cosh(x), hermite)).toBeRelativelyClose(Math.PI, 1e-15);
  const laguerre = gauss({ type: "laguerre", alpha: 3 }, 1000, { scaled: true });
  expect(integrate((x) => x ** 3 * Math.exp(-x / 8), laguerre)).toBeRelativelyClose(6 * 8 ** 4, 1e-15);
  expect(() => gauss({ type: "hermite", mu: 1 }, 3, { scaled: true })).toThrowHra("NOT_APPLICABLE", "node 0");
});

test("integrate sums without cancellation, and names a node at which f fails", () => {
  expect(integrate((x) => x, { nodes: [1e20, 1, -1e20], weights: [1, 1, 1] })).toBe(1);
  expect(() => integrate((x) => 1 / x, gauss("legendre", 3))).toThrowHra("INVALID_INPUT", "f(0) is Infinity");
});
