import "@hra/testing/vitest";
import { Arithmetic, big, compare, exactProduct, exactSum, log2, shift, ZERO } from "@hra/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  compensatedDot,
  compensatedSum,
  dd,
  ddAdd,
  ddCompare,
  ddDivide,
  ddMultiply,
  ddParse,
  ddSqrt,
  ddSubtract,
  ddToString,
  givens,
  hypot,
  productError,
  quotientRemainder,
  sumError,
  wide,
  wideAdd,
  wideCompare,
  wideDivide,
  wideLog,
  wideMultiply,
  wideSqrt,
  wideSubtract,
  wideToNumber,
} from "../src/index.ts";

const U = 2 ** -53;
const exact = new Arithmetic(300);
const mantissa = fc
  .tuple(fc.double({ min: 1, max: 2, noNaN: true }), fc.constantFrom(-1, 1))
  .map(([m, sign]) => m * sign);
const doubleWithin = (octaves) =>
  fc.tuple(mantissa, fc.integer({ min: -octaves, max: octaves })).map(([m, k]) => m * 2 ** k);
const holds = (...parts) => fc.assert(fc.property(...parts), { numRuns: 300 });
const sumOf = (...terms) => terms.map((term) => big(term)).reduce(exactSum, ZERO);

describe("error-free transformations", () => {
  test("a sum and its error add up to the exact sum", () =>
    holds(
      doubleWithin(80),
      doubleWithin(80),
      (a, b) => compare(sumOf(a + b, sumError(a, b, a + b)), sumOf(a, b)) === 0,
    ));

  test("a product and its error add up to the exact product, even where the split would overflow", () =>
    holds(
      fc.oneof(
        doubleWithin(400),
        mantissa.map((m) => m * 2 ** 1010),
      ),
      doubleWithin(10),
      (a, b) => {
        expect(sumOf(a * b, productError(a, b, a * b))).toBeRelativelyClose(exactProduct(big(a), big(b)), 0);
      },
    ));

  test("a quotient and its remainder restore the dividend", () =>
    holds(doubleWithin(400), doubleWithin(400), (a, b) => {
      expect(sumOf(exactProduct(big(a / b), big(b)), quotientRemainder(a, b, a / b))).toBeRelativelyClose(a, 0);
    }));

  test("compensated sums and dot products survive a cancellation of 16 digits", () => {
    expect(compensatedSum([1e16, 1, -1e16, 0.5])).toBe(1.5);
    expect(compensatedDot([1 + 2 ** -30, -1], [1 - 2 ** -30, 1])).toBe(-(2 ** -60));
  });
});

describe("double-double", () => {
  const number = fc.tuple(doubleWithin(100), mantissa).map(([high, m]) => dd(high, (high * m * U) / 4));
  const valueOfPair = ({ high, low }) => sumOf(high, low);

  test.each([
    ["add", ddAdd, 3],
    ["sub", ddSubtract, 3],
    ["mul", ddMultiply, 7],
    ["div", ddDivide, 15],
  ])("%s keeps its documented bound", (name, operation, bound) =>
    holds(number, number, (a, b) => {
      expect(valueOfPair(operation(a, b))).toBeRelativelyClose(
        exact[name](valueOfPair(a), valueOfPair(b)),
        bound * U * U,
      );
    }),
  );

  test("the square root keeps its documented bound", () =>
    holds(
      number.filter(({ high }) => high > 0),
      (a) => {
        expect(valueOfPair(ddSqrt(a))).toBeRelativelyClose(exact.sqrt(valueOfPair(a)), 4 * U * U);
      },
    ));

  test("comparison sees the low word", () => {
    expect([dd(1, -1e-20), dd(1), dd(1, 1e-20)].map((a) => ddCompare(a, dd(1)))).toEqual([-1, 0, 1]);
  });

  test("decimal text is read and written to 32 digits", () => {
    const pi = "3.1415926535897932384626433832795";
    expect(valueOfPair(ddParse(pi))).toBeRelativelyClose(pi, U * U);
    holds(number, (a) => void expect(ddToString(a)).toBeRelativelyClose(valueOfPair(a), 1e-31));
    expect(() => ddParse("1,5")).toThrowHra("INVALID_INPUT", "1,5");
  });
});

describe("wide numbers", () => {
  const number = fc.tuple(mantissa, fc.integer({ min: -5000, max: 5000 })).map(([m, k]) => wide(m, k));
  const valueOfWide = (a) => shift(big(a.mantissa), a.exponent);

  test.each([
    ["add", wideAdd],
    ["sub", wideSubtract],
    ["mul", wideMultiply],
    ["div", wideDivide],
  ])("%s rounds once, far outside the double range", (name, operation) =>
    holds(number, number, (a, b) => {
      expect(valueOfWide(operation(a, b))).toBeRelativelyClose(exact[name](valueOfWide(a), valueOfWide(b)), U);
    }),
  );

  test("roots, logarithms and comparisons agree with arbitrary precision", () =>
    holds(number, number, (a, b) => {
      const square = wideMultiply(a, a);
      expect(valueOfWide(wideSqrt(square))).toBeRelativelyClose(exact.sqrt(valueOfWide(square)), U);
      expect(wideLog(a)).toBeCloseTo(log2(valueOfWide(a)) * Math.LN2, 11);
      expect(wideCompare(a, b)).toBe(compare(valueOfWide(a), valueOfWide(b)));
    }));

  test("rounding to a double underflows gradually, and overflows to Infinity", () => {
    const rounded = [wide(3, -1074), wide(1, -3000), wide(-1, 1024), wide(5e-324)].map(wideToNumber);
    expect(rounded).toEqual([3 * Number.MIN_VALUE, 0, -Infinity, 5e-324]);
  });
});

describe("rotations", () => {
  test("hypot and givens neither overflow nor underflow", () =>
    holds(doubleWithin(1000), doubleWithin(1000), (x, y) => {
      const length = exact.sqrt(exact.dot([big(x), big(y)], [big(x), big(y)]));
      const { c, s, r } = givens(x, y);
      expect([hypot(x, y), Math.abs(r)]).toBeRelativelyClose([length, length], 4 * U);
      expect([c, s]).toBeNormwiseClose([exact.div(big(x), big(r)), exact.div(big(y), big(r))], 4 * U);
    }));

  test("a rotation of subnormal numbers is still orthogonal", () => {
    const { c, s } = givens(5e-324, 5e-324);
    expect([c, s]).toBeRelativelyClose([Math.SQRT1_2, Math.SQRT1_2], 4 * U);
  });
});
