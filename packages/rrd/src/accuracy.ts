import { shareOf, toScaled } from "@hra/cauchy/internal";
import { type Accuracy, type Wide, wide } from "@hra/core";
import { maxAbs, UNIT_ROUNDOFF } from "@hra/core/internal";
import { termSizes } from "./graded.ts";
import type { AnyRrd } from "./rrd.ts";

/** Past this, a relative bound says too little, and the normwise one is reported. */
const LARGEST_RELATIVE = 1e-2;

/**
 * The error, in each column against its length, that a QR factorization and the Jacobi sweeps after it leave in the
 * factors. Roundings fall at random, but for those of a long sum of equal terms.
 */
export function orthogonalError({ X, Y = X, rank }: AnyRrd): number {
  return (6 + 3 * Math.sqrt(rank) + Math.max(X.nrows, Y.nrows, rank) / 4) * UNIT_ROUNDOFF;
}

/** The first-order bound t on a relative change, with its higher orders. */
export function compounded(t: number): number {
  return shareOf(t, 1, t);
}

/** What a spectrum has to allow for beside the errors in the factors. */
interface OtherError {
  /** Against each value. */
  readonly relative: number;
  /** In the 2-norm. */
  readonly norm: Wide;
}

/**
 * The accuracy of the spectrum of a decomposition, in which an error of ε in the factors moves each value by
 * ε·`sensitivity` of itself. It is normwise where that says too little.
 */
export function spectrumAccuracy(
  values: readonly Wide[],
  rrd: AnyRrd,
  sensitivity: number,
  other: OtherError = { relative: 0, norm: wide(0) },
): Accuracy {
  const { X, d, Y = X, error: given } = rrd;
  const rounding = orthogonalError(rrd);
  // An error in d counts as half as much in both factors.
  const relative = (1.5 * given + rounding) * sensitivity + other.relative;
  if (relative < LARGEST_RELATIVE) return { measure: "relative", estimate: compounded(relative) };

  const { values: terms, exponent } = toScaled(termSizes(X, d, Y));
  const total = terms.reduce((sum, size) => sum + Math.abs(size), 0);
  const largest = maxAbs(toScaled(values, exponent).values);
  // The roundings in different terms add up at random, unless the terms are alike and so add up to a large value.
  const exposed = Math.min(total, Math.sqrt(total * maxAbs(terms)) + largest);
  const error = 3 * given * total + 2 * rounding * exposed + toScaled([other.norm], exponent).values[0];
  return { measure: "normwise", estimate: shareOf(error, largest, error) };
}
