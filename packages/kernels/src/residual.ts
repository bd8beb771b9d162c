import { sumError } from "@hra/core";
import { scaledProductError } from "@hra/core/internal";
import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/residual.ts";

/** Residuals in twice the working precision. */
export interface ResidualKernels {
  /** high ← high + alpha·x, with every rounding error added to `low`. For factors below 2⁹⁹⁶; 21n flops. */
  addMultipleExactly(n: number, alpha: number, x: number, high: number, low: number): void;
}

/** The vector update in double-double. */
export const residualKernels: KernelFamily<ResidualKernels> = {
  wasm,
  plain: (heap) => ({
    addMultipleExactly(n, alpha, x, high, low) {
      for (let i = 0; i < n; i++) {
        const product = alpha * heap[x + i];
        const sum = heap[high + i] + product;
        heap[low + i] += scaledProductError(alpha, heap[x + i], product) + sumError(heap[high + i], product, sum);
        heap[high + i] = sum;
      }
    },
  }),
};
