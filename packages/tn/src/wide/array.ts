import { type Wide, wide } from "@hra/core";
import { timesPowerOfTwo } from "@hra/core/internal";
import { Register } from "./register.ts";

const NONE: Float64Array = /* @__PURE__ */ new Float64Array(0);

/**
 * Numbers of any range. One that fits a double is stored as that double. Any other leaves a NaN in its place, so a loop
 * may run on the doubles alone for as long as it checks its results.
 */
export class WideArray {
  readonly doubles: Float64Array;
  /** The mantissa and the exponent behind each NaN; empty until one is needed. */
  private pairs = NONE;

  /** An array on `doubles`, which it keeps without copying. */
  constructor(doubles: Float64Array) {
    this.doubles = doubles;
  }

  static filled(length: number, value: number): WideArray {
    const doubles = new Float64Array(length);
    return new WideArray(value === 0 ? doubles : doubles.fill(value));
  }

  /** The numbers times 2^exponent, as plain doubles where they fit. */
  static scaled(numbers: Float64Array, exponent: number): WideArray {
    const [array, entry] = [WideArray.filled(numbers.length, 0), new Register()];
    for (let i = 0; i < numbers.length; i++) entry.set(numbers[i], exponent).store(array, i);
    return array;
  }

  get length(): number {
    return this.doubles.length;
  }

  isZero(i: number): boolean {
    return this.doubles[i] === 0;
  }

  set(i: number, mantissa: number, exponent = 0): void {
    if (exponent === 0 || mantissa === 0) {
      this.doubles[i] = mantissa;
      return;
    }
    if (this.pairs === NONE) this.pairs = new Float64Array(2 * this.length);
    this.doubles[i] = Number.NaN;
    this.pairs[2 * i] = mantissa;
    this.pairs[2 * i + 1] = exponent;
  }

  copy(i: number, source: WideArray, k: number): void {
    this.set(i, source.mantissaAt(k), source.exponentAt(k));
  }

  mantissaAt(i: number): number {
    return Number.isNaN(this.doubles[i]) ? this.pairs[2 * i] : this.doubles[i];
  }

  exponentAt(i: number): number {
    return Number.isNaN(this.doubles[i]) ? this.pairs[2 * i + 1] : 0;
  }

  wideAt(i: number): Wide {
    return wide(this.mantissaAt(i), this.exponentAt(i));
  }

  /** Entry i times 2^shift, rounded to a double. */
  numberAt(i: number, shift = 0): number {
    const exponent = this.exponentAt(i) + shift;
    return exponent === 0 ? this.mantissaAt(i) : timesPowerOfTwo(this.mantissaAt(i), exponent);
  }

  /** The binary exponent of the largest entry; 0 if all are zero. */
  topExponent(): number {
    let top = -Infinity;
    for (let i = 0; i < this.length; i++) if (!this.isZero(i)) top = Math.max(top, this.wideAt(i).exponent);
    return top === -Infinity ? 0 : top;
  }

  /** The entries times 2^shift, rounded to doubles. */
  toNumbers(shift = 0): Float64Array {
    const numbers = new Float64Array(this.length);
    for (let i = 0; i < numbers.length; i++) numbers[i] = this.numberAt(i, shift);
    return numbers;
  }

  toWides(): Wide[] {
    return Array.from(this.doubles, (_, i) => this.wideAt(i));
  }

  /** The absolute values, as a copy. */
  magnitudes(): WideArray {
    const sizes = WideArray.filled(this.length, 0);
    for (let i = 0; i < this.length; i++) sizes.set(i, Math.abs(this.mantissaAt(i)), this.exponentAt(i));
    return sizes;
  }

  /** A copy, cut or padded with zeros to `length`. */
  clone(length: number = this.length): WideArray {
    const clone = WideArray.filled(length, 0);
    for (let i = 0; i < Math.min(length, this.length); i++) clone.copy(i, this, i);
    return clone;
  }
}
