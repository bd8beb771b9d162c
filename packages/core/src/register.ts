import type { DoubleDouble } from "./double-double.ts";
import { orderedSumError, scaledProductError, sumError } from "./error-free.ts";

/**
 * A double-double that is changed in place, for inner loops that cannot afford an object for each result.
 *
 * The operations are those of double-double.ts, with the same errors, on numbers below 2⁹⁹⁶. Each returns the register.
 * They pass no double to each other, as a call that is not inlined would box it.
 */
export class Register implements DoubleDouble {
  high = -0;
  low = -0;

  set(high: number, low = 0): this {
    this.high = high;
    this.low = low;
    return this;
  }

  copy(other: Register): this {
    this.high = other.high;
    this.low = other.low;
    return this;
  }

  /** Takes the kth of the pairs (high, low) in `words`. */
  read(words: Float64Array, k: number): this {
    this.high = words[2 * k];
    this.low = words[2 * k + 1];
    return this;
  }

  /** Stores itself as the kth pair. */
  write(words: Float64Array, k: number): this {
    words[2 * k] = this.high;
    words[2 * k + 1] = this.low;
    return this;
  }

  negate(): this {
    this.high = -this.high;
    this.low = -this.low;
    return this;
  }

  abs(): this {
    return this.high < 0 ? this.negate() : this;
  }

  add(other: Register): this {
    const highs = this.high + other.high;
    const lows = this.low + other.low;
    const middle = sumError(this.high, other.high, highs) + lows;
    const large = highs + middle;
    const small = sumError(this.low, other.low, lows) + orderedSumError(highs, middle, large);
    this.high = large + small;
    this.low = orderedSumError(large, small, this.high);
    return this;
  }

  /** Becomes `other` minus itself. */
  subtractFrom(other: Register): this {
    return this.negate().add(other);
  }

  multiply(other: Register): this {
    const large = this.high * other.high;
    const small = scaledProductError(this.high, other.high, large) + (this.high * other.low + this.low * other.high);
    this.high = large + small;
    this.low = orderedSumError(large, small, this.high);
    return this;
  }

  divide(other: Register): this {
    const large = this.high / other.high;
    const product = large * other.high;
    const remainder = this.high - product - scaledProductError(large, other.high, product);
    const small = (remainder + this.low - large * other.low) / other.high;
    this.high = large + small;
    this.low = orderedSumError(large, small, this.high);
    return this;
  }
}

/** As many fresh registers as asked for. */
export function registers(count: number): Register[] {
  return Array.from({ length: count }, () => new Register());
}
