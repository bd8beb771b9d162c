import { type Extended, extended } from "@hra/core/internal";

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
