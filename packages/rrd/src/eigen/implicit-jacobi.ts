import { HraError, type Matrix } from "@hra/core";
import { checkFlag, timesPowerOfTwo } from "@hra/core/internal";
import { allocateBlock, identityBlock, type PivotedQr, placeOf, readBlock } from "@hra/dense/internal";
import { type Workspace, withWorkspace } from "@hra/kernels";
import { factorGraded, formQ, type Graded, rowsOfR, scatterRows } from "../graded.ts";
import { checkSymmetricRrd, type SymmetricRrd, type SymmetricRrdLike } from "../rrd.ts";
import { type VectorsOption, wantsVectors } from "../svd.ts";
import { type JacobiDiagonalization, type JacobiEigenpairs, toEigenpairs } from "./eigenpairs.ts";
import { jacobiRoomFor, requireIndependent, storeSignedFactor } from "./signed-factor.ts";
import { orthogonalizeSigned } from "./sweeps.ts";

/** The options of {@link implicitJacobi}. */
export interface ImplicitJacobiOptions extends VectorsOption {
  /** Whether to begin with a pivoted QR factorization, as by default. Without it a graded d takes many more sweeps. */
  readonly precondition?: boolean;
}

/** The rows that Jacobi rotates, as columns; the factorization, if any, that led to them; and ‖X⁺‖. */
interface Start {
  readonly rows: Graded;
  readonly qr?: PivotedQr;
  readonly inverseNorm: number;
}

/** Without pivoting, each row holds entries of all sizes, so they must fit under one exponent. */
const MAX_SPREAD = 900;

/** Algorithm 3: the rows of R, where G·Π = Q·R. */
function preconditionedStart(workspace: Workspace, G: Graded): Start {
  const qr = factorGraded(workspace, G);
  return { rows: rowsOfR(workspace, qr), qr, inverseNorm: qr.inverseNorm };
}

/** Algorithm 1: the rows of G. Algorithm 2, for a tall X = Q·R: those of R·√|d|. */
function plainStart(workspace: Workspace, { block: G, exponents }: Graded, X: Matrix): Start {
  const { heap } = workspace;
  const inverseNorm = requireIndependent(workspace, X, "implicit Jacobi without a preconditioner");
  const top = Math.max(...exponents);
  if (top - Math.min(...exponents) > MAX_SPREAD) {
    throw new HraError("NOT_APPLICABLE", "d spans too wide a range for implicit Jacobi without its preconditioner");
  }
  const qr = X.nrows > X.ncols ? factorGraded(workspace, { block: G, exponents: exponents.map(() => 0) }) : undefined;
  const block = allocateBlock(workspace, X.ncols, X.ncols);
  for (let j = 0; j < X.ncols; j++) {
    const column = qr ? qr.columnOrder[j] : j;
    for (let i = 0; i < (qr ? j + 1 : X.nrows); i++) {
      heap[placeOf(block, column, i)] = timesPowerOfTwo(heap[placeOf(G, i, j)], exponents[column] - top);
    }
  }
  return { rows: { block, exponents: exponents.map(() => top) }, qr, inverseNorm };
}

/** Implicit Jacobi on a checked decomposition. */
export function diagonalizeImplicitly(
  rrd: SymmetricRrd,
  vectors: boolean,
  begin: typeof plainStart = preconditionedStart,
): JacobiDiagonalization {
  return withWorkspace(jacobiRoomFor(rrd, vectors), (workspace) => {
    const { G, positives } = storeSignedFactor(workspace, rrd);
    const { rows, qr, inverseNorm } = begin(workspace, G, rrd.X);
    const count = rows.block.ncols;
    const condition = Math.sqrt(rrd.rank) * inverseNorm;
    const signature = { positiveEntries: positives, positiveVectors: count, condition };
    const U = vectors ? (qr ? formQ(workspace, qr) : identityBlock(workspace, count)) : undefined;
    const { diagonal, cancellation, sweeps } = orthogonalizeSigned(workspace, rows, signature, U);
    return {
      values: diagonal,
      vectors: U && (qr ? scatterRows(workspace, U, qr.rowOrder) : readBlock(workspace, U)),
      sensitivity: 2 * Math.max(inverseNorm, cancellation),
      cancellation,
      sweeps,
    };
  });
}

/**
 * The eigenvalues of X·diag(d)·Xᵀ, ascending, by Jacobi rotations of the rows of X·√|d|; with `vectors`, the
 * eigenvectors too. X may be rectangular and d may hold zeros: the eigenvalues that this makes 0 are exactly 0.
 *
 * Each value has relative error of a few ε times the condition number of X with its columns scaled, whatever d is, and
 * each vector that error over its relative gap; where X is too ill-conditioned, `accuracy` is normwise. O(n³) for n up
 * to 3000. Dopico, Koev and Molera (2009), Algorithm 3; without the preconditioner, Algorithms 1 and 2.
 */
export function implicitJacobi(rrd: SymmetricRrdLike, options: ImplicitJacobiOptions = {}): JacobiEigenpairs {
  const vectors = wantsVectors(options, ["precondition"]);
  const begin = checkFlag("precondition", options.precondition ?? true) ? preconditionedStart : plainStart;
  const checked = checkSymmetricRrd(rrd);
  const found = diagonalizeImplicitly(checked, vectors, begin);
  return { ...toEigenpairs(checked, found), sweeps: found.sweeps };
}
