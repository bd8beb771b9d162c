import { type DoubleDouble, ddAdd, ddCompare, ddDivide, ddMultiply, type Wide, wide } from "@hra/core";
import { exponentOf, timesPowerOfTwo } from "@hra/core/internal";

/** The number (high + low)·2^exponent: 32 digits, with neither overflow nor underflow. */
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

/** factor·|a|, to 53 bits. */
export function sizeTimes(a: Extended, factor: number): Extended {
  return extended(factor * Math.abs(a.high), a.exponent);
}

/** −1, 0 or 1 as a is below, equal to or above b. */
export function compare(a: Extended, b: Extended): number {
  return a.exponent === b.exponent ? ddCompare(a, b) : Math.sign(subtract(a, b).high);
}

/** A vector of extended numbers, zero at first. */
export class ExtendedVector {
  readonly length: number;
  readonly high: Float64Array;
  readonly low: Float64Array;
  readonly exponent: Float64Array;

  constructor(length: number) {
    const words = new Float64Array(3 * length);
    this.length = length;
    this.high = words.subarray(0, length);
    this.low = words.subarray(length, 2 * length);
    this.exponent = words.subarray(2 * length);
  }

  static from(x: Float64Array): ExtendedVector {
    const vector = new ExtendedVector(x.length);
    for (let i = 0; i < x.length; i++) vector.set(i, extended(x[i]));
    return vector;
  }

  get(i: number): Extended {
    return { high: this.high[i], low: this.low[i], exponent: this.exponent[i] };
  }

  set(i: number, { high, low, exponent }: Extended): void {
    this.high[i] = high;
    this.low[i] = low;
    this.exponent[i] = exponent;
  }
}
