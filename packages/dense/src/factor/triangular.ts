import { vectorKernels, type Workspace } from "@hra/kernels";
import { addProduct, type Block, type Heap, placeOf, subBlock } from "../blocks/block.ts";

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
