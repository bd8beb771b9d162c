import { checkLimit, checkVector, isArrayLike } from "@hra/core/internal";

/** The two bands of an upper bidiagonal matrix, checked and the caller's to overwrite. */
export interface Bands {
  readonly diag: Float64Array;
  readonly upper: Float64Array;
}

/** Fresh copies of the two bands, checked to be finite, to match in length, and to be of order `limit` at most. */
export function checkBands(diag: ArrayLike<number>, upper: ArrayLike<number>, limit: number, remedy?: string): Bands {
  if (isArrayLike(diag)) checkLimit("the length of diag", diag.length, limit, remedy);
  const checked = checkVector("diag", diag);
  return { diag: checked, upper: checkVector("upper", upper, Math.max(0, checked.length - 1)) };
}
