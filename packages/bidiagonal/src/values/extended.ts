import { type DoubleDouble, ddCompare, ddSqrt, type Wide, wide } from "@hra/core";
import { exponentOf, orderedSumError, scaledProductError, timesPowerOfTwo } from "@hra/core/internal";
import type { Words } from "./qd-array.ts";

/**
 * The nonnegative number (high + low)·2^exponent: a double-double that neither overflows nor underflows. The exponent
 * is a multiple of 256 and 1 ≤ high < 2²⁵⁶, so that most operations have nothing to rescale. Zero has exponent −∞.
 */
export interface Extended extends DoubleDouble {
  readonly exponent: number;
}

const STEP = 256;
const BASE = 1.157920892373162e77; // 2²⁵⁶

/** The number (high + low)·2^exponent, for high ≥ 0 and any integer exponent. */
export function extended(high: number, exponent = 0, low = 0): Extended {
  if (high === 0) return { high: 0, low: 0, exponent: -Infinity };
  const own = STEP * Math.floor((exponentOf(high) + exponent) / STEP);
  return { high: timesPowerOfTwo(high, exponent - own), low: timesPowerOfTwo(low, exponent - own), exponent: own };
}

/** x², exactly. */
export function square({ mantissa, exponent }: Wide): Extended {
  const high = mantissa * mantissa;
  return extended(high, 2 * exponent, scaledProductError(mantissa, mantissa, high));
}

export function root(a: Extended): Extended {
  const { high, low } = ddSqrt(a);
  return extended(high, a.exponent / 2, low);
}

/** −1, 0 or 1 as a is below, equal to or above b. */
export function compare(a: Extended, b: Extended): number {
  return a.exponent === b.exponent ? ddCompare(a, b) : Math.sign(a.exponent - b.exponent);
}

/** The high word of a. */
export function toWide(a: Extended): Wide {
  return wide(a.high, a.exponent);
}

/** The factor that brings a number to an exponent no less than its own; 0 where it could not matter in a sum. */
export function alignment(own: number, exponent: number): number {
  if (own === exponent) return 1;
  return own === exponent - STEP ? 1 / BASE : 0;
}

/** Extended numbers, stored so that a loop over them allocates nothing. */
export class ExtendedArray {
  readonly high: Float64Array;
  readonly low: Float64Array;
  readonly exponent: Float64Array;

  constructor(length: number, entry: (k: number) => Extended) {
    this.high = new Float64Array(length);
    this.low = new Float64Array(length);
    this.exponent = new Float64Array(length);
    for (let k = 0; k < length; k++) {
      ({ high: this.high[k], low: this.low[k], exponent: this.exponent[k] } = entry(k));
    }
  }

  get(k: number): Extended {
    return { high: this.high[k], low: this.low[k], exponent: this.exponent[k] };
  }

  /** Stores a value, its small error, and an exponent that is a multiple of 256. */
  set(k: number, value: number, error: number, exponent: number): void {
    let high = value + error;
    let low = orderedSumError(value, error, high);
    for (; high >= BASE; exponent += STEP) {
      high /= BASE;
      low /= BASE;
    }
    for (; high < 1 && high > 0; exponent -= STEP) {
      high *= BASE;
      low *= BASE;
    }
    this.high[k] = high;
    this.low[k] = low;
    this.exponent[k] = exponent;
  }

  /** ⌊log₂⌋ of the largest entry from `start` to `end` − 1. */
  largestMagnitude(start: number, end: number): number {
    const { high, exponent } = this;
    let at = start;
    for (let k = start + 1; k < end; k++) {
      if (exponent[k] > exponent[at] || (exponent[k] === exponent[at] && high[k] > high[at])) at = k;
    }
    return exponent[at] + exponentOf(high[at]);
  }

  reverse(start: number, end: number): void {
    for (const part of [this.high, this.low, this.exponent]) part.subarray(start, end).reverse();
  }

  /** The entries from `start` to `end` − 1 over 2^exponent, as plain words. */
  scaled(start: number, end: number, exponent: number): Words {
    const scale = (words: Float64Array): Float64Array =>
      words.subarray(start, end).map((word, i) => timesPowerOfTwo(word, this.exponent[start + i] - exponent));
    return { high: scale(this.high), low: scale(this.low) };
  }
}
