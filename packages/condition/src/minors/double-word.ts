import { sumError, wide } from "@hra/core";
import { exponentOf, orderedSumError, scaledProductError, timesPowerOfTwo } from "@hra/core/internal";
import type { Arithmetic, List } from "./arithmetic.ts";

/**
 * `(high + low) · 2^exponent`: a double-double with the separate exponent of Higham (1986), §6. Unlike the `Extended`
 * of @hra/core it is seldom rescaled far outside the double range, where long minors live; that is several times faster.
 */
interface DoubleWord {
  readonly high: number;
  readonly low: number;
  readonly exponent: number;
}

/** The exponent changes only once the size of `high` leaves this range, so most operands need no aligning. */
const LEAST = 1e-100;
const LARGEST = 1e100;
/** 2⁻⁸⁴: a rounding error of 2⁻¹⁰⁴, times 2⁵⁰ / 2³⁰. */
const DISTURBANCE = 5.169878828456423e-26;

const ONE: DoubleWord = { high: 1, low: 0, exponent: 0 };

function inRange(high: number, low: number, exponent: number): DoubleWord {
  const size = Math.abs(high);
  if ((size > LEAST && size < LARGEST) || size === 0) return { high, low, exponent };
  const own = exponentOf(high);
  return { high: timesPowerOfTwo(high, -own), low: timesPowerOfTwo(low, -own), exponent: exponent + own };
}

function add(x: DoubleWord, y: DoubleWord): DoubleWord {
  if (x.high === 0) return y;
  if (y.high === 0) return x;
  if (x.exponent < y.exponent) return add(y, x);
  const factor = x.exponent === y.exponent ? 1 : timesPowerOfTwo(1, y.exponent - x.exponent);
  const sum = x.high + y.high * factor;
  const rest = sumError(x.high, y.high * factor, sum) + x.low + y.low * factor;
  const high = sum + rest;
  return inRange(high, sumError(sum, rest, high), x.exponent);
}

function multiply(x: DoubleWord, y: DoubleWord): DoubleWord {
  // Half of all factors are carries or generators that the type of matrix fixes at 0 or 1.
  if (x === ONE || y.high === 0) return y;
  if (y === ONE || x.high === 0) return x;
  const product = x.high * y.high;
  const rest = scaledProductError(x.high, y.high, product) + (x.high * y.low + x.low * y.high);
  const high = product + rest;
  return inRange(high, orderedSumError(product, rest, high), x.exponent + y.exponent);
}

function negate({ high, low, exponent }: DoubleWord): DoubleWord {
  return { high: -high, low: -low, exponent };
}

function list(length: number): List<DoubleWord> {
  const words = new Float64Array(3 * length);
  return {
    get: (index) => ({ high: words[3 * index], low: words[3 * index + 1], exponent: words[3 * index + 2] }),
    set(index, { high, low, exponent }) {
      words[3 * index] = high;
      words[3 * index + 1] = low;
      words[3 * index + 2] = exponent;
    },
  };
}

/** About 31 digits, in hardware doubles. */
export const doubleWords: Arithmetic<DoubleWord> = {
  of: (x) => (x === 1 ? ONE : inRange(x, 0, 0)),
  add,
  multiply,
  negate,
  disturb: ({ high, low, exponent }, amount) => ({ high, low: low + high * amount * DISTURBANCE, exponent }),
  abs: (x) => (x.high < 0 ? negate(x) : x),
  round: ({ high, exponent }) => wide(high, exponent),
  list,
};
