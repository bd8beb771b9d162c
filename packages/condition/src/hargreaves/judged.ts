import { type Condition, HraError } from "@hra/core";
import { EPSILON } from "@hra/core/internal";
import { measuredCondition } from "../results.ts";

/**
 * The result of one of Hargreaves's algorithms, with the error that it shows beside a reference of known accuracy. Two
 * of them have no error bound, and rotations round too much to tell a singular matrix from a nearly singular one.
 */
export function judged(value: number, reference: Condition): Condition {
  const isSingular = reference.value === Infinity && reference.accuracy.estimate === 0;
  if (isSingular) return reference;
  if (!Number.isFinite(value) || reference.value === Infinity) {
    throw new HraError("NOT_APPLICABLE", "Hargreaves's algorithm breaks down on this matrix; use the default method");
  }
  const difference = Math.abs(Math.max(1, value) / reference.value - 1) + EPSILON;
  return measuredCondition(value, difference + (1 + difference) * reference.accuracy.estimate);
}
