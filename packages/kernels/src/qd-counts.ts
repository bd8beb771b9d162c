import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/qd-counts.ts";

/** The most counts that run side by side, and the length of each part of their state. */
export const COUNT_LANES = 32;

/** Sturm counts on a qd array. */
export interface QdCountKernels {
  /**
   * Steps of the stationary qd transform, for an even number of lanes with a shift each: pivot = q + term·scale, then
   * term ← term·(e / pivot) − shift, and a negative pivot adds 1 to the count. `state` holds the terms, the scales, the
   * shifts and the counts, in that order.
   *
   * Steps are numbered row·lanes + lane, and are taken in pairs from the even number `step` on. Returns rows·lanes, or
   * the first step of a pair that it has not taken because a new term would not lie between 2⁻²⁰⁰ and 2²⁰⁰ in size.
   */
  countSteps(step: number, rows: number, lanes: number, q: number, e: number, state: number): number;
}

function isInRange(term: number): boolean {
  return Math.abs(term) > 6.223015277861142e-61 && Math.abs(term) < 1.6069380442589903e60;
}

/** Many Sturm counts at once, so that their divisions overlap. */
export const qdCountKernels: KernelFamily<QdCountKernels> = {
  wasm,
  plain: (heap) => ({
    countSteps(step, rows, lanes, q, e, state) {
      for (let row = Math.floor(step / lanes), lane = step % lanes; row < rows; row++, lane = 0) {
        for (; lane < lanes; lane += 2) {
          const at = state + lane;
          const pivot = heap[q + row] + heap[at] * heap[at + COUNT_LANES];
          const otherPivot = heap[q + row] + heap[at + 1] * heap[at + 1 + COUNT_LANES];
          const next = heap[at] * (heap[e + row] / pivot) - heap[at + 2 * COUNT_LANES];
          const otherNext = heap[at + 1] * (heap[e + row] / otherPivot) - heap[at + 1 + 2 * COUNT_LANES];
          if (!isInRange(next) || !isInRange(otherNext)) return row * lanes + lane;
          heap[at] = next;
          heap[at + 1] = otherNext;
          heap[at + 3 * COUNT_LANES] += Number(pivot < 0);
          heap[at + 1 + 3 * COUNT_LANES] += Number(otherPivot < 0);
        }
      }
      return rows * lanes;
    },
  }),
};
