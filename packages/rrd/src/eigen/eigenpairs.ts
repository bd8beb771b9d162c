import { type Accuracy, type Matrix, type Spectrum, type Wide, wide, wideCompare } from "@hra/core";
import { gatherColumns, toSpectrum } from "@hra/core/internal";
import { orthogonalError, spectrumAccuracy } from "../accuracy.ts";
import type { AnyRrd, SymmetricRrd } from "../rrd.ts";

/** The eigenvalues of a symmetric matrix, ascending. */
export interface Eigenpairs extends Spectrum {
  /** With `vectors`: the orthonormal eigenvectors, one a column. */
  readonly vectors?: Matrix;
  /** How far to trust the values. */
  readonly accuracy: Accuracy;
  /** For implicit and J-orthogonal Jacobi: the number of sweeps, with the last, which only confirms. */
  readonly sweeps?: number;
}

/** What a method finds, in any order. */
export interface Diagonalization {
  /** Those that are missing, up to the order of the matrix, are 0. */
  readonly values: readonly Wide[];
  readonly vectors?: Matrix;
  /** An error of ε in the factors' columns moves each value by at most ε times this of itself. */
  readonly sensitivity: number;
  /** In G·J·Gᵀ, an error of ε in J moves each value by at most ε times this of itself. */
  readonly cancellation: number;
  readonly sweeps?: number;
}

/** How far the matrix that the decomposition G·J·Gᵀ stands for is from the true one. */
export interface BackwardError {
  /** As an error in J. */
  readonly inSignature: number;
  /** As an error in each term, against its size. */
  readonly inTerms: number;
}

/** Sorts and rounds what a method has found, and says how accurate it is. */
export function toEigenpairs(
  rrd: AnyRrd,
  { values: found, vectors, sensitivity, cancellation, sweeps }: Diagonalization,
  { inSignature, inTerms }: BackwardError = { inSignature: 0, inTerms: 0 },
): Eigenpairs {
  const values = Array.from({ length: rrd.X.nrows }, (_, k) => found[k] ?? wide(0));
  const order = [...values.keys()].sort((i, j) => wideCompare(values[i], values[j]));
  const error = rrd.error + orthogonalError(rrd);
  const relative = error * sensitivity + inSignature * cancellation;
  return {
    ...toSpectrum(order.map((k) => values[k])),
    ...(vectors && { vectors: gatherColumns(vectors, order) }),
    accuracy: spectrumAccuracy(values, relative, rrd, 2 * error + inTerms),
    ...(sweeps !== undefined && { sweeps }),
  };
}

/** For methods that do not measure `cancellation`: it is 1 for a definite matrix, and never above κ(X). */
export function cancellationBound({ d }: SymmetricRrd, inverseNorm: number): number {
  return d.every(({ mantissa }) => mantissa * d[0].mantissa > 0) ? 1 : 2 * inverseNorm;
}
