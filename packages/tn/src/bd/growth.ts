import { type Wide, wide } from "@hra/core";
import { timesPowerOfTwo } from "@hra/core/internal";
import type { WideArray } from "../wide/array.ts";
import { isSafe } from "../wide/register.ts";

/** Past this, the product of two mantissas leaves little room for a multiplier. */
const LARGE = 1e100;
/** The largest size of the exponent of a curvature. */
const MAX_CURVATURE = 900;

/**
 * The factors y_j ≥ 1 of a sweep. At high orders they overflow long before any multiplier does, but the recurrence
 * needs only their ratios. So each has an exponent e_j that the kernel never sees, and that enters through two arrays.
 * Where an entry of those is out of range it is NaN, at which the kernel stops.
 */
export class Growth {
  /** y_j / 2^e_j, which is at least 1. */
  readonly mantissas: Float64Array;
  /** x_j · 2^(e_{j+1} − e_j). */
  readonly slopes: Float64Array;
  /** 2^(e_{j+1} − 2e_j + e_{j−1}). */
  readonly curvatures: Float64Array;
  private readonly exponents: Float64Array;
  private readonly x: WideArray;
  /** Whether any exponent may be nonzero. */
  isScaled = false;

  /** All y_j = 1, for the bulges x. `reserve` gives an array of their length in the kernels' memory. */
  constructor(x: WideArray, reserve: () => Float64Array) {
    this.x = x;
    this.mantissas = reserve().fill(1);
    this.slopes = reserve();
    this.curvatures = reserve().fill(1);
    this.exponents = new Float64Array(x.length);
  }

  at(j: number): Wide {
    return { mantissa: this.mantissas[j], exponent: this.exponents[j] };
  }

  /** Sets y_j before a sweep begins. */
  set(j: number, { mantissa, exponent }: Wide): void {
    if (exponent === 0 && mantissa < LARGE) this.mantissas[j] = mantissa;
    else this.setScaled(j, wide(mantissa, exponent));
  }

  /** Takes in the bulges x, as a sweep begins. */
  begin(): void {
    this.slopes.set(this.x.doubles);
    if (this.isScaled) this.refresh(0, this.x.length);
  }

  /** Sets y_j during a sweep. */
  update(j: number, value: Wide): void {
    this.setScaled(j, wide(value.mantissa, value.exponent));
    this.refresh(j - 1, j + 2);
  }

  /** If y_j or the next is large, moves the size of every y into its exponent, and says so. */
  rescale(j: number): boolean {
    if (Math.max(this.mantissas[j], this.mantissas[j + 1]) < LARGE) return false;
    for (let k = 0; k < this.x.length; k++) this.setScaled(k, wide(this.mantissas[k], this.exponents[k]));
    this.refresh(0, this.x.length);
    return true;
  }

  reset(): void {
    this.mantissas.fill(1);
    if (!this.isScaled) return;
    this.curvatures.fill(1);
    this.exponents.fill(0);
    this.isScaled = false;
  }

  private setScaled(j: number, { mantissa, exponent }: Wide): void {
    this.mantissas[j] = mantissa;
    this.exponents[j] = exponent;
    this.isScaled = true;
  }

  private refresh(start: number, end: number): void {
    const { x, exponents: e } = this;
    for (let j = Math.max(1, start); j < Math.min(end, x.length - 1); j++) {
      const slope = x.numberAt(j, e[j + 1] - e[j]);
      const curvature = e[j + 1] - 2 * e[j] + e[j - 1];
      this.slopes[j] = isSafe(slope) || x.isZero(j) ? slope : Number.NaN;
      this.curvatures[j] = Math.abs(curvature) <= MAX_CURVATURE ? timesPowerOfTwo(1, curvature) : Number.NaN;
    }
  }
}
