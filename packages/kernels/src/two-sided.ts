import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/two-sided.ts";

/** The plane rotations of the two-sided methods. */
export interface TwoSidedKernels {
  /**
   * (x, y) ← (c·x + s·y, c·y − s·x) for c ≥ 0, where the entries of y are `yStride` apart; 8n flops. Each entry gets a
   * correction added to it, so that the rounding of c does not stretch the vectors: Araki (2021), (121) to (131).
   */
  rotateCorrected(n: number, x: number, y: number, yStride: number, c: number, s: number): void;
  /**
   * a ← a − weight·u, then the rotation (w, a) ← (c·w + s·a, c·a − s·w), for even n; returns aᵀa; 10n flops. With
   * `backward`, w is given as it is after the rotation and is left as it was before, and c must be a normal number:
   * Barlow (2002), (5.39) and (5.41).
   */
  reflectAndRotate(
    n: number,
    weight: number,
    u: number,
    w: number,
    a: number,
    c: number,
    s: number,
    backward: boolean,
  ): number;
}

/** The kernels of two-sided Jacobi and of Barlow's reduction. */
export const twoSidedKernels: KernelFamily<TwoSidedKernels> = {
  wasm,
  plain: (heap) => ({
    rotateCorrected(n, x, y, yStride, c, s) {
      const turned = Math.abs(s) > c;
      const sign = Math.sign(s);
      const sine = turned ? -sign * c : s;
      const halfTangent = sine / (1 + Math.max(c, Math.abs(s)));
      for (let i = 0; i < n; i++, x++, y += yStride) {
        const first = turned ? sign * heap[y] : heap[x];
        const second = turned ? -sign * heap[x] : heap[y];
        heap[x] = first + sine * (second - halfTangent * first);
        heap[y] = second - sine * (first + halfTangent * second);
      }
    },
    reflectAndRotate(n, weight, u, w, a, c, s, backward) {
      let squares = 0;
      for (let i = 0; i < n; i++) {
        const entry = heap[a + i] - weight * heap[u + i];
        const before = backward ? (heap[w + i] - s * entry) / c : heap[w + i];
        heap[w + i] = backward ? before : c * before + s * entry;
        heap[a + i] = c * entry - s * before;
        squares += heap[a + i] ** 2;
      }
      return squares;
    },
  }),
};
