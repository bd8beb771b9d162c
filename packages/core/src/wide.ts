import { exponentOf, timesPowerOfTwo } from "./floating-point.ts";

/** The number `mantissa · 2^exponent`: a double's 53 bits, without its overflow and underflow. */
export interface Wide {
  /** 0, or of size in [1, 2). */
  readonly mantissa: number;
  /** An integer; 0 where the mantissa is 0. */
  readonly exponent: number;
}

/** The wide number x·2^exponent, for finite x and an integer exponent. Exact. */
export function wide(x: number, exponent = 0): Wide {
  const own = exponentOf(x);
  return { mantissa: timesPowerOfTwo(x, -own), exponent: x === 0 ? 0 : exponent + own };
}

/** a + b, rounded once. */
export function wideAdd(a: Wide, b: Wide): Wide {
  if (a.mantissa === 0) return b;
  if (b.mantissa === 0) return a;
  const top = Math.max(a.exponent, b.exponent);
  return wide(timesPowerOfTwo(a.mantissa, a.exponent - top) + timesPowerOfTwo(b.mantissa, b.exponent - top), top);
}

/** a − b, rounded once. */
export function wideSubtract(a: Wide, b: Wide): Wide {
  return wideAdd(a, { mantissa: -b.mantissa, exponent: b.exponent });
}

/** a·b, rounded once. */
export function wideMultiply(a: Wide, b: Wide): Wide {
  return wide(a.mantissa * b.mantissa, a.exponent + b.exponent);
}

/** a / b for b ≠ 0, rounded once. */
export function wideDivide(a: Wide, b: Wide): Wide {
  return wide(a.mantissa / b.mantissa, a.exponent - b.exponent);
}

/** √a for a ≥ 0, rounded once. */
export function wideSqrt(a: Wide): Wide {
  const half = Math.floor(a.exponent / 2);
  return wide(Math.sqrt(a.exponent === 2 * half ? a.mantissa : 2 * a.mantissa), half);
}

/** −1, 0 or 1 as a is below, equal to or above b. Exact. */
export function wideCompare(a: Wide, b: Wide): number {
  return Math.sign(wideSubtract(a, b).mantissa) + 0;
}

/** The nearest double: subnormal, 0 or ±Infinity outside the normal range. */
export function wideToNumber(a: Wide): number {
  return timesPowerOfTwo(a.mantissa, a.exponent);
}

// ln 2 in two parts; the first has 32 bits, so that its product with an exponent is exact.
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;

/** The natural logarithm of |a|, to about a unit in the last place; −Infinity for 0. */
export function wideLog(a: Wide): number {
  const size = Math.abs(a.mantissa);
  if (a.exponent === -1) return Math.log(size / 2); // just below 1, the two terms below would cancel
  return a.exponent * LN2_HIGH + (Math.log(size) + a.exponent * LN2_LOW);
}
