import { type Wide, wide, wideAdd, wideDivide, wideMultiply, wideToNumber } from "@hra/core";
import { timesPowerOfTwo } from "@hra/core/internal";
import type { WideArray } from "./array.ts";

/** A result between these two has lost nothing to underflow or overflow, in itself or in a term of its sum. */
export const TINY = 1e-290;
export const HUGE = 1e290;
/** Numbers with a binary exponent up to this size are held as plain doubles. */
const PLAIN_EXPONENT = 960;

export function isSafe(x: number): boolean {
  const size = Math.abs(x);
  return size > TINY && size < HUGE;
}

/**
 * An accumulator that rounds as a double does, but neither overflows nor underflows, as in
 * `r.load(a, i).over(3).store(a, i)`. An operation is that of doubles and a range check; only where the check fails does
 * it touch the exponent. Unlike that of a `Wide`, its mantissa may have any size.
 */
export class Register {
  /** Not an integer at first, so that the engine lays the field out for doubles. */
  mantissa = 0.5;
  exponent = 0;

  set(mantissa: number, exponent = 0): this {
    this.mantissa = mantissa;
    this.exponent = exponent;
    return this;
  }

  times(mantissa: number, exponent = 0): this {
    const product = this.mantissa * mantissa;
    return isSafe(product)
      ? this.set(product, this.exponent + exponent)
      : this.widely(wideMultiply, mantissa, exponent);
  }

  over(mantissa: number, exponent = 0): this {
    const quotient = this.mantissa / mantissa;
    return isSafe(quotient)
      ? this.set(quotient, this.exponent - exponent)
      : this.widely(wideDivide, mantissa, exponent);
  }

  plus(mantissa: number, exponent = 0): this {
    const shift = exponent - this.exponent;
    const sum = this.mantissa + (shift === 0 ? mantissa : timesPowerOfTwo(mantissa, shift));
    return isSafe(sum) ? this.set(sum, this.exponent) : this.widely(wideAdd, mantissa, exponent);
  }

  /** Replaces x by √(1 + x²). */
  hypotWithOne(): this {
    const x = this.toNumber();
    return x > 1e100 ? this : this.set(Math.sqrt(1 + x * x));
  }

  load(array: WideArray, i: number): this {
    return this.set(array.mantissaAt(i), array.exponentAt(i));
  }

  timesAt(array: WideArray, i: number): this {
    return this.times(array.mantissaAt(i), array.exponentAt(i));
  }

  overAt(array: WideArray, i: number): this {
    return this.over(array.mantissaAt(i), array.exponentAt(i));
  }

  plusAt(array: WideArray, i: number): this {
    return this.plus(array.mantissaAt(i), array.exponentAt(i));
  }

  copy(other: Wide): this {
    return this.set(other.mantissa, other.exponent);
  }

  timesBy(other: Wide): this {
    return this.times(other.mantissa, other.exponent);
  }

  overBy(other: Wide): this {
    return this.over(other.mantissa, other.exponent);
  }

  store(array: WideArray, i: number): this {
    if (this.exponent !== 0) this.dropExponent();
    array.set(i, this.mantissa, this.exponent);
    return this;
  }

  toWide(): Wide {
    return wide(this.mantissa, this.exponent);
  }

  toNumber(): number {
    return this.exponent === 0 ? this.mantissa : timesPowerOfTwo(this.mantissa, this.exponent);
  }

  /** Goes back to a plain double, if the value fits one. */
  private dropExponent(): void {
    if (Math.abs(this.exponent) > 2 * PLAIN_EXPONENT) return;
    const value = timesPowerOfTwo(this.mantissa, this.exponent);
    if (isSafe(value)) this.set(value);
  }

  private widely(operation: (a: Wide, b: Wide) => Wide, mantissa: number, exponent: number): this {
    if (operation !== wideAdd && (this.mantissa === 0 || mantissa === 0)) return this.set(0);
    const value = operation(this.toWide(), wide(mantissa, exponent));
    return Math.abs(value.exponent) <= PLAIN_EXPONENT ? this.set(wideToNumber(value)) : this.copy(value);
  }
}
