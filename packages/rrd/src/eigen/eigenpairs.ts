import {
  type Accuracy,
  type Matrix,
  type Spectrum,
  type Wide,
  wide,
  wideCompare,
  wideDivide,
  wideToNumber,
} from "@hra/core";
import { gatherColumns, maxAbs, toSpectrum } from "@hra/core/internal";
import { orthogonalError, spectrumAccuracy } from "../accuracy.ts";
import type { AnyRrd, SymmetricRrd } from "../rrd.ts";
import type { BackwardError } from "./backward-error.ts";

/** The eigenvalues of a symmetric matrix, ascending. */
export interface Eigenpairs extends Spectrum {
  /** With `vectors`: the orthonormal eigenvectors, one a column. */
  readonly vectors?: Matrix;
  /** How far to trust the values. */
  readonly accuracy: Accuracy;
  /** For implicit and J-orthogonal Jacobi: the number of sweeps over all pairs. */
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

/** The most that an error of this norm moves any of the values, against itself: the sharper bound without grading. */
function weylBound(values: readonly Wide[], rank: number, norm: Wide | undefined): number {
  if (!norm || values.length < rank || values.some(({ mantissa }) => mantissa === 0)) return Infinity;
  return maxAbs(values.map((value) => wideToNumber(wideDivide(norm, value))));
}

/** Sorts and rounds what a method has found, and says how accurate it is. */
export function toEigenpairs(
  rrd: AnyRrd,
  { values: found, vectors, sensitivity, cancellation, sweeps }: Diagonalization,
  { inSignature, inTerms, norm }: BackwardError = { inSignature: 0, inTerms: 0 },
): Eigenpairs {
  const values = Array.from({ length: rrd.X.nrows }, (_, k) => found[k] ?? wide(0));
  const order = [...values.keys()].sort((i, j) => wideCompare(values[i], values[j]));
  const error = rrd.error + orthogonalError(rrd);
  const relative = error * sensitivity + Math.min(inSignature * cancellation, weylBound(found, rrd.rank, norm));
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
