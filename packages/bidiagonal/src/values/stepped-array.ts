import { type Extended, exponentOf, extended, orderedSumError, timesPowerOfTwo } from "@hra/core/internal";
import type { Words } from "./qd-array.ts";

const STEP = 256;
const BASE = 1.157920892373162e77; // 2²⁵⁶

/** The factor that brings a number to an exponent no less than its own; 0 where it could not matter in a sum. */
export function alignment(own: number, exponent: number): number {
  if (own === exponent) return 1;
  return own === exponent - STEP ? 1 / BASE : 0;
}

/**
 * Nonnegative extended numbers, stored so that a sweep allocates nothing and seldom rescales: each exponent is a multiple
 * of 256, and 1 ≤ high < 2²⁵⁶. Zero has the exponent −∞.
 */
export class SteppedArray {
  readonly high: Float64Array;
  readonly low: Float64Array;
  readonly exponent: Float64Array;

  constructor(length: number, entry: (k: number) => Extended) {
    this.high = new Float64Array(length);
    this.low = new Float64Array(length);
    this.exponent = new Float64Array(length);
    for (let k = 0; k < length; k++) {
      const { high, low, exponent } = entry(k);
      const stepped = high === 0 ? -Infinity : STEP * Math.floor((exponentOf(high) + exponent) / STEP);
      this.high[k] = timesPowerOfTwo(high, exponent - stepped);
      this.low[k] = timesPowerOfTwo(low, exponent - stepped);
      this.exponent[k] = stepped;
    }
  }

  get(k: number): Extended {
    return extended(this.high[k], this.exponent[k], this.low[k]);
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
