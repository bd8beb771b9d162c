import { HraError, Matrix, type MatrixLike, toMatrix } from "@hra/core";
import { EPSILON, scaleByPowerOfTwo } from "@hra/core/internal";
import { reflectorKernels, type Workspace, withWorkspace } from "@hra/kernels";
import { type Block, blockRoom, placeOf, productRoom, readBlock, storeBlock } from "../blocks/block.ts";
import { scaleBlock } from "../blocks/scaling.ts";
import { checkSymmetric } from "../checks.ts";
import { columnsOfQ, timesQRoom } from "./orthogonal-factor.ts";
import { factorCholesky } from "./pivoted-cholesky.ts";
import { factorLu } from "./pivoted-lu.ts";
import { factorQr, qrRoom } from "./pivoted-qr.ts";

/** Q·R is A with its columns in the order `columnOrder`. Below, k = min(m, n). */
export interface QrFactors {
  /** m×k, with orthonormal columns. */
  readonly Q: Matrix;
  /** k×n and upper triangular; its diagonal falls in size. */
  readonly R: Matrix;
  /** Column j of Q·R is column `columnOrder[j]` of A. */
  readonly columnOrder: Int32Array;
}

/** L·Lᵀ is A with its rows and columns in the order `order`. */
export interface CholeskyFactors {
  /** Lower triangular, with a falling positive diagonal. It has n rows, and as many columns as A has rank. */
  readonly L: Matrix;
  /** Entry (i, j) of L·Lᵀ is entry (`order[i]`, `order[j]`) of A. */
  readonly order: Int32Array;
}

/** L·U is A with its rows in the order `rowOrder`. Below, k = min(m, n). */
export interface LuFactors {
  /** m×k and lower triangular, with ones on its diagonal and no entry above 1 in size. */
  readonly L: Matrix;
  /** k×n and upper triangular. */
  readonly U: Matrix;
  /** Row i of L·U is row `rowOrder[i]` of A. */
  readonly rowOrder: Int32Array;
}

/**
 * The thin QR factorization with column pivoting, by blocked Householder reflectors on rows sorted by size.
 *
 * Q·R differs from A by a few ε in each column and, barring rare growth, in each row, each against its own length.
 * 4mn² flops for m ≥ n; up to order 16,000. Cox and Higham (1998); Barlow (2002), §3.
 */
export function qr(A: MatrixLike): QrFactors {
  const matrix = toMatrix(A, "A");
  const { nrows: m, ncols: n } = matrix;
  const k = Math.min(m, n);
  return withWorkspace(blockRoom(m, n) + qrRoom(m, n) + timesQRoom(m, k), (workspace) => {
    const block = storeBlock(workspace, matrix);
    const { exponent, isVast } = scaleBlock(workspace, block, true);
    const factored = factorQr(workspace, block, isVast);
    return {
      Q: columnsOfQ(workspace, factored, 0, k),
      R: upperTriangle(workspace, block, exponent),
      columnOrder: factored.columnOrder,
    };
  });
}

/**
 * The LU factorization with partial pivoting, of any shape. A singular matrix gets 0, or rounding errors, on the
 * diagonal of U.
 *
 * L·U differs from A by at most n·ε·|L|·|U| in each entry. 2n³/3 flops; up to order 16,000. Toledo (1997).
 */
export function lu(A: MatrixLike): LuFactors {
  const matrix = toMatrix(A, "A");
  const { nrows: m, ncols: n } = matrix;
  return withWorkspace(blockRoom(m, n) + productRoom(Math.max(m, n)), (workspace) => {
    const block = storeBlock(workspace, matrix);
    const rowOrder = factorLu(workspace, block);
    const L = Matrix.tabulate(m, Math.min(m, n), (i, j) => (i > j ? workspace.heap[placeOf(block, i, j)] : +(i === j)));
    return { L, U: upperTriangle(workspace, block, 0), rowOrder };
  });
}

/**
 * The Cholesky factorization with diagonal pivoting of a symmetric positive semidefinite matrix. Throws
 * `NOT_APPLICABLE` for any other.
 *
 * Entry (i, j) of L·Lᵀ is off by a few n·ε·√(aᵢᵢaⱼⱼ), so the rank does not depend on a diagonal scaling. n³/3 flops; up
 * to order 16,000. Higham (1990); Demmel and Veselić (1992).
 */
export function cholesky(A: MatrixLike): CholeskyFactors {
  const matrix = toMatrix(A, "A");
  checkSymmetric(matrix, "lu and qr take any matrix");
  const n = matrix.nrows;
  const tolerance = 2 * n * EPSILON;
  return withWorkspace(blockRoom(n, n), (workspace) => {
    const block = storeBlock(workspace, matrix);
    const { order, rank } = factorCholesky(workspace, block, tolerance);
    const row = findRemainder(workspace, block, rank, 64 * tolerance);
    if (row !== undefined) {
      const cause = `A is not positive semidefinite, as its row ${order[row]} shows`;
      throw new HraError("NOT_APPLICABLE", `${cause}; lu and qr take any matrix`);
    }
    return { L: readBlock(workspace, { ...block, ncols: rank }), order };
  });
}

/** A row in which the first `rank` steps of Cholesky leave more than `tolerance`·√(aᵢᵢaⱼⱼ), if there is one. */
function findRemainder(workspace: Workspace, A: Block, rank: number, tolerance: number): number | undefined {
  const { heap } = workspace;
  const { addColumns } = workspace.load(reflectorKernels);
  for (let j = rank; j < A.ncols; j++) {
    const allowed = tolerance * Math.sqrt(heap[placeOf(A, j, j)]);
    const roots = (i: number): number => (i === j ? allowed / tolerance : Math.sqrt(heap[placeOf(A, i, i)]));
    addColumns(A.nrows - j, rank, -1, A.at + j, A.stride, A.at + j, A.stride, placeOf(A, j, j));
    for (let i = j; i < A.nrows; i++) if (!(Math.abs(heap[placeOf(A, i, j)]) <= allowed * roots(i))) return i;
  }
  return undefined;
}

/** 2^exponent times the upper triangle of a block. */
function upperTriangle({ heap }: Workspace, A: Block, exponent: number): Matrix {
  const R = Matrix.tabulate(Math.min(A.nrows, A.ncols), A.ncols, (i, j) => (i <= j ? heap[placeOf(A, i, j)] : 0));
  if (scaleByPowerOfTwo(R.data, exponent).every(Number.isFinite)) return R;
  throw new HraError("NOT_APPLICABLE", "the triangular factor of A is beyond the double range; scale A down");
}
