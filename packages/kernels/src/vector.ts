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
      let sum = 0;
      for (let i = 0; i < n; i++) sum += heap[x + i] * heap[y + i];
      return sum;
    },
    addMultiple(n, alpha, x, y) {
      for (let i = 0; i < n; i++) heap[y + i] += alpha * heap[x + i];
    },
  }),
};
