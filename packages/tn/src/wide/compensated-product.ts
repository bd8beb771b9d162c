import { quotientRemainder, sumError } from "@hra/core";
import { exponentOf, scaledProductError, timesPowerOfTwo } from "@hra/core/internal";
import { Register } from "./register.ts";

/** Between these two, the rounding error of a product or quotient is itself a normal double. */
const SMALL = 1e-100;
const LARGE = 1e100;

/**
 * A product of sums a + b ≥ 0 and of the reciprocals of positive ones, of any range. It tracks the rounding errors to
 * first order, and so is within one rounding however many factors it has.
 */
export class CompensatedProduct {
  private mantissa = 1;
  private exponent = 0;
  /** The relative error so far. */
  private drift = 0;
  private readonly result = new Register();

  /** Starts again from 1. */
  reset(): this {
    this.mantissa = 1;
    this.exponent = 0;
    this.drift = 0;
    return this;
  }

  copy(other: CompensatedProduct): this {
    this.mantissa = other.mantissa;
    this.exponent = other.exponent;
    this.drift = other.drift;
    return this;
  }

  times(a: number, b = 0): this {
    const factor = this.takeFactor(a, b, 1);
    const product = this.mantissa * factor;
    this.drift += scaledProductError(this.mantissa, factor, product) / product;
    this.mantissa = this.rescaled(product, 1);
    return this;
  }

  over(a: number, b = 0): this {
    const divisor = this.takeFactor(a, b, -1);
    const quotient = this.mantissa / divisor;
    this.drift += quotientRemainder(this.mantissa, divisor, quotient) / this.mantissa;
    this.mantissa = this.rescaled(quotient, 1);
    return this;
  }

  /** The product, rounded once, in a register that the next call overwrites. */
  rounded(): Register {
    if (this.mantissa === 0) return this.result.set(0); // the drift of a zero means nothing
    return this.result.set(this.mantissa + this.mantissa * this.drift, this.exponent);
  }

  /** a + b at a moderate size; its scale and its rounding error are booked with the given power. */
  private takeFactor(a: number, b: number, power: 1 | -1): number {
    const sum = a + b;
    const error = sumError(a, b, sum);
    if (!Number.isFinite(error)) {
      this.exponent += 2 * power;
      return this.takeFactor(a / 4, b / 4, power);
    }
    this.drift += (power * error) / sum;
    return this.rescaled(sum, power);
  }

  private rescaled(x: number, power: 1 | -1): number {
    if (x > SMALL && x < LARGE) return x;
    const own = exponentOf(x);
    this.exponent += power * own;
    return timesPowerOfTwo(x, -own);
  }
}
