import { type Wide, wide, wideToNumber } from "@hra/core";
import { swap } from "@hra/core/internal";
import type { Workspace } from "@hra/kernels";
import {
  addProduct,
  allocateBlock,
  type Block,
  blockRoom,
  indexOfLargest,
  placeOf,
  productRoom,
  subBlock,
  swapColumns,
} from "../blocks/block.ts";
import { solveTriangle } from "../factor/triangular.ts";
import { ORDINARY_CONDITION } from "./accuracy.ts";
import type { Prepared } from "./frame.ts";

/** Below this order, gathering the rotations as they are made costs little. */
const LEAST_ORDER = 64;
/** Past this, the square of the error that {@link recoverRotations} corrects could show. */
const MAX_CONDITION = 1e6;
/** Within this of 1, no product of entries of R underflows. */
const MAX_SIZE = 1e100;
const PANEL = 32;

/** The doubles that {@link recoverRotations} borrows. */
export function recoveryRoom(n: number): number {
  return n < LEAST_ORDER ? 0 : 2 * blockRoom(n, PANEL) + productRoom(n);
}

/** Whether the error of a solve with R is modest, and no more than Jacobi's own bound. */
export function canRecoverRotations({ heap }: Workspace, { block, qr, conditioning }: Prepared): boolean {
  const n = block.ncols;
  if (!qr || !conditioning || n < LEAST_ORDER) return false;
  const [first, last] = [0, n - 1].map((k) => Math.abs(heap[placeOf(qr.vectors, k, k)]));
  const limit = Math.min(ORDINARY_CONDITION * n, MAX_CONDITION, conditioning.byRows);
  return conditioning.byColumns <= limit && first < MAX_SIZE && last > 1 / MAX_SIZE;
}

/**
 * The product V of the rotations that took Rᵀ to U·Σ, from Rᵀ·V = U·Σ (Drmač and Veselić 2008): 3n³ flops, where
 * gathering them takes 2n³ in every sweep. It first sorts `values` upward, and the columns of U with them.
 */
export function recoverRotations(workspace: Workspace, R: Block, U: Block, values: Wide[]): Block {
  const { heap } = workspace;
  const n = U.ncols;
  const sizes = Float64Array.from(values, wideToNumber);
  const V = allocateBlock(workspace, n, n);
  for (let j = n - 1; j >= 0; j--) {
    const largest = indexOfLargest(sizes, 0, j + 1);
    swapColumns(workspace, U, j, largest);
    swap(sizes, j, largest);
    values[j] = wide(sizes[j]);
    for (let i = 0; i < n; i++) heap[placeOf(V, i, j)] = heap[placeOf(U, i, j)] * sizes[j];
  }
  solveTriangle(workspace, "upper transposed", subBlock(R, 0, 0, n, n), V);
  for (let first = 0; first < n; first += PANEL) {
    workspace.scoped(() => straighten(workspace, subBlock(V, 0, 0, n, Math.min(n, first + PANEL)), first));
  }
  return V;
}

/**
 * Gram–Schmidt, to first order, on the nearly orthonormal columns from `first` on. The solve errs along the vectors of
 * the small values, so those must come first: then the residual stays as small as it was.
 */
function straighten(workspace: Workspace, V: Block, first: number): void {
  const { heap } = workspace;
  const panel = subBlock(V, 0, first);
  const overlaps = allocateBlock(workspace, V.ncols, panel.ncols);
  addProduct(workspace, overlaps, 1, V, panel, "AtB");
  for (let k = 0; k < panel.ncols; k++) {
    const own = placeOf(overlaps, first + k, k);
    heap[own] = (heap[own] - 1) / 2;
    heap.fill(0, own + 1, placeOf(overlaps, V.ncols, k));
  }
  const excess = allocateBlock(workspace, V.nrows, panel.ncols);
  addProduct(workspace, excess, 1, V, overlaps);
  for (let k = 0; k < panel.ncols; k++) {
    for (let i = 0; i < V.nrows; i++) heap[placeOf(panel, i, k)] -= heap[placeOf(excess, i, k)];
  }
}
