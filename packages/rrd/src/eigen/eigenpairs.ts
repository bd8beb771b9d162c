import { type Eigenpairs, type Matrix, type Wide, wide, wideCompare, wideDivide, wideToNumber } from "@hra/core";
import { gatherColumns, maxAbs, toSpectrum } from "@hra/core/internal";
import { spectrumAccuracy } from "../accuracy.ts";
import type { AnyRrd, SymmetricRrd } from "../rrd.ts";
import type { BackwardError } from "./backward-error.ts";

/** The eigenpairs of a symmetric matrix, whose vectors are orthonormal, by one of the two Jacobi methods. */
export interface JacobiEigenpairs extends Eigenpairs {
  /** The number of sweeps over all pairs. */
  readonly sweeps: number;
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
}

/** What a Jacobi method finds. */
export interface JacobiDiagonalization extends Diagonalization {
  readonly sweeps: number;
}

/** What a backward error moves the values by, against themselves. Weyl's bound is the sharper one without grading. */
function relativeEffect({ inSignature, norm }: BackwardError, { values, cancellation }: Diagonalization): number {
  const shares = values.map((value) => (value.mantissa === 0 ? Infinity : wideToNumber(wideDivide(norm, value))));
  return inSignature === Infinity ? Infinity : Math.min(inSignature * cancellation, maxAbs(shares));
}

/** Sorts and rounds what a method has found, and says how accurate it is. */
export function toEigenpairs(rrd: AnyRrd, found: Diagonalization, backward?: BackwardError): Eigenpairs {
  const values = Array.from({ length: rrd.X.nrows }, (_, k) => found.values[k] ?? wide(0));
  const order = [...values.keys()].sort((i, j) => wideCompare(values[i], values[j]));
  const other = backward && { relative: relativeEffect(backward, found), norm: backward.norm };
  return {
    ...toSpectrum(order.map((k) => values[k])),
    ...(found.vectors && { vectors: gatherColumns(found.vectors, order) }),
    accuracy: spectrumAccuracy(values, rrd, found.sensitivity, other),
  };
}

/** For methods that do not measure `cancellation`: it is 1 for a definite matrix, and never above κ(X). */
export function cancellationBound({ d }: SymmetricRrd, inverseNorm: number): number {
  return d.every(({ mantissa }) => mantissa * d[0].mantissa > 0) ? 1 : 2 * inverseNorm;
}
