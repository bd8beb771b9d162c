import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/reflector.ts";
import { vectorKernels } from "./vector.ts";

/** What Householder reflectors are made and applied with. A is m×n, and its columns are `stride` apart. */
export interface ReflectorKernels {
  /** y ← Aᵀx; 2mn flops. */
  dotColumns(m: number, n: number, a: number, stride: number, x: number, y: number): void;
  /** y ← y + alpha·A·x, where the entries of x are `xStep` apart; 2mn flops. */
  addColumns(m: number, n: number, alpha: number, a: number, stride: number, x: number, xStep: number, y: number): void;
  /** A ← (I − tau·v·vᵀ)·A for m ≥ 1. The first entry of v counts as 1, whatever is stored there; 4mn flops. */
  reflect(m: number, n: number, tau: number, v: number, a: number, stride: number): void;
  /** x ← x / divisor, which rounds once where a product with the reciprocal rounds twice. */
  divide(n: number, divisor: number, x: number): void;
}

/** Products of a matrix and a vector, and the reflector that combines them. */
export const reflectorKernels: KernelFamily<ReflectorKernels> = {
  wasm,
  plain(heap) {
    const { dot, addMultiple } = vectorKernels.plain(heap);
    return {
      dotColumns(m, n, a, stride, x, y) {
        for (let j = 0; j < n; j++) heap[y + j] = dot(m, a + j * stride, x);
      },
      addColumns(m, n, alpha, a, stride, x, xStep, y) {
        for (let j = 0; j < n; j++) addMultiple(m, alpha * heap[x + j * xStep], a + j * stride, y);
      },
      reflect(m, n, tau, v, a, stride) {
        for (let j = 0, column = a; j < n; j++, column += stride) {
          const weight = tau * (heap[column] + dot(m - 1, v + 1, column + 1));
          heap[column] -= weight;
          addMultiple(m - 1, -weight, v + 1, column + 1);
        }
      },
      divide(n, divisor, x) {
        for (let i = 0; i < n; i++) heap[x + i] /= divisor;
      },
    };
  },
};
