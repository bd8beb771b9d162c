import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/sturm.ts";

const LARGEST_QUOTIENT = 1.0715086071862673e301; // 2¹⁰⁰⁰
/** Too small to matter beside a rounding error, it keeps a pivot that cancels from being exactly 0. */
const NUDGE = 3.469446951953614e-18; // 2⁻⁵⁸

/**
 * The pivots of T − x·I, for a tridiagonal T with entries of size 4 at most, at an even number m of shifts x.
 *
 * `rows` holds three doubles for each row i: the entries (i, i), (i, i − 1) and (i, i + 1). The second is not
 * negative, and the third is positive. `lanes` holds a record for each pair of shifts, and each field of a record is two doubles, one
 * for each shift. The first field is x, and the others start at 0.
 */
export interface SturmKernels {
  /**
   * Counts the negative pivots, adding to each `bias` times the sizes of its two terms. A pivot that would make the next
   * overflow is enlarged, by 2⁻⁹⁹⁸ at most. The fields: x; entry (i, i + 1) over the pivot; the count.
   */
  countBelow(n: number, rows: number, m: number, lanes: number, bias: number): void;
  /**
   * Differentiates log |det|; the results may overflow. The fields: x; the pivot's reciprocal; its derivatives by −x
   * and by the bias; and those of log |det|. These lag a row behind, so a row of zeros must follow the matrix.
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
          const quotient = Math.max(-LARGEST_QUOTIENT, Math.min(LARGEST_QUOTIENT, heap[lane + 2]));
          const coupling = heap[row + 1] * quotient;
          // Adding 0 leaves no −0, which would divide like a negative number.
          const pivot = shifted - coupling + bias * (Math.abs(shifted) + Math.abs(coupling)) + 0;
          heap[lane + 2] = heap[row + 2] / pivot;
          heap[lane + 4] += Number(pivot < 0);
        }
      }
    },
    differentiate(n, rows, m, lanes) {
      for (let row = rows; row <= rows + 3 * n; row += 3) {
        const upper = row === rows ? 0 : heap[row - 1];
        for (let j = 0; j < m; j++) {
          const lane = lanes + 12 * (j >> 1) + (j & 1);
          const byShift = heap[lane + 4] * heap[lane + 2];
          const byBias = heap[lane + 6] * heap[lane + 2];
          heap[lane + 8] += byShift;
          heap[lane + 10] += byBias;
          const shifted = heap[row] - heap[lane];
          const coupling = heap[row + 1] * (upper * heap[lane + 2]);
          const size = Math.abs(shifted) + Math.abs(coupling);
          heap[lane + 4] = 1 + coupling * byShift;
          heap[lane + 6] = size + coupling * byBias;
          heap[lane + 2] = 1 / (shifted - coupling + NUDGE * size);
        }
      }
    },
  }),
};
