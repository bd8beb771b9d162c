import { type DoubleDouble, ddAdd, ddCompare, ddDivide, ddMultiply, ddSqrt } from "./double-double.ts";
import { exponentOf, isNormal, timesPowerOfTwo } from "./floating-point.ts";
import { type Wide, wide } from "./wide.ts";

/** The number (high + low)·2^exponent: the 32 digits of a double-double, with the range of a wide number. */
export interface Extended extends DoubleDouble {
  readonly exponent: number;
}

/** A number within this many bits of 1 has the exponent 0, so that most arithmetic is that of double-doubles. */
const PLAIN_BITS = 390;

/** Whether products and quotients of two such numbers, and their rounding errors, are safely in range. */
export function isModerate(x: number): boolean {
  return Math.abs(x) > 1e-120 && Math.abs(x) < 1e120;
}

function rescaled({ high, low }: DoubleDouble, by: number, exponent: number): Extended {
  return { high: timesPowerOfTwo(high, by), low: timesPowerOfTwo(low, by), exponent };
}

function inRange(a: DoubleDouble, exponent: number): Extended {
  if (exponent === 0 && isModerate(a.high)) return { high: a.high, low: a.low, exponent };
  const own = exponentOf(a.high);
  if (a.high === 0 || Math.abs(exponent + own) < PLAIN_BITS) return rescaled(a, exponent, 0);
  return rescaled(a, -own, exponent + own);
}

/** (high + low)·2^exponent, exactly, where `high` is high + low rounded. */
export function extended(high: number, exponent = 0, low = 0): Extended {
  return inRange({ high, low }, exponent);
}

/** a, rounded to 53 bits. */
export function extToWide(a: Extended): Wide {
  return wide(a.high, a.exponent);
}

/** What rounding a to a double leaves over; 0 outside the normal range, where that double is no high word. */
export function extLowWord({ high, low, exponent }: Extended): number {
  return isNormal(timesPowerOfTwo(high, exponent)) ? timesPowerOfTwo(low, exponent) : 0;
}

/** log₂|a|; −Infinity for 0. */
export function extLog2(a: Extended): number {
  return Math.log2(Math.abs(a.high)) + a.exponent;
}

/** −a. */
export function extNegate(a: Extended): Extended {
  return { high: -a.high, low: -a.low, exponent: a.exponent };
}

/** a + b, with relative error at most 3·2⁻¹⁰⁶. */
export function extAdd(a: Extended, b: Extended): Extended {
  if (a.exponent === b.exponent) return inRange(ddAdd(a, b), a.exponent);
  if (a.high === 0 || b.high === 0) return a.high === 0 ? b : a;
  const [top, other] = a.exponent > b.exponent ? [a, b] : [b, a];
  return inRange(ddAdd(top, rescaled(other, other.exponent - top.exponent, 0)), top.exponent);
}

/** a − b, with relative error at most 3·2⁻¹⁰⁶. */
export function extSubtract(a: Extended, b: Extended): Extended {
  return extAdd(a, extNegate(b));
}

/** a·b, with relative error at most 7·2⁻¹⁰⁶; exact for two doubles. */
export function extMultiply(a: Extended, b: Extended): Extended {
  return inRange(ddMultiply(a, b), a.exponent + b.exponent);
}

/** a / b for b ≠ 0, with relative error at most 15·2⁻¹⁰⁶. */
export function extDivide(a: Extended, b: Extended): Extended {
  return inRange(ddDivide(a, b), a.exponent - b.exponent);
}

/** a^k for an integer k ≥ 0, by repeated squaring; 0⁰ is 1. */
export function extPower(a: Extended, k: number): Extended {
  let [result, square] = [extended(1), a];
  for (let rest = k; rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) result = extMultiply(result, square);
    square = extMultiply(square, square);
  }
  return result;
}

/** √a for a ≥ 0, with relative error at most 4·2⁻¹⁰⁶. */
export function extSqrt(a: Extended): Extended {
  const half = Math.floor(a.exponent / 2);
  return inRange(ddSqrt(a.exponent === 2 * half ? a : rescaled(a, 1, 0)), half);
}

/** factor·|a|, to 53 bits. */
export function extSizeTimes(a: Extended, factor: number): Extended {
  return extended(factor * Math.abs(a.high), a.exponent);
}

/** −1, 0 or 1 as a is below, equal to or above b. */
export function extCompare(a: Extended, b: Extended): number {
  const isAligned = a.exponent === b.exponent || a.high === 0;
  return ddCompare(a, isAligned ? b : rescaled(b, b.exponent - a.exponent, 0));
}
