import { svd } from "@hra/linalg";
import "@hra/testing/vitest";
import { describe, expect, it } from "vitest";

const n = 400;
const ones = { type: "bidiagonal", diag: new Array(n).fill(1), lower: new Array(n - 1).fill(1) } as const;
const truth = Array.from({ length: n }, (_, i) => 2 * Math.sin(((2 * (n - i) - 1) * Math.PI) / (4 * n + 2)));

describe("svd of a bidiagonal matrix", () => {
  it("takes bisection for a few values, dqds for another precision, and otherwise aggressive deflation", () => {
    expect(svd(ones, { smallest: 2 }).method).toBe("bisection");
    expect(svd(ones, { smallest: 2, precision: "high" }).method).toBe("dqds");
    expect(svd(ones, { smallest: 100 }).method).toBe("aggressive-deflation");
    expect(svd(ones).method).toBe("aggressive-deflation");
  });

  it.each(["bisection", "aggressive-deflation", "dqds"] as const)("certifies either end by %s", (method) => {
    for (const [end, part] of [
      [{ smallest: 3 }, truth.slice(-3)],
      [{ largest: 3 }, truth.slice(0, 3)],
    ] as const) {
      const result = svd(ones, { method, certify: true, ...end });
      expect(result.method).toBe(method);
      expect(result.values).toBeRelativelyClose(part, 1e-14);
      expect(part.every((value, i) => result.lower[i] < value && value < result.upper[i])).toBe(true);
    }
  });

  it.each(["high", "mixed"] as const)("certifies as narrowly in %s precision", (precision) => {
    const { lower, upper } = svd(ones, { precision, certify: true });
    expect(truth.every((value, i) => lower[i] < value && value < upper[i])).toBe(true);
    expect(upper).toBeRelativelyClose(lower, 10 * n * Number.EPSILON);
  });

  it.each([{ method: "dqds" }, { certify: true }, { precision: "mixed", vectors: true }] as const)(
    "refuses order 400,000 with %j before it computes anything",
    (options) => {
      const [diag, upper] = [400_000, 399_999].map((length) => new Float64Array(length).fill(1));
      expect(() => svd({ type: "bidiagonal", diag, upper }, options)).toThrowHra("TOO_LARGE", "limit");
    },
  );

  it("refuses a precision that the named method does not have", () => {
    expect(() => svd(ones, { method: "aggressive-deflation", precision: "high" })).toThrowHra("NOT_APPLICABLE", "dqds");
  });
});
