import { wide } from "@hra/core";
import { allocateBlock, completeBasis, normAt, placeOf, readBlock } from "@hra/dense/internal";
import { withWorkspace } from "@hra/kernels";
import { checkSymmetricRrd, type SymmetricRrd, type SymmetricRrdLike } from "../rrd.ts";
import { type VectorsOption, wantsVectors } from "../svd.ts";
import { cancellationBound, type JacobiDiagonalization, type JacobiEigenpairs, toEigenpairs } from "./eigenpairs.ts";
import { jacobiRoomFor, requireIndependent, storeSignedFactor } from "./signed-factor.ts";
import { orthogonalizeSigned } from "./sweeps.ts";

/** J-orthogonal Jacobi on a checked decomposition. */
export function diagonalizeHyperbolically(rrd: SymmetricRrd, vectors: boolean): JacobiDiagonalization {
  return withWorkspace(jacobiRoomFor(rrd, vectors), (workspace) => {
    const { heap } = workspace;
    const { X } = rrd;
    const inverseNorm = requireIndependent(workspace, X, "J-orthogonal Jacobi");
    const { G, positives } = storeSignedFactor(workspace, rrd);
    const signature = { positiveEntries: X.nrows, positiveVectors: positives, condition: 1 };
    const { block, diagonal, sweeps } = orthogonalizeSigned(workspace, G, signature);
    const values = diagonal.map(({ mantissa, exponent }, k) => wide(k < positives ? mantissa : -mantissa, exponent));
    const found = { values, sensitivity: 2 * inverseNorm, cancellation: cancellationBound(rrd, inverseNorm), sweeps };
    if (!vectors) return found;

    const U = allocateBlock(workspace, X.nrows, X.nrows);
    for (let k = 0; k < X.ncols; k++) {
      const length = normAt(workspace, X.nrows, placeOf(block, 0, k));
      for (let i = 0; i < X.nrows; i++) heap[placeOf(U, i, k)] = heap[placeOf(block, i, k)] / length;
    }
    completeBasis(workspace, U);
    return { ...found, vectors: readBlock(workspace, U) };
  });
}

/**
 * The eigenvalues of X·diag(d)·Xᵀ, ascending, by trigonometric and hyperbolic rotations of the columns of X·√|d|; with
 * `vectors`, the eigenvectors too. The columns of X must be independent.
 *
 * It is as accurate as {@link implicitJacobi} in practice, though that is not proved, as hyperbolic rotations can
 * magnify errors. O(n³) for n up to 3000. Veselić (1993) and Slapničar (1992), Algorithm 3.3.1, as cited by
 * Dopico, Koev and Molera (2009).
 */
export function jOrthogonalJacobi(rrd: SymmetricRrdLike, options: VectorsOption = {}): JacobiEigenpairs {
  const vectors = wantsVectors(options);
  const checked = checkSymmetricRrd(rrd);
  const found = diagonalizeHyperbolically(checked, vectors);
  return { ...toEigenpairs(checked, found), sweeps: found.sweeps };
}
