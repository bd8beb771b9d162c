import { UNIT_ROUNDOFF } from "@hra/core/internal";
import { type Arithmetic, QdArray, type Solver, type Words } from "./qd-array.ts";
import { type Sweep, sweepWithBestShift } from "./shift.ts";

export const DOUBLE: Arithmetic = { roundoff: UNIT_ROUNDOFF, span: 880 };

/** Where a sweep writes, so that a shift that fails costs nothing but time. */
export interface Spare {
  readonly q: Float64Array;
  readonly e: Float64Array;
  readonly qLow: Float64Array;
  readonly eLow: Float64Array;
}

/**
 * One dqds transform of the segment into `spare`, with any pivot up to `negligible` set to zero. Returns the segment's
 * end, or the row of the first negative pivot.
 */
export type Transform = (array: QdArray, shift: number, negligible: number, spare: Spare) => number;

/** Fernando and Parlett (1994), Algorithm 5. The one subtraction is of the shift, which keeps every value accurate. */
export function doubleTransform(array: QdArray, shift: number, negligible: number, spare: Spare): number {
  const { q, e, start, end, floor } = array;
  const { q: nextQ, e: nextE } = spare;
  let d = q[start] - shift;
  for (let k = start; k < end - 1; k++) {
    if (d < negligible) {
      if (d < 0) return k;
      d = 0;
    }
    const coupling = Math.max(e[k], floor);
    const sum = d + coupling;
    const ratio = q[k + 1] / sum;
    nextQ[k] = sum;
    nextE[k] = coupling * ratio;
    d = d * ratio - shift;
  }
  nextQ[end - 1] = d;
  return d < 0 ? end - 1 : end;
}

/** The sweep that applies `transform` to the array's segment. */
export function singleSweep(array: QdArray, transform: Transform): Sweep {
  const { length } = array.q;
  const words = (): Float64Array => new Float64Array(length);
  const lowWords = (): Float64Array => new Float64Array(array.qLow ? length : 0);
  const spare = { q: words(), e: words(), qLow: lowWords(), eLow: lowWords() };
  return (shift) => {
    const { start, end } = array;
    // d-deflation (Li, Gu and Parlett 2014): a value that has converged in any row comes out at the bottom at once.
    const row = transform(array, shift, shift === 0 ? array.roundoff * array.level : 0, spare);
    if (row < end) return row;
    array.q.set(spare.q.subarray(start, end), start);
    array.e.set(spare.e.subarray(start, end - 1), start);
    array.qLow?.set(spare.qLow.subarray(start, end), start);
    array.eLow?.set(spare.eLow.subarray(start, end - 1), start);
    array.addShift(shift);
    return end;
  };
}

/** The dqds algorithm (Fernando and Parlett 1994, §9), in the arithmetic of `transform`. */
export function dqds(arithmetic: Arithmetic = DOUBLE, transform: Transform = doubleTransform): Solver {
  const { roundoff, span } = arithmetic;
  const words = (band: Words): Words => (roundoff < UNIT_ROUNDOFF ? band : { high: band.high });
  return {
    roundoff,
    span,
    solve({ q, e }) {
      const array = new QdArray(q.high.length, words(q), words(e), roundoff);
      const sweep = singleSweep(array, transform);
      return array.iterate(() => sweepWithBestShift(array, sweep));
    },
  };
}
