import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/product.ts";

/** The matrix product. */
export interface ProductKernels {
  /**
   * C ← C + alpha·A·B for A m×k and B k×n; 2mnk flops. Entry (i, j) of A is at `a + i·aDown + j·aAcross`, and likewise
   * for B, so either may be a transpose. The columns of C are `stride` apart. It overwrites {@link productScratch}
   * doubles at `scratch`.
   */
  addProduct(
    m: number,
    n: number,
    k: number,
    alpha: number,
    a: number,
    aDown: number,
    aAcross: number,
    b: number,
    bDown: number,
    bAcross: number,
    c: number,
    stride: number,
    scratch: number,
  ): void;
}

/** The doubles in which a product of these sizes packs its factors; never more than 81,936. */
export function productScratch(m: number, n: number, k: number): number {
  return 16 + Math.min(k, 256) * (Math.min(m + 3, 64) + Math.min(n + 3, 256));
}

/** The packed, register-tiled matrix product. */
export const productKernels: KernelFamily<ProductKernels> = {
  wasm,
  plain: (heap) => ({
    addProduct(m, n, k, alpha, a, aDown, aAcross, b, bDown, bAcross, c, stride) {
      for (let j = 0; j < n; j++) {
        for (let i = 0; i < m; i++) {
          let sum = 0;
          for (let p = 0; p < k; p++) {
            sum += heap[a + i * aDown + p * aAcross] * (alpha * heap[b + p * bDown + j * bAcross]);
          }
          heap[c + i + j * stride] += sum;
        }
      }
    },
  }),
};
