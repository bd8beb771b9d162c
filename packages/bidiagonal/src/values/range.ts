// Squaring halves the exponent range, and a sweep's quotients halve it again. This file cuts any qd array into blocks
// that doubles can hold.
import { HraError, quotientRemainder, sumError } from "@hra/core";
import {
  type Extended,
  exponentOf,
  extCompare,
  maxAbs,
  reportProgress,
  scaleByPowerOfTwo,
  scaledProductError,
  UNIT_ROUNDOFF,
} from "@hra/core/internal";
import type { Arithmetic, Block } from "./qd-array.ts";
import { alignment, type SteppedArray } from "./stepped-array.ts";

/** Values that span too much have a gap of 2^(span/n) somewhere, which splits in n·(2·53/span) sweeps. */
const MOST_SWEEPS_FOR_A_ROW = 10;

/** The even exponent that brings a block's eigenvalues to 1 or more, given the magnitude of its least pivot. */
function blockExponent(leastPivot: number, order: number): number {
  // The reciprocals of the pivots d of an unshifted sweep sum to those of the eigenvalues, so λ ≥ min d / n.
  return 2 * Math.floor((leastPivot - Math.log2(order)) / 2);
}

/** The array as one block, scaled in place, if it is in range. Its true entries are 2^exponent times those given. */
export function asOneBlock(q: Float64Array, e: Float64Array, exponent: number, span: number): Block | undefined {
  let d = q[0];
  let least = d;
  for (let k = 1; k < q.length; k++) {
    d = q[k] * (d / (d + e[k - 1]));
    least = Math.min(least, d);
  }
  if (!(least > 0)) return undefined;
  const own = blockExponent(exponentOf(least), q.length);
  if (exponentOf(Math.max(maxAbs(q), maxAbs(e))) - own >= span) return undefined;
  return { q: { high: scaleByPowerOfTwo(q, -own) }, e: { high: scaleByPowerOfTwo(e, -own) }, exponent: exponent + own };
}

/**
 * Cuts a qd array of any range into blocks, and into single eigenvalues, overwriting it. Unshifted sweeps in extended
 * numbers drive an e to zero wherever the values on its two sides are far apart, and they isolate an exact zero in two
 * sweeps (Fernando and Parlett 1994, Algorithm 2).
 */
export function separate(
  q: SteppedArray,
  e: SteppedArray,
  { roundoff, span }: Arithmetic,
): { blocks: Block[]; values: Extended[] } {
  const n = q.high.length;
  const blocks: Block[] = [];
  const values: Extended[] = [];
  let sweeps = 0;
  for (let end = n, start = n; end > 0; ) {
    const previous = start;
    start = end - 1;
    while (start > 0 && e.high[start - 1] > 0) start--;
    if (start === end - 1) {
      values.push(q.get(--end));
      continue;
    }
    if (start !== previous) sweeps = 0;
    const isNew = sweeps === 0;
    if (isNew && extCompare(q.get(end - 1), q.get(start)) > 0) {
      q.reverse(start, end);
      e.reverse(start, end - 1);
    }
    const exponent = blockExponent(sweepWithoutShift(q, e, start, end, roundoff), end - start);
    // Sweeps keep a segment's eigenvalues, so one that is out of range stays so until it splits.
    if (isNew && Math.max(q.largestMagnitude(start, end), e.largestMagnitude(start, end - 1)) - exponent < span) {
      blocks.push({ q: q.scaled(start, end, exponent), e: e.scaled(start, end - 1, exponent), exponent });
      end = start;
    } else if (++sweeps > MOST_SWEEPS_FOR_A_ROW * (n + 100)) {
      throw new HraError("NO_CONVERGENCE", `the matrix did not split in ${sweeps} sweeps; try the method "oqds"`);
    } else {
      reportProgress("separating scales", 1 - end / n);
    }
  }
  return { blocks, values };
}

/**
 * One dqd sweep in place, compensated if `roundoff` asks for two words. It drops any e that is negligible beside its
 * pivot (Demmel and Kahan 1990), and returns ⌊log₂⌋ of the least pivot.
 */
function sweepWithoutShift(q: SteppedArray, e: SteppedArray, start: number, end: number, roundoff: number): number {
  const compensated = roundoff < UNIT_ROUNDOFF;
  let least = Infinity;
  let leastExponent = Infinity;
  for (let k = start; k < end; k++) {
    // The step before left this row's pivot in q.
    const d = q.high[k];
    const dLow = q.low[k];
    const dExponent = q.exponent[k];
    if (dExponent < leastExponent || (dExponent === leastExponent && d < least)) {
      least = d;
      leastExponent = dExponent;
    }
    if (k === end - 1) break;
    const exponent = Math.max(dExponent, e.exponent[k]);
    const dScale = alignment(dExponent, exponent);
    const eScale = alignment(e.exponent[k], exponent);
    const coupling = e.high[k];
    if (coupling * eScale <= roundoff * roundoff * d * dScale) {
      e.set(k, 0, 0, -Infinity);
      continue;
    }
    const sum = d * dScale + coupling * eScale;
    const ratio = q.high[k + 1] / sum;
    const ratioExponent = q.exponent[k + 1] - exponent;
    let sumLow = 0;
    let eLow = 0;
    let nextLow = 0;
    if (compensated) {
      sumLow = sumError(d * dScale, coupling * eScale, sum) + dLow * dScale + e.low[k] * eScale;
      const ratioLow = (quotientRemainder(q.high[k + 1], sum, ratio) + q.low[k + 1] - ratio * sumLow) / sum;
      eLow = scaledProductError(coupling, ratio, coupling * ratio) + e.low[k] * ratio + coupling * ratioLow;
      nextLow = scaledProductError(d, ratio, d * ratio) + dLow * ratio + d * ratioLow;
    }
    q.set(k, sum, sumLow, exponent);
    e.set(k, coupling * ratio, eLow, e.exponent[k] + ratioExponent);
    q.set(k + 1, d * ratio, nextLow, dExponent + ratioExponent);
  }
  return leastExponent + exponentOf(least);
}
