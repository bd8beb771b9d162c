import { vectorKernels, type Workspace } from "@hra/kernels";
import { addProduct, type Block, type Heap, normAt, placeOf, subBlock } from "../blocks/block.ts";

/** x ← R⁻¹x, where R is the upper triangle of a block. */
export function solveUpper(workspace: Heap, R: Block, x: number): void {
  const { heap } = workspace;
  const { addMultiple } = workspace.load(vectorKernels);
  for (let j = R.ncols - 1; j >= 0; j--) {
    heap[x + j] /= heap[placeOf(R, j, j)];
    addMultiple(j, -heap[x + j], placeOf(R, 0, j), x);
  }
}

/** x ← R⁻ᵀx, where R is the upper triangle of a block. */
export function solveUpperTransposed(workspace: Heap, R: Block, x: number): void {
  const { heap } = workspace;
  const { dot } = workspace.load(vectorKernels);
  for (let j = 0; j < R.ncols; j++) heap[x + j] = (heap[x + j] - dot(j, placeOf(R, 0, j), x)) / heap[placeOf(R, j, j)];
}

/** x ← L⁻¹x, where L is the lower triangle of a block with ones put on its diagonal. */
export function solveUnitLower(workspace: Heap, L: Block, x: number): void {
  const { heap } = workspace;
  const { addMultiple } = workspace.load(vectorKernels);
  for (let j = 0; j < L.ncols - 1; j++) addMultiple(L.ncols - j - 1, -heap[x + j], placeOf(L, j + 1, j), x + j + 1);
}

/** Recursion by halves stops at this order, where matrix products no longer pay. */
export const LEAF_ORDER = 24;

const LEAF_SOLVERS = { upper: solveUpper, "upper transposed": solveUpperTransposed, "unit lower": solveUnitLower };

/** B ← T⁻¹B for a triangle of a square block, by halves, so that matrix products do the work. */
export function solveTriangle(workspace: Workspace, triangle: keyof typeof LEAF_SOLVERS, T: Block, B: Block): void {
  const n = T.ncols;
  if (n <= LEAF_ORDER) {
    for (let j = 0; j < B.ncols; j++) LEAF_SOLVERS[triangle](workspace, T, placeOf(B, 0, j));
    return;
  }
  const half = n >> 1;
  const top = { diagonal: subBlock(T, 0, 0, half, half), rows: subBlock(B, 0, 0, half) };
  const bottom = { diagonal: subBlock(T, half, half), rows: subBlock(B, half, 0) };
  const corner = triangle === "unit lower" ? subBlock(T, half, 0, n - half, half) : subBlock(T, 0, half, half);
  const [first, second] = triangle === "upper" ? [bottom, top] : [top, bottom];
  solveTriangle(workspace, triangle, first.diagonal, first.rows);
  addProduct(workspace, second.rows, -1, corner, first.rows, triangle === "upper transposed" ? "AtB" : "AB");
  solveTriangle(workspace, triangle, second.diagonal, second.rows);
}

const POWER_STEPS = 3;
const GOLDEN_RATIO = 1.618033988749895;

/**
 * An estimate of ‖R⁻¹‖₂ for the upper triangle of a block, in O(n²); Infinity if R is singular or nearly so.
 *
 * It is the power method, from a start without any pattern that a matrix might share, and never below what the diagonal
 * shows. It borrows `ncols` doubles.
 */
export function estimateInverseNorm(workspace: Workspace, R: Block): number {
  const { heap } = workspace;
  const n = R.ncols;
  return workspace.scoped(() => {
    const x = workspace.allocate(n);
    let estimate = 0;
    for (let j = 0; j < n; j++) {
      heap[x + j] = (((j + 1) * (j + 1) * GOLDEN_RATIO) % 1) - 0.5;
      estimate = Math.max(estimate, 1 / Math.abs(heap[placeOf(R, j, j)]));
    }
    for (let step = 0; step < 2 * POWER_STEPS; step++) {
      const before = normAt(workspace, n, x);
      for (let j = 0; j < n; j++) heap[x + j] /= before;
      (step % 2 === 0 ? solveUpperTransposed : solveUpper)(workspace, R, x);
      estimate = Math.max(estimate, normAt(workspace, n, x));
      if (!(estimate < 1e280)) return Infinity;
    }
    return estimate;
  });
}
