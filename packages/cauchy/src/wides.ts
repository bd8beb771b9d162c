// Wide numbers in bulk, as the formulas on nodes use them.
import { type Wide, wide, wideAdd, wideMultiply } from "@hra/core";
import { extended, extPower, extSubtract, extToWide, timesPowerOfTwo } from "@hra/core/internal";

/** The vector `values`·2^exponent. */
export interface Scaled {
  readonly values: Float64Array;
  readonly exponent: number;
}

/** The largest exponent among the nonzero numbers; 0 if there are none. */
export function topExponent(wides: readonly Wide[]): number {
  const top = wides.reduce((most, w) => (w.mantissa === 0 ? most : Math.max(most, w.exponent)), -Infinity);
  return top === -Infinity ? 0 : top;
}

/** Wide numbers under one exponent, by default that of the largest. Those far below it underflow. */
export function toScaled(wides: readonly Wide[], exponent: number = topExponent(wides)): Scaled {
  return { values: new Float64Array(wides.map((w) => timesPowerOfTwo(w.mantissa, w.exponent - exponent))), exponent };
}

/** |a|. */
export function wideAbs({ mantissa, exponent }: Wide): Wide {
  return { mantissa: Math.abs(mantissa), exponent };
}

/** a + b, rounded once, whatever their sizes. */
export function wideSum(a: number, b: number): Wide {
  return Number.isFinite(a + b) ? wide(a + b) : wideAdd(wide(a), wide(b));
}

/** The product of all the factors. */
export function productOf(factors: readonly Wide[]): Wide {
  return factors.reduce(wideMultiply, wide(1));
}

/** base^t for an integer t ≥ 0, to one rounding. */
export function power(base: number, t: number): Wide {
  return extToWide(extPower(extended(base), t));
}

/** base^t − 1 for an integer t ≥ 0, to a few roundings even where base is next to ±1. */
export function powerMinusOne(base: number, t: number): Wide {
  return extToWide(extSubtract(extPower(extended(base), t), extended(1)));
}
