import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/sturm.ts";

const PIVOT_FLOOR = 9.332636185032189e-302; // 2⁻¹⁰⁰⁰
/** Too small to matter beside a rounding error, it keeps a pivot that cancels from being exactly 0. */
const NUDGE = 3.469446951953614e-18; // 2⁻⁵⁸

/**
 * The pivots of T − x·I, for a tridiagonal T with entries of size 4 at most, at an even number m of shifts x.
 *
 * `rows` holds three doubles for each row i: the entries (i, i), (i, i − 1) and (i − 1, i). `lanes` holds a record for
 * each pair of shifts, and each field of a record is two doubles, one for each shift.
 */
export interface SturmKernels {
  /**
   * Counts the negative pivots, adding to each `bias` times the sizes of its two terms. A pivot below 2⁻¹⁰⁰⁰ in size
   * becomes that. The fields: x; the last pivot, 1 at first; the count, 0 at first.
   */
  countBelow(n: number, rows: number, m: number, lanes: number, bias: number): void;
  /**
   * Differentiates log |det|. The fields, all but x being 0 at first: x; the last pivot's reciprocal; the derivatives
   * of its logarithm by −x and by the bias; and those of log |det|, which are their sums.
   */
  differentiate(n: number, rows: number, m: number, lanes: number): void;
}

/** Sturm counts and Newton corrections of a tridiagonal matrix, at many shifts at once. */
export const sturmKernels: KernelFamily<SturmKernels> = {
  wasm,
  plain: (heap) => ({
    countBelow(n, rows, m, lanes, bias) {
      for (let row = rows; row < rows + 3 * n; row += 3) {
        for (let j = 0; j < m; j++) {
          const lane = lanes + 6 * (j >> 1) + (j & 1);
          const shifted = heap[row] - heap[lane];
          const coupling = heap[row + 1] * (heap[row + 2] / heap[lane + 2]);
          const pivot = shifted - coupling + bias * (Math.abs(shifted) + Math.abs(coupling));
          heap[lane + 2] = Math.abs(pivot) < PIVOT_FLOOR ? PIVOT_FLOOR : pivot;
          heap[lane + 4] += Number(heap[lane + 2] < 0);
        }
      }
    },
    differentiate(n, rows, m, lanes) {
      for (let row = rows; row < rows + 3 * n; row += 3) {
        for (let j = 0; j < m; j++) {
          const lane = lanes + 12 * (j >> 1) + (j & 1);
          const shifted = heap[row] - heap[lane];
          const coupling = heap[row + 1] * (heap[row + 2] * heap[lane + 2]);
          const size = Math.abs(shifted) + Math.abs(coupling);
          const reciprocal = 1 / (shifted - coupling + (NUDGE * size + PIVOT_FLOOR));
          const ratio = coupling * reciprocal;
          heap[lane + 2] = reciprocal;
          heap[lane + 4] = reciprocal + ratio * heap[lane + 4];
          heap[lane + 6] = size * reciprocal + ratio * heap[lane + 6];
          heap[lane + 8] += heap[lane + 4];
          heap[lane + 10] += heap[lane + 6];
        }
      }
    },
  }),
};
