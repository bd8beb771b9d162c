import { UNIT_ROUNDOFF } from "@hra/core/internal";
import type { QdArray } from "./qd-array.ts";
import { survey } from "./survey.ts";

/** Tries a shift on the segment. Returns its end, or the row of the first negative pivot, having changed nothing. */
export type Sweep = (shift: number) => number;

const MOST_ITERATIONS = 8;

/**
 * One step of dqds: splits the segment where it can, and sweeps it with the first shift that succeeds of these: two
 * local guesses; points between the bounds, if those are far apart; Laguerre's bound, less ever wider margins for
 * rounding; and 0, which never fails.
 */
export function sweepWithBestShift(array: QdArray, sweep: Sweep): void {
  let { lower, upper, peak } = survey(array);
  const { start, end, roundoff } = array;
  if (end - start < 2 || array.orient()) return;
  const succeeds = (shift: number): boolean => {
    // A failure lowers the upper bound, and its row shows the way to a smaller eigenvalue.
    upper = shift;
    peak = sweep(shift);
    return peak === end;
  };
  const rounding = 16 * Math.max(roundoff, UNIT_ROUNDOFF);
  for (let guesses = 0; guesses < 2 && lower > 0; guesses++) {
    const shift = localShift(array, peak, lower, rounding);
    if (!(shift > lower && shift < upper)) break;
    if (succeeds(shift)) return;
  }
  // Below a cluster of m values, Laguerre's bound covers only 1/√m of the distance. The bounds start within a factor
  // of n, so a few more failures at most lead to a shift that covers half.
  for (let share = 0.97; upper > 2 * lower; share = Math.max(0.5, share - 0.25)) {
    if (succeeds(lower + share * (upper - lower))) return;
  }
  for (let margin = 4 * rounding; margin < 1; margin *= 256) if (succeeds(lower * (1 - margin))) return;
  sweep(0);
}

/**
 * A shift just below the eigenvalue whose vector is large in the row `peak`; no more than `lower` if none is found.
 *
 * Eigenvectors that have converged, and those of a disordered matrix, fade within a few rows. So the rows around the
 * peak give the eigenvalue, by Rayleigh quotients of a twisted factorization of BBᵀ − s·I, and what is left of the
 * vector at their two edges tells how far to stay below it. The shift may still be too large: it is a guess.
 */
function localShift(array: QdArray, peak: number, lower: number, rounding: number): number {
  const { q, e, start, end } = array;
  const reach = 8 + ((end - start) >> 6);
  const first = Math.max(start, peak - reach);
  const last = Math.min(end - 1, peak + reach);
  let shift = lower;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    // For each half: its pivot, and the squared length and the edge's energy of the vector that is 1 in the current row.
    let above = q[first] - shift;
    let lengthAbove = 1;
    let edgeAbove = first > start ? q[first] : 0;
    for (let k = first; k < peak; k++) {
      const pivot = above + e[k];
      if (!(pivot > 0)) return lower;
      const ratio = q[k + 1] / pivot;
      const decay = ratio * (e[k] / pivot);
      above = above * ratio - shift;
      lengthAbove = lengthAbove * decay + 1;
      edgeAbove *= decay;
    }
    let edgeBelow = last < end - 1 ? e[last] : 0;
    let below = edgeBelow - shift;
    let lengthBelow = 1;
    for (let k = last; k > peak; k--) {
      const pivot = below + q[k];
      if (!(pivot > 0)) return lower;
      const ratio = e[k - 1] / pivot;
      const decay = ratio * (q[k] / pivot);
      below = below * ratio - shift;
      lengthBelow = lengthBelow * decay + 1;
      edgeBelow *= decay;
    }
    const length = lengthAbove + lengthBelow - 1;
    const step = (above + below + shift) / length;
    shift += step;
    const truncation = (8 * (edgeAbove + edgeBelow)) / length + rounding * shift;
    const iterationError = 8 * step * (step / shift);
    if (iterationError <= truncation) return shift - truncation - iterationError;
  }
  return lower;
}
