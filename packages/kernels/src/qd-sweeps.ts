import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/qd-sweeps.ts";

/** Sweeps over a qd array. */
export interface QdSweepKernels {
  /**
   * One dqds sweep and `depth` − 1 dqd sweeps over n rows, from q and e into nextQ and nextE, for an even depth of 4 or
   * more. Each sweep follows one row behind the one before it, so that their divisions overlap.
   *
   * Any e below `floor` is raised to it, and the middle sweep sets any pivot up to `negligible` to zero. Returns n, or
   * the row in which the shift made a pivot negative. Entries must be below 2⁸⁹⁰, and the last e and `depth` rows after
   * q and e must be zero. Overwrites `depth` rows before nextQ and nextE, and 2·`depth` doubles at `state`.
   */
  fusedSweeps(
    n: number,
    depth: number,
    q: number,
    e: number,
    nextQ: number,
    nextE: number,
    state: number,
    shift: number,
    negligible: number,
    floor: number,
  ): number;
}

/** 2⁸⁹⁰. A sweep that has not reached the first row works on rows with this q, which leave that row's q exact. */
const LEAD = 8.25460204899477e267;

/** Many qd sweeps in one pass. */
export const qdSweepKernels: KernelFamily<QdSweepKernels> = {
  wasm,
  plain: (heap) => ({
    fusedSweeps(n, depth, q, e, nextQ, nextE, state, shift, negligible, floor) {
      const pivots = heap.subarray(state, state + depth).fill(LEAD);
      const couplings = heap.subarray(state + depth, state + 2 * depth).fill(0);
      pivots[0] = heap[q] - shift;
      for (let row = 0; row < n + depth - 1; row++) {
        if (pivots[0] < 0) {
          if (row < n) return row;
          pivots[0] = 0;
        }
        if (pivots[depth >> 1] <= negligible) pivots[depth >> 1] = 0;
        let qBelow = heap[q + row + 1];
        let eHere = heap[e + row];
        for (let sweep = 0; sweep < depth; sweep++) {
          const coupling = Math.max(eHere, floor);
          const sum = pivots[sweep] + coupling;
          const ratio = qBelow / sum;
          pivots[sweep] *= ratio;
          // The next sweep takes this row's q at once, and its e one row later.
          qBelow = sum;
          eHere = couplings[sweep];
          couplings[sweep] = coupling * ratio;
        }
        pivots[0] -= shift;
        heap[nextQ + row + 1 - depth] = qBelow;
        heap[nextE + row + 1 - depth] = couplings[depth - 1];
      }
      return n;
    },
  }),
};
