import { EPSILON, reportProgress } from "@hra/core/internal";
import { reflectorKernels, type Workspace } from "@hra/kernels";
import type { Block } from "../../blocks/block.ts";
import type { RowShare } from "./communicator.ts";

/** A projection that takes at most this share of the squared length leaves a vector orthogonal to working accuracy. */
const HARMLESS_LOSS = 0.01;
/** Of a vector of length about 1, a remainder with this squared length is rounding error and has no direction. */
const NOTHING_LEFT = EPSILON ** 4;

/**
 * Replaces a tall matrix of norm about 1, whose rows are spread over ranks, by the Q of its QR factorization, with no
 * negative entry on the diagonal of R. A column that depends on those before it gives way to a coordinate vector, so Q
 * is always complete. It reserves n doubles.
 *
 * Gram–Schmidt, repeated until a projection takes next to nothing: 2mn² flops and n sums if the columns are nearly
 * orthogonal already. Each repetition shrinks the column, and no coordinate vector is tried twice, so it ends.
 */
export function orthonormalize(workspace: Workspace, block: Block, { communicator, rowsBefore }: RowShare): void {
  const { at, nrows, ncols, stride } = block;
  const { heap } = workspace;
  const { dotColumns, addColumns, divide } = workspace.load(reflectorKernels);
  const products = workspace.allocate(ncols);
  let coordinate = -rowsBefore;
  for (let k = 0; k < ncols; ) {
    const column = at + k * stride;
    dotColumns(nrows, k + 1, at, stride, column, products);
    communicator.sum(workspace.view(products, k + 1));
    const square = heap[products + k];
    if (square < NOTHING_LEFT) {
      for (let i = 0; i < nrows; i++) heap[column + i] = i === coordinate ? 1 : 0;
      coordinate++;
      continue;
    }
    addColumns(nrows, k, -1, at, stride, products, 1, column);
    let loss = 0;
    for (let j = 0; j < k; j++) loss += heap[products + j] ** 2;
    if (loss > HARMLESS_LOSS * square) continue;
    divide(nrows, Math.sqrt(square - loss), column);
    k++;
    reportProgress("left vectors", (k / ncols) ** 2);
  }
}
