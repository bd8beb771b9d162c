import { isNormal } from "./floating-point.ts";
import type { Matrix } from "./matrix.ts";
import { type Wide, wideLog, wideToNumber } from "./wide.ts";

/** How far a result can be trusted. */
export interface Accuracy {
  /**
   * `"relative"`: each value is measured against itself, so the tiniest has as many right digits as the largest.
   * `"normwise"`: each is measured against the largest, so a value below `estimate` times that may have none.
   */
  readonly measure: "relative" | "normwise";
  /** The true error, in that measure, stays below this. At 1 or more (Infinity too) no digit is promised. */
  readonly estimate: number;
}

/** Eigenvalues or singular values. */
export interface Spectrum {
  /** The values. One outside the normal double range is rounded to a subnormal number, 0 or ±Infinity. */
  readonly values: Float64Array;
  /** Only where a value lies outside the normal double range: the natural logarithms of all the absolute values. */
  readonly logValues?: Float64Array;
}

/** A determinant, in a form that survives overflow and underflow. */
export interface Determinant {
  /** The determinant; outside the normal double range it is rounded to a subnormal number, 0 or ±Infinity. */
  readonly value: number;
  /** −1, 0 or 1. */
  readonly sign: number;
  /** The natural logarithm of the absolute value; −Infinity for a singular matrix. */
  readonly log: number;
}

/** What every solver's result has. */
export interface Measured {
  /** How far to trust the result. */
  readonly accuracy: Accuracy;
}

/** Eigenvalues or singular values, with their accuracy. */
export interface Values extends Spectrum, Measured {}

/** Singular values, descending, and their vectors where those were asked for. */
export interface Svd extends Values {
  /** The left singular vectors, one a column. */
  readonly U?: Matrix;
  /** The right singular vectors, one a column. */
  readonly V?: Matrix;
}

/** Eigenvalues, ascending, and their vectors where those were asked for. */
export interface Eigenpairs extends Values {
  /** The right eigenvectors, one a column, of length 1. */
  readonly vectors?: Matrix;
}

/** The solution of a linear system or a least-squares problem. */
export interface Solution extends Measured {
  /** The solution. */
  readonly x: Float64Array;
}

/** An inverse or a pseudoinverse. */
export interface Inverse extends Measured {
  /** Its entries. */
  readonly matrix: Matrix;
}

/** A determinant, with its accuracy. */
export interface MeasuredDeterminant extends Determinant, Measured {}

/** A condition number. */
export interface Condition extends Measured {
  /** ‖A‖·‖A⁻¹‖; Infinity for a singular matrix, and past the double range. */
  readonly value: number;
  /** Only where a finite condition number is past the double range: its natural logarithm. `accuracy` is that of e^log. */
  readonly log?: number;
}

/** The condition number with this wide value. */
export function toCondition(condition: Wide): Omit<Condition, "accuracy"> {
  const value = wideToNumber(condition);
  return Number.isFinite(value) ? { value } : { value, log: wideLog(condition) };
}

/** Rounds wide values to doubles, and adds their logarithms if that loses digits of any. */
export function toSpectrum(wides: readonly Wide[]): Spectrum {
  const values = Float64Array.from(wides, wideToNumber);
  const fits = wides.every(({ mantissa }, i) => mantissa === 0 || isNormal(values[i]));
  return fits ? { values } : { values, logValues: Float64Array.from(wides, wideLog) };
}

/** The determinant with this wide value. */
export function toDeterminant(value: Wide): Determinant {
  if (value.mantissa === 0) return { value: 0, sign: 0, log: -Infinity };
  return { value: wideToNumber(value), sign: Math.sign(value.mantissa), log: wideLog(value) };
}
