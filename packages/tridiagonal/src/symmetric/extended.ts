import { type DoubleDouble, ddAdd, ddDivide, ddMultiply, ddSqrt, type Wide, wide } from "@hra/core";
import { exponentOf, timesPowerOfTwo } from "@hra/core/internal";

/** The number (high + low)·2^exponent: 32 digits, with neither overflow nor underflow. */
export interface Extended extends DoubleDouble {
  readonly exponent: number;
}

// Most numbers keep the exponent 0 and cost no more than a double-double: `high` is rescaled only outside this range.
const SMALL = 1e-60;
const LARGE = 1e60;

function rescaled({ high, low }: DoubleDouble, by: number, exponent: number): Extended {
  return { high: timesPowerOfTwo(high, by), low: timesPowerOfTwo(low, by), exponent };
}

function inRange(a: DoubleDouble, exponent: number): Extended {
  const size = Math.abs(a.high);
  if (size > SMALL && size < LARGE) return { high: a.high, low: a.low, exponent };
  const own = exponentOf(size);
  return rescaled(a, -own, size === 0 ? 0 : exponent + own);
}

/** x·2^exponent, exactly. */
export function extended(x: number, exponent = 0): Extended {
  return inRange({ high: x, low: 0 }, exponent);
}

/** a, rounded to 53 bits. */
export function toWide(a: Extended): Wide {
  return wide(a.high, a.exponent);
}

/** log₂|a|; −Infinity for 0. */
export function log2(a: Extended): number {
  return Math.log2(Math.abs(a.high)) + a.exponent;
}

/** a + b, with relative error at most 3·2⁻¹⁰⁶. */
export function add(a: Extended, b: Extended): Extended {
  if (a.exponent === b.exponent) return inRange(ddAdd(a, b), a.exponent);
  if (a.high === 0 || b.high === 0) return a.high === 0 ? b : a;
  const [top, other] = a.exponent > b.exponent ? [a, b] : [b, a];
  return inRange(ddAdd(top, rescaled(other, other.exponent - top.exponent, 0)), top.exponent);
}

/** a − b, with relative error at most 3·2⁻¹⁰⁶. */
export function subtract(a: Extended, b: Extended): Extended {
  return add(a, { high: -b.high, low: -b.low, exponent: b.exponent });
}

/** a·b, with relative error at most 7·2⁻¹⁰⁶; exact for two doubles. */
export function multiply(a: Extended, b: Extended): Extended {
  return inRange(ddMultiply(a, b), a.exponent + b.exponent);
}

/** a / b for b ≠ 0, with relative error at most 15·2⁻¹⁰⁶. */
export function divide(a: Extended, b: Extended): Extended {
  return inRange(ddDivide(a, b), a.exponent - b.exponent);
}

/** √a for a ≥ 0. */
export function squareRoot(a: Extended): Extended {
  const half = Math.floor(a.exponent / 2);
  return inRange(ddSqrt(rescaled(a, a.exponent - 2 * half, 0)), half);
}

/** factor·|a|, to 53 bits. */
export function sizeTimes(a: Extended, factor: number): Extended {
  return extended(factor * Math.abs(a.high), a.exponent);
}

/** −1, 0 or 1 as a is below, equal to or above b. */
export function compare(a: Extended, b: Extended): number {
  return Math.sign(subtract(a, b).high);
}
