import { type Condition, type Inverse, Matrix, type Wide, wide, wideDivide, wideMultiply } from "@hra/core";
import {
  EPSILON,
  exponentOf,
  maxAbs,
  scaleByPowerOfTwo,
  timesPowerOfTwo,
  toCondition,
  UNIT_ROUNDOFF,
} from "@hra/core/internal";
import { householderCore } from "../reductions/householder/index.ts";
import { againstTruth, backwardError, type EntryError } from "../svd/accuracy.ts";
import { type BoundedValue, quotient } from "../svd/cut.ts";
import { runSvd } from "../svd/frame.ts";

/** The condition number of a matrix that is singular: for certain, or only as far as can be seen. */
export function infiniteCondition(isCertain: boolean): Condition {
  return { value: Infinity, accuracy: { measure: "relative", estimate: isCertain ? 0 : Infinity } };
}

function conditionOf(size: Wide, error: number): Condition {
  const { value, log } = toCondition(size);
  const accuracy = { measure: "relative", estimate: againstTruth(error + EPSILON) } as const;
  return log === undefined ? { value: Math.max(1, value), accuracy } : { value, log, accuracy };
}

/** The 2-norm condition number, from the two extreme singular values. */
export function conditionFromValues(largest: BoundedValue, smallest: BoundedValue): Condition {
  if (smallest.size.mantissa === 0) return infiniteCondition(smallest.error < 1);
  return conditionOf(wideDivide(largest.size, smallest.size), largest.error + smallest.error);
}

/**
 * The condition number, from a square matrix that is not empty and its inverse over 2^exponent; O(n²), or two SVDs for
 * the 2-norm.
 */
export function conditionFromInverse(
  A: Matrix,
  { relativeError, absoluteError }: EntryError,
  inverse: Inverse & { readonly exponent?: number },
  norm: 1 | 2 | "inf",
): Condition {
  const n = A.nrows;
  const largest = maxAbs(inverse.matrix.data);
  if (largest === Infinity || largest === 0) return infiniteCondition(false);
  const [own, other] = [normOf(A, norm), normOf(inverse.matrix, norm)];
  // An error that is small against each entry is small against the 1- and ∞-norms, and against √n times the 2-norm.
  const spread = norm === 2 ? Math.sqrt(n) : 1;
  const { measure, estimate } = inverse.accuracy;
  const inverseError =
    againstTruth(estimate) * (measure === "relative" ? spread : n * quotient(wide(largest), other.size));
  const entryError = spread * relativeError + n * quotient(wide(absoluteError), own.size);
  const { mantissa, exponent } = wideMultiply(own.size, other.size);
  return conditionOf(
    wide(mantissa, exponent + (inverse.exponent ?? 0)),
    inverseError + entryError + own.error + other.error,
  );
}

function normOf(A: Matrix, norm: 1 | 2 | "inf"): BoundedValue {
  const { nrows: n, data } = A;
  const exponent = exponentOf(maxAbs(data));
  if (norm === 2) {
    const [largest] = runSvd(
      householderCore,
      new Matrix(n, n, scaleByPowerOfTwo(data.slice(), -exponent)),
      false,
    ).values;
    return { size: wide(largest, exponent), error: 2 * backwardError(n, n) };
  }
  const sums = new Float64Array(n);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) sums[norm === 1 ? j : i] += timesPowerOfTwo(Math.abs(data[i + j * n]), -exponent);
  }
  return { size: wide(maxAbs(sums), exponent), error: n * UNIT_ROUNDOFF };
}
