import { type DoubleDouble, ddAdd, ddCompare, ddDivide, ddMultiply, ddSqrt, type Wide, wide } from "@hra/core";
import { exponentOf, timesPowerOfTwo } from "@hra/core/internal";

/**
 * The nonnegative number (high + low)·2^exponent: a double-double that neither overflows nor underflows. The exponent
 * is a multiple of 256 and 1 ≤ high < 2²⁵⁶, so that most operations have nothing to rescale. Zero has exponent −∞.
 */
export interface Extended extends DoubleDouble {
  readonly exponent: number;
}

const STEP = 256;
const BASE = 1.157920892373162e77; // 2²⁵⁶

export const ZERO: Extended = { high: 0, low: 0, exponent: -Infinity };

/** The number |high + low|·2^exponent, for any integer exponent. */
export function extended(high: number, exponent = 0, low = 0): Extended {
  if (high === 0) return ZERO;
  const own = STEP * Math.floor((exponentOf(high) + exponent) / STEP);
  return {
    high: timesPowerOfTwo(Math.abs(high), exponent - own),
    low: timesPowerOfTwo(Math.sign(high) * low, exponent - own),
    exponent: own,
  };
}

function normalized({ high, low }: DoubleDouble, exponent: number): Extended {
  if (high >= BASE) return { high: high / BASE, low: low / BASE, exponent: exponent + STEP };
  if (high < 1) return { high: high * BASE, low: low * BASE, exponent: exponent - STEP };
  return { high, low, exponent };
}

export function plus(a: Extended, b: Extended): Extended {
  if (a.exponent < b.exponent) return plus(b, a);
  if (b.high === 0 || a.exponent - b.exponent > STEP) return a;
  return normalized(ddAdd(a, a.exponent === b.exponent ? b : { high: b.high / BASE, low: b.low / BASE }), a.exponent);
}

export function times(a: Extended, b: Extended): Extended {
  return normalized(ddMultiply(a, b), a.exponent + b.exponent);
}

/** a / b, for b > 0. */
export function over(a: Extended, b: Extended): Extended {
  return normalized(ddDivide(a, b), a.exponent - b.exponent);
}

export function square(a: Extended): Extended {
  return times(a, a);
}

export function root(a: Extended): Extended {
  const { high, low } = ddSqrt(a);
  return extended(high, a.exponent / 2, low);
}

/** −1, 0 or 1 as a is below, equal to or above b. */
export function compare(a: Extended, b: Extended): number {
  return a.exponent === b.exponent ? ddCompare(a, b) : Math.sign(a.exponent - b.exponent);
}

/** ⌊log₂ a⌋; −∞ for 0. */
export function magnitude(a: Extended): number {
  return a.exponent + exponentOf(a.high);
}

/** The high word of a. */
export function toWide(a: Extended): Wide {
  return wide(a.high, a.exponent);
}
