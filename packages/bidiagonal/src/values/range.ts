// Squaring halves the exponent range, and a sweep's quotients halve it again. This file cuts any qd array into blocks
// that doubles can hold.
import { HraError } from "@hra/core";
import { exponentOf, maxAbs, reportProgress, scaleByPowerOfTwo, timesPowerOfTwo } from "@hra/core/internal";
import { compare, type Extended, extended, magnitude, over, plus, times, ZERO } from "./extended.ts";
import type { Arithmetic, Block, Words } from "./qd-array.ts";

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
  q: Extended[],
  e: Extended[],
  { roundoff, span }: Arithmetic,
): { blocks: Block[]; values: Extended[] } {
  const blocks: Block[] = [];
  const values: Extended[] = [];
  const negligible = extended(roundoff * roundoff);
  const mostSweeps = 1000 + 10 * q.length;
  let sweeps = 0;
  for (let end = q.length; end > 0; ) {
    let start = end - 1;
    while (start > 0 && e[start - 1].high > 0) start--;
    if (start === end - 1) {
      values.push(q[--end]);
      continue;
    }
    if (sweeps === 0 && compare(q[end - 1], q[start]) > 0) flip(q, e, start, end);
    const exponent = blockExponent(magnitude(sweepWithoutShift(q, e, start, end, negligible)), end - start);
    if (largestMagnitude(q, e, start, end) - exponent < span) {
      blocks.push({ q: scaled(q.slice(start, end), exponent), e: scaled(e.slice(start, end - 1), exponent), exponent });
      end = start;
    } else if (++sweeps > mostSweeps) {
      throw new HraError("NO_CONVERGENCE", `the matrix did not split in ${mostSweeps} sweeps; try the method "oqds"`);
    }
    reportProgress("separating scales", 1 - end / q.length);
  }
  return { blocks, values };
}

/** One dqd sweep in place. It drops any e that is negligible beside its pivot, and returns the least pivot. */
function sweepWithoutShift(q: Extended[], e: Extended[], start: number, end: number, negligible: Extended): Extended {
  let d = q[start];
  let least = d;
  for (let k = start; k < end - 1; k++) {
    if (compare(e[k], times(negligible, d)) <= 0) {
      q[k] = d;
      e[k] = ZERO;
      d = q[k + 1];
    } else {
      q[k] = plus(d, e[k]);
      const ratio = over(q[k + 1], q[k]);
      e[k] = times(e[k], ratio);
      d = times(d, ratio);
    }
    if (compare(d, least) < 0) least = d;
  }
  q[end - 1] = d;
  return least;
}

function flip(q: Extended[], e: Extended[], start: number, end: number): void {
  for (let i = start, j = end - 1; i < j; i++, j--) [q[i], q[j]] = [q[j], q[i]];
  for (let i = start, j = end - 2; i < j; i++, j--) [e[i], e[j]] = [e[j], e[i]];
}

function largestMagnitude(q: Extended[], e: Extended[], start: number, end: number): number {
  let largest = q[end - 1];
  for (let k = start; k < end - 1; k++) {
    if (compare(q[k], largest) > 0) largest = q[k];
    if (compare(e[k], largest) > 0) largest = e[k];
  }
  return magnitude(largest);
}

function scaled(entries: readonly Extended[], exponent: number): Words {
  return {
    high: Float64Array.from(entries, (x) => timesPowerOfTwo(x.high, x.exponent - exponent)),
    low: Float64Array.from(entries, (x) => timesPowerOfTwo(x.low, x.exponent - exponent)),
  };
}
