import { type Matrix, type ProgressListener, withProgress } from "@hra/core";
import { checkListener, checkOptions, invalid, sliceColumns } from "@hra/core/internal";
import { orthogonalComplement, truncatedInverse } from "@hra/dense/internal";
import type { MatrixInput } from "@hra/structured";
import type { Checked } from "@hra/structured/internal";
import { matrixArgument } from "./arguments.ts";
import { choose } from "./dispatch.ts";
import type { SvdMethod } from "./options.ts";
import { cutAtRank, truncatedSvd } from "./rank.ts";
import type { Report } from "./results.ts";

/** The options of `rank`, `nullSpace`, `columnSpace` and `pinv`. */
export interface RankOptions {
  /**
   * Singular values up to this share of the largest count as 0. By default those count as 0 that the accuracy of `svd`
   * cannot tell from it, so a structured or scaled matrix keeps its tiny values.
   */
  readonly tolerance?: number;
  /** Hears how far a long call has come. */
  readonly onProgress?: ProgressListener;
}

/** A rank. `method` is that of the SVD behind it. */
export interface RankResult extends Report<SvdMethod> {
  /** The number of singular values that do not count as 0. */
  readonly value: number;
}

/** A basis or a pseudoinverse. `method` is that of the SVD behind it. */
export interface SubspaceResult extends Report<SvdMethod> {
  /** The basis, one vector a column; or the pseudoinverse. */
  readonly matrix: Matrix;
  /** The number of singular values that were kept. `accuracy` is against the nearest matrix of this rank. */
  readonly rank: number;
}

function withArguments<Result>(A: MatrixInput, options: RankOptions, work: (matrix: Checked) => Result): Result {
  const matrix = matrixArgument(A);
  checkOptions(options, ["tolerance", "onProgress"]);
  checkListener(options.onProgress);
  const { tolerance = 0, onProgress } = options;
  if (typeof tolerance !== "number" || !(tolerance >= 0 && tolerance < 1)) {
    throw invalid("tolerance", tolerance, "a share of the largest singular value, at least 0 and below 1");
  }
  return onProgress ? withProgress(onProgress, () => work(matrix)) : work(matrix);
}

/**
 * The rank: the number of singular values above the tolerance. It has the cost and the largest input of `svd`.
 *
 * `accuracy.estimate` is 0 where the count is certain, and otherwise the share by which it might be off. Without a
 * tolerance that is against the exact rank, which may be higher than any that rounding errors leave in sight.
 */
export function rank(A: MatrixInput, options: RankOptions = {}): RankResult {
  return withArguments(A, options, (matrix) => {
    const svd = choose("svd", matrix, {}).run();
    const { rank: value, doubtful } = cutAtRank(matrix, svd, options.tolerance);
    const surelyAbove = options.tolerance === undefined && svd.accuracy.estimate < 0.5 ? value : value - doubtful;
    const estimate = doubtful === 0 ? 0 : doubtful / Math.max(0, surelyAbove);
    return { value, method: svd.method, accuracy: { measure: "relative", estimate } };
  });
}

/**
 * An orthonormal basis of the null space, as the n − rank columns of `matrix`. It has the cost and the largest input of
 * `svd` with vectors.
 *
 * `accuracy.estimate` bounds the sine of the angle to the null space of the nearest matrix of that rank (Wedin 1972).
 */
export function nullSpace(A: MatrixInput, options: RankOptions = {}): SubspaceResult {
  return withArguments(A, options, (matrix) => {
    const { svd, cut } = truncatedSvd(choose, matrix, options.tolerance);
    const { V, method } = svd;
    const basis = V.ncols === V.nrows ? sliceColumns(V, cut.rank, V.ncols) : orthogonalComplement(V, cut.rank);
    const estimate = basis.ncols === 0 ? 0 : cut.angle;
    return { matrix: basis, rank: cut.rank, method, accuracy: { measure: "normwise", estimate } };
  });
}

/**
 * An orthonormal basis of the column space, as the `rank` columns of `matrix`. It has the cost and the largest input of
 * `svd` with vectors.
 *
 * `accuracy.estimate` bounds the sine of the angle to the column space of the nearest matrix of that rank (Wedin 1972).
 */
export function columnSpace(A: MatrixInput, options: RankOptions = {}): SubspaceResult {
  return withArguments(A, options, (matrix) => {
    const { svd, cut } = truncatedSvd(choose, matrix, options.tolerance);
    const basis = sliceColumns(svd.U, 0, cut.rank);
    const estimate = cut.rank === basis.nrows && cut.doubtful === 0 ? 0 : cut.angle;
    return { matrix: basis, rank: cut.rank, method: svd.method, accuracy: { measure: "normwise", estimate } };
  });
}

/**
 * The pseudoinverse of Moore and Penrose, for any shape and rank. It has the cost and the largest input of `svd` with
 * vectors.
 *
 * `accuracy` is normwise, against the pseudoinverse of the nearest matrix of that rank. Where `svd` has relative
 * accuracy it does not grow with the condition number.
 */
export function pinv(A: MatrixInput, options: RankOptions = {}): SubspaceResult {
  return withArguments(A, options, (matrix) => {
    const { svd, cut } = truncatedSvd(choose, matrix, options.tolerance);
    return { ...truncatedInverse(svd, cut), rank: cut.rank, method: svd.method };
  });
}
