import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/signed-rotation.ts";
import { jacobiKernels } from "./jacobi.ts";
import { vectorKernels } from "./vector.ts";

/**
 * Jacobi's steps under an inner product in which the first `positives` of the n entries count positively and the rest
 * negatively. Doubles pass through the three places at `scalars`, as a call would put each on the JavaScript heap.
 */
export interface SignedRotationKernels {
  /** scalars[0] ← the inner product of x and z. */
  signedDot(n: number, positives: number, x: number, z: number, scalars: number): void;
  /** (x, y) ← (x + scalars[1]·y, y + scalars[2]·x). */
  follow(n: number, x: number, y: number, scalars: number): void;
  /** {@link follow}, and in the same pass {@link signedDot} of the new x and z. */
  rotate(n: number, positives: number, x: number, y: number, z: number, scalars: number): void;
}

/** The rotations of implicit Jacobi. */
export const signedRotationKernels: KernelFamily<SignedRotationKernels> = {
  wasm,
  plain(heap) {
    const { dot } = vectorKernels.plain(heap);
    const { mix } = jacobiKernels.plain(heap);
    const kernels: SignedRotationKernels = {
      signedDot(n, positives, x, z, scalars) {
        heap[scalars] = dot(positives, x, z) - dot(n - positives, x + positives, z + positives);
      },
      follow: (n, x, y, scalars) => mix(n, heap[scalars + 1], heap[scalars + 2], x, y),
      rotate(n, positives, x, y, z, scalars) {
        kernels.follow(n, x, y, scalars);
        kernels.signedDot(n, positives, x, z, scalars);
      },
    };
    return kernels;
  },
};
