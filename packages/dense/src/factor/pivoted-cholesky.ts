import { identityOrder, reportProgress, swap } from "@hra/core/internal";
import { reflectorKernels } from "@hra/kernels";
import { type Block, type Heap, placeOf, swapColumns, swapRows } from "../blocks/block.ts";

/** A[order, order] = L·Lᵀ plus a remainder in the rows and columns from `rank` on. */
export interface PivotedCholesky {
  readonly order: Int32Array;
  /** The number of columns of L. Below the order of A, the matrix is not positive definite to the tolerance. */
  readonly rank: number;
}

/**
 * Cholesky in place, with the largest remaining diagonal entry as each pivot; n³/3 flops. Both triangles of the
 * symmetric A must be filled. Its first `rank` columns become L, with zeros above the diagonal; the square from `rank`
 * on keeps its entries, permuted.
 *
 * A diagonal entry that has shrunk to `tolerance` times its own first value is never a pivot, so the rank does not
 * depend on a diagonal scaling. Entry (i, j) has backward error about n·ε·√(aᵢᵢaⱼⱼ) (Demmel and Veselić 1992).
 */
export function factorCholesky(workspace: Heap, A: Block, tolerance = 0): PivotedCholesky {
  const { heap } = workspace;
  const { addColumns, divide } = workspace.load(reflectorKernels);
  const n = A.nrows;
  const order = identityOrder(n);
  const remaining = Float64Array.from(order, (i) => heap[placeOf(A, i, i)]);
  for (let k = 0; k < n; k++) {
    reportProgress("Cholesky factorization", k / n);
    let pivot = -1;
    for (let i = k; i < n; i++) {
      const isAlive = remaining[i] > Math.max(0, tolerance * heap[placeOf(A, i, i)]);
      if (isAlive && (pivot < 0 || remaining[i] > remaining[pivot])) pivot = i;
    }
    if (pivot < 0) return { order, rank: k };
    swapRows(workspace, A, k, pivot);
    swapColumns(workspace, A, k, pivot);
    swap(order, k, pivot);
    swap(remaining, k, pivot);

    const diagonal = placeOf(A, k, k);
    heap[diagonal] = Math.sqrt(remaining[k]);
    addColumns(n - k - 1, k, -1, A.at + k + 1, A.stride, A.at + k, A.stride, diagonal + 1);
    divide(n - k - 1, heap[diagonal], diagonal + 1);
    heap.fill(0, diagonal - k, diagonal);
    for (let i = k + 1; i < n; i++) remaining[i] -= heap[diagonal + i - k] * heap[diagonal + i - k];
  }
  return { order, rank: n };
}
