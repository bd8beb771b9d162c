import { shareOf, topExponent, toScaled } from "@hra/cauchy/internal";
import type { Accuracy, Matrix, Wide } from "@hra/core";
import { maxAbs, UNIT_ROUNDOFF } from "@hra/core/internal";
import { termSizes } from "./graded.ts";
import type { SymmetricRrd } from "./rrd.ts";

/** Past this, a relative bound says too little, and the normwise one is reported. */
const LARGEST_RELATIVE = 1e-2;

/**
 * The error, in each column against its length, that a QR factorization and the Jacobi sweeps after it leave in a
 * factor with n rows or columns. The worst case grows faster, but needs all the roundings to fall the same way.
 */
export function orthogonalError(n: number): number {
  return (6 + 3 * Math.sqrt(n) + n / 4) * UNIT_ROUNDOFF;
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
  { X, d, Y = X }: SymmetricRrd & { readonly Y?: Matrix },
  termError: number,
): Accuracy {
  if (relative < LARGEST_RELATIVE) return { measure: "relative", estimate: compounded(relative) };
  const terms = termSizes(X, d, Y);
  const exponent = topExponent(terms);
  const error = termError * toScaled(terms).values.reduce((sum, size) => sum + Math.abs(size), 0);
  return { measure: "normwise", estimate: shareOf(error, maxAbs(toScaled(values, exponent).values), error) };
}
