import { type Accuracy, HraError, type Wide, wide } from "@hra/core";
import { maxAbs, scaleByPowerOfTwo, timesPowerOfTwo } from "@hra/core/internal";

/** The vector `values`·2^exponent. */
export interface Scaled {
  readonly values: Float64Array;
  readonly exponent: number;
}

/** The solution of a linear system or a least-squares problem. */
export interface Solution {
  /** The solution. */
  readonly x: Float64Array;
  /** How far to trust it. */
  readonly accuracy: Accuracy;
}

/** The largest exponent among the nonzero numbers; 0 if there are none. */
export function topExponent(wides: readonly Wide[]): number {
  const top = wides.reduce((most, w) => (w.mantissa === 0 ? most : Math.max(most, w.exponent)), -Infinity);
  return top === -Infinity ? 0 : top;
}

/** Wide numbers under one exponent, by default that of the largest. Those far below it underflow. */
export function toScaled(wides: readonly Wide[], exponent: number = topExponent(wides)): Scaled {
  return { values: Float64Array.from(wides, (w) => timesPowerOfTwo(w.mantissa, w.exponent - exponent)), exponent };
}

/** |a|. */
export function wideAbs(a: Wide): Wide {
  return wide(Math.abs(a.mantissa), a.exponent);
}

/** The error for a solution or an inverse that no doubles can hold. */
export function outOfRange(what: string, remedy: string): HraError {
  return new HraError("NOT_APPLICABLE", `${what} leaves the double range; ${remedy}`);
}

/** error / size, for a size that is itself known only to within `slack`. */
export function shareOf(error: number, size: number, slack: number): number {
  if (error === 0) return 0;
  return size > slack ? error / (size - slack) : Infinity;
}

/** Rounds a result to doubles, and adds what underflow takes from it to its normwise error. */
export function toSolution({ values, exponent }: Scaled, estimate: number): Solution {
  const x = scaleByPowerOfTwo(values.slice(), exponent);
  if (!x.every(Number.isFinite)) throw outOfRange("the result", "scale the matrix up");
  const underflow = maxAbs(values) === 0 ? 0 : shareOf(Number.MIN_VALUE, maxAbs(x), Number.MIN_VALUE);
  return { x, accuracy: { measure: "normwise", estimate: estimate + underflow } };
}
