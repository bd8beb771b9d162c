import type { MatrixLike, Svd } from "@hra/core";
import { blockRoom, identityBlock } from "../blocks/block.ts";
import type { VectorOptions } from "../checks.ts";
import { completeBasis } from "../jacobi/complete.ts";
import { jacobiRoom, jacobiValues, orthogonalizeColumns } from "../jacobi/sweeps.ts";
import { checkedSvd, type SvdCore } from "./frame.ts";
import { canRecoverRotations, recoverRotations, recoveryRoom } from "./recovery.ts";

/** One-sided Jacobi on the transposed triangular factor, whose columns are graded and far closer to orthogonal. */
export const jacobiCore: SvdCore = {
  preconditioned: true,
  room: (_, n, vectors) => jacobiRoom(n) + (vectors ? blockRoom(n, n) + recoveryRoom(n) : 0),
  decompose(workspace, X, vectors, prepared) {
    if (!vectors) return { values: jacobiValues(workspace, X) };
    if (prepared.qr && canRecoverRotations(workspace, prepared)) {
      const values = orthogonalizeColumns(workspace, X);
      return { values, U: X, V: recoverRotations(workspace, prepared.qr.vectors, X, values) };
    }
    const V = identityBlock(workspace, X.ncols);
    const values = orthogonalizeColumns(workspace, X, V);
    completeBasis(workspace, X);
    return { values, U: X, V };
  },
};

/**
 * The SVD by one-sided Jacobi rotations, after a row-sorted QR factorization with column pivoting.
 *
 * Where A is a row or column scaling of a matrix B, each value has a relative error of a few ε times the condition
 * number of B, whatever the scaling; `accuracy` says what holds for this input. 2mn² flops, then 3n³ for each of 2 to
 * 12 sweeps, or 5n³ with vectors. Up to order 10,000. Drmač and Veselić (2008), with the
 * refinements of Araki (2021), Algorithm 16 and §6.3.
 */
export function jacobiSvd(A: MatrixLike, options: VectorOptions = {}): Svd {
  return checkedSvd(jacobiCore, A, options);
}
