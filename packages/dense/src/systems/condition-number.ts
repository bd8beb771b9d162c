import { type Accuracy, type Matrix, type Wide, wide, wideMultiply, wideToNumber } from "@hra/core";
import { EPSILON, exponentOf, maxAbs, timesPowerOfTwo, UNIT_ROUNDOFF } from "@hra/core/internal";
import { againstTruth, type EntryError } from "../svd/accuracy.ts";
import { type BoundedValue, quotient } from "../svd/subspaces.ts";

/** A condition number, and how far to trust it. */
export interface ConditionNumber {
  readonly value: number;
  readonly accuracy: Accuracy;
}

/** The condition number of a matrix that is singular: for certain, or only as far as can be seen. */
export function infiniteCondition(isCertain: boolean): ConditionNumber {
  return { value: Infinity, accuracy: { measure: "relative", estimate: isCertain ? 0 : Infinity } };
}

function conditionNumber(value: number, error: number): ConditionNumber {
  if (value === Infinity) return infiniteCondition(false);
  return { value: Math.max(1, value), accuracy: { measure: "relative", estimate: againstTruth(error + EPSILON) } };
}

/** The 2-norm condition number, from the two extreme singular values. */
export function conditionFromValues(largest: BoundedValue, smallest: BoundedValue): ConditionNumber {
  if (smallest.size.mantissa === 0) return infiniteCondition(smallest.error < 1);
  return conditionNumber(quotient(largest.size, smallest.size), largest.error + smallest.error);
}

/** The 1- or ∞-norm condition number, from a square matrix that is not empty and its inverse; O(n²). */
export function conditionFromInverse(
  A: Matrix,
  { relativeError, absoluteError }: EntryError,
  inverse: { readonly matrix: Matrix; readonly accuracy: Accuracy },
  norm: 1 | "inf",
): ConditionNumber {
  const n = A.nrows;
  const largest = maxAbs(inverse.matrix.data);
  if (largest === Infinity || largest === 0) return infiniteCondition(false);
  const [own, other] = [normOf(A, norm), normOf(inverse.matrix, norm)];
  const { measure, estimate } = inverse.accuracy;
  const inverseError = againstTruth(estimate) * (measure === "relative" ? 1 : n * quotient(wide(largest), other));
  const entryError = relativeError + n * quotient(wide(absoluteError), own);
  return conditionNumber(wideToNumber(wideMultiply(own, other)), inverseError + entryError + 2 * n * UNIT_ROUNDOFF);
}

function normOf({ nrows: n, data }: Matrix, norm: 1 | "inf"): Wide {
  const exponent = exponentOf(maxAbs(data));
  const sums = new Float64Array(n);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) sums[norm === 1 ? j : i] += timesPowerOfTwo(Math.abs(data[i + j * n]), -exponent);
  }
  return wide(maxAbs(sums), exponent);
}
