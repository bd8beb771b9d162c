import { HraError } from "@hra/core";
import { checkInteger } from "@hra/core/internal";

/** Which eigenvalues to return; all by default. */
export interface Subset {
  /** Only the first k values in ascending order. */
  readonly smallest?: number;
  /** Only the last k values in ascending order. */
  readonly largest?: number;
}

/** Checks the subset of a matrix of order n, and returns its size. */
export function checkSubset({ smallest, largest }: Subset, n: number): number {
  if (smallest !== undefined && largest !== undefined) {
    throw new HraError("INVALID_INPUT", "smallest and largest are both set; ask for one end in each call");
  }
  if (smallest !== undefined) return checkInteger("smallest", smallest, 0, n);
  return largest !== undefined ? checkInteger("largest", largest, 0, n) : n;
}

/** The subset's places among n ascending values: first ≤ index < end. */
export function rangeOf({ smallest, largest }: Subset, n: number): { first: number; end: number } {
  return { first: Math.max(0, n - (largest ?? n)), end: Math.min(n, smallest ?? n) };
}
