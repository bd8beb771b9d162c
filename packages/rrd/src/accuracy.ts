import { shareOf, topExponent, toScaled } from "@hra/cauchy/internal";
import type { Accuracy, Wide } from "@hra/core";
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
  return (6 + 3 * Math.sqrt(rank) + Math.max(X.nrows, Y.nrows) / 4) * UNIT_ROUNDOFF;
}

/** The first-order bound t on a relative change, with its higher orders. */
export function compounded(t: number): number {
  return shareOf(t, 1, t);
}

/**
 * The accuracy of the spectrum of a decomposition: `relative` if that is small, and otherwise what
 * follows from each term being off by `termError` of its size.
 */
export function spectrumAccuracy(
  values: readonly Wide[],
  relative: number,
  { X, d, Y = X }: AnyRrd,
  termError: number,
): Accuracy {
  if (relative < LARGEST_RELATIVE) return { measure: "relative", estimate: compounded(relative) };
  const terms = termSizes(X, d, Y);
  const exponent = topExponent(terms);
  const error = termError * toScaled(terms).values.reduce((sum, size) => sum + Math.abs(size), 0);
  return { measure: "normwise", estimate: shareOf(error, maxAbs(toScaled(values, exponent).values), error) };
}
