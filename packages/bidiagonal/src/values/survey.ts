import { LEAST_SUM_OF_SQUARES, laguerreBound } from "../laguerre.ts";
import type { QdArray } from "./qd-array.ts";

/** What one pass over a segment tells of the smallest eigenvalue of its entries. */
export interface Survey {
  /** A lower bound; 0 if the eigenvalue is negligible beside S. */
  readonly lower: number;
  /** An upper bound. */
  readonly upper: number;
  /** The row in which its eigenvector seems to be largest. */
  readonly peak: number;
}

/**
 * Splits the segment at every negligible e, and bounds the smallest eigenvalue of the part that is left at the bottom
 * by the traces of (BBᵀ)⁻¹ and (BBᵀ)⁻² (Araki 2021, (50), (53) and (54)). Nothing is subtracted.
 */
export function survey(array: QdArray): Survey {
  const { q, e, end, roundoff, level, floor } = array;
  const negligible = roundoff * roundoff * level;
  // f is level / d, for the pivot d of an unshifted sweep; g is the row's term of the second trace.
  let f = 0;
  let carried = 0;
  let sumF = 0;
  let sumG = 0;
  let largest = 0;
  let peak = array.start;
  let above = 0;
  for (let k = array.start; k < end; k++) {
    const inverse = 1 / (q[k] + floor);
    const ratio = above * inverse;
    f = level * inverse + ratio * f;
    const g = f * f + ratio * carried;
    carried = g + f * f;
    sumF += f;
    sumG += g;
    if (f > largest) {
      largest = f;
      peak = k;
    }
    above = e[k];
    if ((above <= negligible || above * f <= negligible) && k < end - 1) {
      array.splitAbove(k + 1);
      f = carried = sumF = sumG = largest = above = 0;
    }
  }
  if (!(largest * roundoff < 1)) return { lower: 0, upper: 0, peak };
  const upper = level * Math.min(1 / largest, sumG > LEAST_SUM_OF_SQUARES ? sumF / sumG : Infinity);
  return { lower: level * laguerreBound(end - array.start, sumF, sumG), upper, peak };
}
