import { HraError, type MeasuredDeterminant, type Solution, type Wide } from "@hra/core";
import { maxAbs, scaleByPowerOfTwo, toDeterminant, UNIT_ROUNDOFF } from "@hra/core/internal";
import type { Scaled } from "./wides.ts";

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
  if (!x.every(Number.isFinite)) throw outOfRange("the result", "scale the matrix up or the right-hand side down");
  const underflow = maxAbs(values) === 0 ? 0 : shareOf(Number.MIN_VALUE, maxAbs(x), Number.MIN_VALUE);
  return { x, accuracy: { measure: "normwise", estimate: estimate + underflow } };
}

/** The result for a wide determinant that took so many roundings. */
export function measuredDeterminant(value: Wide, roundings: number): MeasuredDeterminant {
  return { ...toDeterminant(value), accuracy: { measure: "relative", estimate: (roundings + 1) * UNIT_ROUNDOFF } };
}
