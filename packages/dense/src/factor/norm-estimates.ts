import { reflectorKernels, type Workspace } from "@hra/kernels";
import { type Block, normAt, placeOf } from "../blocks/block.ts";
import { solveUpper, solveUpperTransposed } from "./triangular.ts";

const POWER_STEPS = 3;
const GOLDEN_RATIO = 1.618033988749895;

/**
 * The 2-norm of a matrix of order n, from below, or Infinity if it is huge. `apply` multiplies x by it in place. This is
 * the power method, from a start without any pattern that a matrix might share.
 */
function powerMethod(workspace: Workspace, n: number, apply: (x: number, transposed: boolean) => void): number {
  const { heap } = workspace;
  return workspace.scoped(() => {
    const x = workspace.allocate(n);
    for (let j = 0; j < n; j++) heap[x + j] = (((j + 1) * (j + 1) * GOLDEN_RATIO) % 1) - 0.5;
    let estimate = 0;
    for (let step = 0; step < 2 * POWER_STEPS; step++) {
      const before = normAt(workspace, n, x) || 1;
      for (let j = 0; j < n; j++) heap[x + j] /= before;
      apply(x, step % 2 === 0);
      estimate = Math.max(estimate, normAt(workspace, n, x));
      if (!(estimate < 1e280)) return Infinity;
    }
    return estimate;
  });
}

/** An estimate of ‖B‖₂ for a square block, in O(n²). It borrows 2n doubles. */
export function estimateNorm(workspace: Workspace, { at, ncols: n, stride }: Block): number {
  const { dotColumns, addColumns } = workspace.load(reflectorKernels);
  return powerMethod(workspace, n, (x, transposed) =>
    workspace.scoped(() => {
      const y = workspace.allocate(n);
      if (transposed) dotColumns(n, n, at, stride, x, y);
      else addColumns(n, n, 1, at, stride, x, 1, y);
      workspace.heap.copyWithin(x, y, y + n);
    }),
  );
}

/**
 * An estimate of ‖R⁻¹‖₂ for the upper triangle of a block, in O(n²); Infinity if R is singular or nearly so. It is never
 * below what the diagonal shows, and borrows n doubles.
 */
export function estimateInverseNorm(workspace: Workspace, R: Block): number {
  let estimate = powerMethod(workspace, R.ncols, (x, transposed) =>
    (transposed ? solveUpperTransposed : solveUpper)(workspace, R, x),
  );
  for (let j = 0; j < R.ncols; j++) estimate = Math.max(estimate, 1 / Math.abs(workspace.heap[placeOf(R, j, j)]));
  return estimate;
}
