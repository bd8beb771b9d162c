import { UNIT_ROUNDOFF } from "@hra/core/internal";
import { type Arithmetic, QdArray, type Words } from "./qd-array.ts";
import type { Block } from "./range.ts";
import { survey } from "./survey.ts";

/** A way to find the eigenvalues of a block, in no order. */
export interface Solver extends Arithmetic {
  solve(block: Block): Words;
}

export const DOUBLE: Arithmetic = { roundoff: UNIT_ROUNDOFF, span: 880 };

export const dqds: Solver = {
  ...DOUBLE,
  solve({ q, e }) {
    const n = q.high.length;
    const array = new QdArray(n, { high: q.high }, { high: e.high }, UNIT_ROUNDOFF);
    const nextQ = new Float64Array(n);
    const nextE = new Float64Array(n);
    let oriented = -1;
    return array.iterate(() => {
      const { lower } = survey(array);
      if (array.end - array.start < 2) return;
      if (oriented !== array.start) array.orient();
      oriented = array.start;
      for (const share of [1 - 1e-14, 1 - 1e-10, 0.5, 0]) if (sweep(array, share * lower, nextQ, nextE)) return;
    });
  },
};

function sweep(array: QdArray, shift: number, nextQ: Float64Array, nextE: Float64Array): boolean {
  const { q, e, start, end, floor } = array;
  const negligible = shift === 0 ? array.roundoff * array.level : 0;
  let d = q[start] - shift;
  for (let k = start; k < end - 1; k++) {
    if (d < 0) return false;
    if (d <= negligible) d = 0;
    const coupling = Math.max(e[k], floor);
    nextQ[k] = d + coupling;
    const ratio = q[k + 1] / nextQ[k];
    nextE[k] = coupling * ratio;
    d = d * ratio - shift;
  }
  if (d < 0) return false;
  nextQ[end - 1] = d;
  q.set(nextQ.subarray(start, end), start);
  e.set(nextE.subarray(start, end - 1), start);
  array.addShift(shift);
  return true;
}
