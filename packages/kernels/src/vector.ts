import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/vector.ts";

/** Operations on vectors of n consecutive doubles. */
export interface VectorKernels {
  /** xᵀy, with error at most n·2⁻⁵³·|x|ᵀ|y|; 2n flops. */
  dot(n: number, x: number, y: number): number;
  /** y ← y + alpha·x; 2n flops. */
  addMultiple(n: number, alpha: number, x: number, y: number): void;
}

/** The dot product and the vector update. */
export const vectorKernels: KernelFamily<VectorKernels> = {
  wasm,
  plain: (heap) => ({
    dot(n, x, y) {
      // Two sums, as in the lanes of the SIMD kernels: the error of a long sum grows with its length.
      let even = 0;
      let odd = n % 2 !== 1 ? 0 : heap[x + n - 1] * heap[y + n - 1];
      for (let i = 0; i < n - 1; i += 2) {
        even += heap[x + i] * heap[y + i];
        odd += heap[x + i + 1] * heap[y + i + 1];
      }
      return even + odd;
    },
    addMultiple(n, alpha, x, y) {
      for (let i = 0; i < n; i++) heap[y + i] += alpha * heap[x + i];
    },
  }),
};
