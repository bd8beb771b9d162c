import { descendingOrder, gather } from "@hra/core/internal";
import { RotatedBlock, withWorkspace } from "@hra/kernels";
import { allocateBlock, placeOf, readBlock } from "../../blocks/block.ts";
import { ALONE } from "../one-sided/communicator.ts";
import { orthonormalize } from "../one-sided/orthonormalize.ts";
import type { Bands, SquareSvd } from "../reduction.ts";
import { orthogonalQd } from "./oqds.ts";

/**
 * The SVD of a lower tridiagonal matrix L of norm about 1. The shifts of orthogonal qd keep only the right vectors, so
 * the left ones are those of L·V, each made orthogonal to those of larger values.
 */
export function solveLowerTridiagonal(bands: Bands, vectors: boolean): SquareSvd {
  if (!vectors) return { values: orthogonalQd(bands).sort().reverse() };
  const n = bands[0].length;
  return withWorkspace(RotatedBlock.room(n, n) + n, (workspace) => {
    const { values, V } = workspace.scoped(() => {
      const right = new RotatedBlock(workspace, n, n);
      for (let i = 0; i < n; i++) right.set(i, i, 1);
      const unsorted = orthogonalQd(bands, right);
      const order = descendingOrder(unsorted);
      return { values: gather(unsorted, order), V: right.columns(Array.from(order)) };
    });
    const U = allocateBlock(workspace, n, n);
    bands.forEach((band, d) => {
      for (let j = 0; j < n; j++) {
        for (let i = 0; i < band.length; i++) workspace.heap[placeOf(U, i + d, j)] += band[i] * V.get(i, j);
      }
    });
    orthonormalize(workspace, U, { communicator: ALONE, rowsBefore: 0 });
    return { values, sides: { U: readBlock(workspace, U), V } };
  });
}

/** The SVD of the transpose of such a matrix. */
export function solveUpperTridiagonal(bands: Bands, vectors: boolean): SquareSvd {
  const { values, sides } = solveLowerTridiagonal(bands, vectors);
  return { values, sides: sides && { U: sides.V, V: sides.U } };
}
