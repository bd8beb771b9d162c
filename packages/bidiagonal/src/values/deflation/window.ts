import type { QdArray } from "../qd-array.ts";

/** A strategy of aggressive early deflation, with its own scratch space. */
export interface DeflationWindow {
  /**
   * Deflates eigenvalues that have converged in the last `size` rows, which must not be the whole segment. Returns an
   * estimate of the smallest eigenvalue that is left in the segment's entries, or 0 if it has none.
   */
  deflate(array: QdArray, size: number): number;
}

/** Makes a window of up to `capacity` rows. */
export type WindowStrategy = new (capacity: number) => DeflationWindow;

/** A window is worth trying only with this many rows, over which the vectors fade this much. */
const LEAST_ROWS = 11;
const LEAST_FADING = 1e-20;
/** With this much fading most of a window deflates, and a longer one would only cost more for each value. */
const AMPLE_FADING = 1e-100;

/** The most rows of a window in a segment of n rows. */
export function largestWindow(n: number): number {
  return Math.min(n - 1, Math.floor(1.6 * Math.sqrt(n)));
}

/**
 * The size of the window to try, or 0 for none. A small eigenvalue's vector fades upwards by about e/q in each row,
 * so the window ends where the product of those ratios is least (Nakatsukasa, Aishima and Yamazaki 2012, §6.2).
 */
export function windowSize({ q, e, start, end }: QdArray): number {
  const most = largestWindow(end - start);
  let product = 1;
  let least = LEAST_FADING;
  let size = 0;
  for (let rows = 2; rows <= most && (least > AMPLE_FADING || size < LEAST_ROWS); rows++) {
    product *= e[end - rows] / q[end - rows];
    if (product <= least) {
      least = product;
      size = rows;
    }
  }
  return size >= LEAST_ROWS ? size : 0;
}
