import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/matrix-vector.ts";
import { vectorKernels } from "./vector.ts";

/**
 * Products of a matrix with vectors, fused so that the matrix crosses the memory bus once. A is m×n, and its
 * columns are `stride` apart. The names are those of Howell, Demmel, Fulton, Hammarling and Marmol (2006), section 3.
 */
interface MatrixVectorKernels {
  /** x ← beta·Aᵀu + z, then w ← w + A·x, in one pass over A; 4mn flops. */
  gemvt(
    m: number,
    n: number,
    beta: number,
    a: number,
    stride: number,
    u: number,
    z: number,
    x: number,
    w: number,
  ): void;
  /**
   * A ← A − P·Qᵀ, then `gemvt`, in one pass over A; 8mn flops. P and Q have two columns, `stride` and `qStride` apart.
   * m must be even.
   */
  gemver(
    m: number,
    n: number,
    beta: number,
    a: number,
    stride: number,
    u: number,
    z: number,
    x: number,
    w: number,
    p: number,
    q: number,
    qStride: number,
  ): void;
  /**
   * For each of `rows` rows of n consecutive entries, `stride` apart: reflects it by I − tau·v·vᵀ, subtracts `gain`
   * times entry `lead` − 1 from entry `lead`, and adds the row times that entry to x; 6n flops a row. `rows` must be a
   * multiple of 4 and n even; v is 1 at `lead` and 0 before it.
   */
  reflectRows(
    rows: number,
    n: number,
    a: number,
    stride: number,
    lead: number,
    tau: number,
    v: number,
    gain: number,
    x: number,
  ): void;
}

function plain(heap: Float64Array): MatrixVectorKernels {
  const { dot, addMultiple } = vectorKernels.plain(heap);
  const kernels: MatrixVectorKernels = {
    gemvt(m, n, beta, a, stride, u, z, x, w) {
      for (let j = 0; j < n; j++) {
        heap[x + j] = beta * dot(m, a + j * stride, u) + heap[z + j];
        addMultiple(m, heap[x + j], a + j * stride, w);
      }
    },
    gemver(m, n, beta, a, stride, u, z, x, w, p, q, qStride) {
      for (let j = 0; j < n; j++) {
        addMultiple(m, -heap[q + j], p, a + j * stride);
        addMultiple(m, -heap[q + qStride + j], p + stride, a + j * stride);
        kernels.gemvt(m, 1, beta, a + j * stride, stride, u, z + j, x + j, w);
      }
    },
    reflectRows(rows, n, a, stride, lead, tau, v, gain, x) {
      for (let row = a; row < a + rows * stride; row += stride) {
        addMultiple(n, -tau * dot(n, row, v), v, row);
        heap[row + lead] -= gain * heap[row + lead - 1];
        addMultiple(n, heap[row + lead], row, x);
      }
    },
  };
  return kernels;
}

/** The kernels of the bidiagonal and band reductions. */
export const matrixVectorKernels: KernelFamily<MatrixVectorKernels> = { wasm, plain };
