import { reflectorKernels, type Workspace } from "@hra/kernels";
import { type Block, normAt, placeOf } from "../blocks/block.ts";

/**
 * Replaces each column of zeros among orthonormal ones by a unit vector orthogonal to all the others. U has at least as
 * many rows as columns. It borrows `ncols` doubles.
 */
export function completeBasis(workspace: Workspace, U: Block): void {
  const { heap } = workspace;
  const { nrows, ncols, stride } = U;
  const missing: number[] = [];
  for (let j = 0; j < ncols; j++) if (normAt(workspace, nrows, placeOf(U, 0, j)) === 0) missing.push(j);
  if (missing.length === 0) return;

  const { dotColumns, addColumns, divide } = workspace.load(reflectorKernels);
  // How much of each axis lies in the span so far. The least covered keeps a length of at least 1/√nrows.
  const covered = new Float64Array(nrows);
  const cover = (j: number): void => {
    for (let i = 0; i < nrows; i++) covered[i] += heap[placeOf(U, i, j)] ** 2;
  };
  for (let j = 0; j < ncols; j++) cover(j);
  workspace.scoped(() => {
    const overlaps = workspace.allocate(ncols);
    for (const j of missing) {
      const column = placeOf(U, 0, j);
      heap[column + covered.reduce((least, share, i) => (share < covered[least] ? i : least), 0)] = 1;
      for (let pass = 0; pass < 2; pass++) {
        dotColumns(nrows, ncols, U.at, stride, column, overlaps);
        heap[overlaps + j] = 0;
        addColumns(nrows, ncols, -1, U.at, stride, overlaps, 1, column);
        divide(nrows, normAt(workspace, nrows, column), column);
      }
      cover(j);
    }
  });
}
