import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/bulge-chase.ts";

/**
 * Takes a row of bulges J_j(x[j], y[j]) across one unit bidiagonal factor of a totally nonnegative matrix, without
 * subtraction (Koev 2005, section 4.2). A kernel stops at the first bulge with a NaN or a result outside `tiny`…`huge`,
 * leaves that one untouched, and returns its j; otherwise it returns the j after its last.
 */
export interface BulgeChaseKernels {
  /**
   * For j from `first` up to `last`, across the upper factor with u[j] in column j, by (4.9). All y ≥ 1. Each new u[j]
   * is also multiplied by scale[j], which lets the caller keep the exponents of y apart. 7 flops each.
   */
  crossUpper(
    u: number,
    x: number,
    y: number,
    scale: number,
    first: number,
    last: number,
    tiny: number,
    huge: number,
  ): number;
  /**
   * For j from `last` down to `first`, across the lower factor with l[j] under bulge j, by (4.14)–(4.16). 4 flops each.
   */
  crossLower(l: number, x: number, first: number, last: number, tiny: number, huge: number): number;
}

/** The inner loops of the reductions of a bidiagonal decomposition. */
export const bulgeChaseKernels: KernelFamily<BulgeChaseKernels> = {
  wasm,
  plain: (heap) => ({
    crossUpper(u, x, y, scale, first, last, tiny, huge) {
      for (let j = first; j <= last; j++) {
        const scaled = heap[u + j] * heap[y + j + 1];
        if (scaled === 0) continue;
        const grown = heap[y + j] + scaled * heap[x + j];
        const entry = (scaled * (heap[y + j - 1] * heap[scale + j])) / (heap[y + j] * grown);
        if (!(scaled > tiny && entry > tiny && entry < huge)) return j;
        heap[u + j] = entry;
        heap[y + j] = grown;
      }
      return last + 1;
    },
    crossLower(l, x, first, last, tiny, huge) {
      for (let j = last; j >= first; j--) {
        if (heap[x + j] === 0) continue;
        const before = heap[l + j - 1];
        const sum = before + heap[x + j];
        const ratio = heap[l + j] / sum;
        const entry = ratio * before;
        const bulge = ratio * heap[x + j];
        const isSafe = ratio > tiny && ratio < huge && bulge > tiny && (entry > tiny || before === 0);
        if (!isSafe && (heap[l + j] !== 0 || !(sum < huge))) return j;
        heap[l + j - 1] = sum;
        heap[l + j] = entry;
        heap[x + j] = bulge;
      }
      return first - 1;
    },
  }),
};
