import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/jacobi.ts";

/** Plane rotations of two vectors of n consecutive doubles, less the common factor cos θ, which the caller defers. */
export interface JacobiKernels {
  /** (x, y) ← (x + intoX·y, y + intoY·x); 4n flops. */
  mix(n: number, intoX: number, intoY: number, x: number, y: number): void;
  /** {@link mix}, and in the same pass the dot product of the new x with a third vector z; 6n flops. */
  mixAndDot(n: number, intoX: number, intoY: number, x: number, y: number, z: number): number;
}

/** The rotations of one-sided Jacobi. */
export const jacobiKernels: KernelFamily<JacobiKernels> = {
  wasm,
  plain(heap) {
    function mixAndDot(n: number, intoX: number, intoY: number, x: number, y: number, z: number): number {
      let sum = 0;
      for (let i = 0; i < n; i++) {
        const mixed = heap[x + i] + intoX * heap[y + i];
        heap[y + i] += intoY * heap[x + i];
        heap[x + i] = mixed;
        sum += mixed * heap[z + i];
      }
      return sum;
    }
    return { mix: (n, intoX, intoY, x, y) => void mixAndDot(n, intoX, intoY, x, y, x), mixAndDot };
  },
};
