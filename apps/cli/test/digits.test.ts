import "@hra/testing/vitest";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scientific, trusted } from "../src/output/digits.ts";

const relative = (estimate: number) => ({ measure: "relative", estimate }) as const;
const normwise = (estimate: number) => ({ measure: "normwise", estimate }) as const;

test("the last digit shown is off by at most one, wherever the truth lies within the estimate", () => {
  const doubles = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const property = fc.property(doubles(1, 10), doubles(2, 13), fc.constantFrom(-1, 1), (truth, decades, side) => {
    const estimate = 10 ** -decades;
    const value = truth * (1 + side * estimate);
    const text = trusted({ value }, relative(estimate), Math.log(value));
    const [figures, exponent] = text.replace(".", "").split("e");
    expect(Math.abs(Number(text) - truth)).toBeLessThanOrEqual(10 ** (Number(exponent) - figures.length + 1));
  });
  fc.assert(property, { numRuns: 2000 });
});

test("a number beyond the double range is written from its logarithm, with the digits that this keeps", () => {
  // 2^−5000 = 7.0798112610481728…e−1506
  const log = -5000 * Math.LN2;
  expect(trusted({ value: -0, log }, relative(1e-16), log)).toBe("-7.0798112610e-1506");
  expect(scientific({ value: Infinity, log: 400 * Math.LN10 - 1e-9 }, 3)).toBe("1.00e+400");
});

test("under a normwise estimate small numbers have fewer digits, and those within the error have none", () => {
  const show = (value: number) => trusted({ value }, normwise(4e-10), 0);
  expect([1, 1.23456789e-6, 1e-12].map(show)).toEqual(["1.00000000e+0", "1.23e-6", "0 ± 5e-10"]);
});

test("a number of which nothing is promised is marked, and an exact zero is bare", () => {
  expect(trusted({ value: 1234.5 }, relative(Infinity), 7)).toBe("1.23e+3 ?");
  expect(trusted({ value: 0 }, relative(1e-15), -Infinity)).toBe("0");
});

test("the two words of a high-precision number are added", () => {
  const pi = { value: Math.PI, low: 1.2246467991473532e-16 };
  expect(trusted(pi, relative(1e-26), Math.log(Math.PI))).toBe("3.141592653589793238462643e+0");
});
