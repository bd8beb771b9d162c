import { type Matrix, type MatrixLike, type Svd, toMatrix } from "@hra/core";
import { checkChoice } from "@hra/core/internal";
import { checkOrder, checkVectorOptions, type VectorOptions } from "../../checks.ts";
import { asBidiagonal, type BandReduction, type Bidiagonalization, transposed } from "../alone.ts";
import { ALONE } from "./communicator.ts";
import { type DistributedOptions, distributedReduction, distributedSvd } from "./distributed.ts";

/** The options of the one-sided reduction. */
export interface OneSidedOptions extends VectorOptions {
  /**
   * The sums over all rows that each column takes. With 1, the default, a column's length comes from the same sum as
   * its products with the others (Algorithm 2). With 2 it is normalized first (Algorithm 1).
   */
  readonly sums?: 1 | 2;
}

function checked(options: OneSidedOptions): DistributedOptions {
  const vectors = checkVectorOptions(options, "sums");
  const { sums = 1 } = options;
  return { vectors, sums: checkChoice("sums", sums, [1, 2]) };
}

/** {@link oneSidedSvd} of a checked matrix, which it may overwrite if asked for vectors. */
export function runOneSidedSvd(matrix: Matrix, options: DistributedOptions): Svd {
  const { nrows, ncols, data } = matrix;
  checkOrder(nrows, ncols);
  const isWide = nrows < ncols;
  const result = distributedSvd(isWide ? matrix.transpose() : matrix, ALONE, options, data);
  return isWide && result.U ? { ...result, U: result.V, V: result.U } : result;
}

/**
 * The SVD by one-sided bidiagonalization and dqds: the method that `@hra/parallel` spreads over threads and ranks.
 *
 * Each value is right to a few ε times the largest; `accuracy` says what holds. U and V are orthonormal. For m ≥ n,
 * 3mn² flops, and 4mn² + 2n³ more with vectors. Up to order 10,000. Barlow, Bosner and Drmač
 * (2005), with the halved communication of Campos, Guerrero, Hernández and Ralha (2007), Algorithm 2.
 */
export function oneSidedSvd(A: MatrixLike, options: OneSidedOptions = {}): Svd {
  return runOneSidedSvd(toMatrix(A, "A"), checked(options));
}

/**
 * Reduces A to bidiagonal form by reflectors from one side and a two-term recurrence on the other.
 *
 * The singular values of B are those of A, and U·B·Vᵀ is A, to a few ε·‖A‖. For m ≥ n, V is orthogonal, but U only to
 * about ε times the condition number of A, as in modified Gram–Schmidt; for a wide A the two change places. 3mn² flops.
 * Up to order 10,000. Campos, Guerrero, Hernández and Ralha (2007), Algorithms 1 and 2.
 */
export function oneSidedBidiagonalization(A: MatrixLike, options: OneSidedOptions = {}): Bidiagonalization {
  const matrix = toMatrix(A, "A");
  checkOrder(matrix.nrows, matrix.ncols);
  const reduce = (tall: Matrix): BandReduction => distributedReduction(tall, ALONE, checked(options));
  return asBidiagonal(matrix.nrows < matrix.ncols ? transposed(reduce(matrix.transpose())) : reduce(matrix));
}
