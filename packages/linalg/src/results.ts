import type { Accuracy, Condition, Determinant, Matrix, Spectrum } from "@hra/core";
import type { CondMethod, DetMethod, EigMethod, InvMethod, SolveMethod, SvdMethod } from "./options.ts";

/** What every result says of itself. */
export interface Report<Method extends string> {
  /** The method that ran. */
  readonly method: Method;
  /** How far to trust the result. */
  readonly accuracy: Accuracy;
}

/** What `svd` and `eig` have in common. */
export interface SpectrumResult<Method extends string> extends Spectrum, Report<Method> {
  /** With `precision: "high"`: value i is `values[i] + low[i]`. */
  readonly low?: Float64Array;
  /** With `certify`: the true value i is at least `lower[i]`. */
  readonly lower?: Float64Array;
  /** With `certify`: the true value i is at most `upper[i]`. */
  readonly upper?: Float64Array;
}

/** The singular values, descending. */
export interface SvdResult extends SpectrumResult<SvdMethod> {
  /** With `vectors`: the left singular vectors, one a column. */
  readonly U?: Matrix;
  /** With `vectors`: the right singular vectors, one a column. */
  readonly V?: Matrix;
}

/** The eigenvalues, ascending by real part and then by imaginary part. */
export interface EigResult extends SpectrumResult<EigMethod> {
  /** Where any value is complex: the imaginary parts. */
  readonly imag?: Float64Array;
  /** With `vectors`: the right eigenvectors, one a column, of length 1. */
  readonly vectors?: Matrix;
  /** With `vectors`, where any value is complex: the imaginary parts of the eigenvectors. */
  readonly vectorsImag?: Matrix;
  /** From `triple-dqds`: the relative change of each value per relative change in the entries. */
  readonly conditions?: Float64Array;
}

/** The solution of a linear system or a least-squares problem. */
export interface SolveResult extends Report<SolveMethod> {
  /** The solution. */
  readonly x: Float64Array;
}

/** An inverse. */
export interface InvResult extends Report<InvMethod> {
  /** The inverse. */
  readonly matrix: Matrix;
}

/** A determinant. */
export interface DetResult extends Determinant, Report<DetMethod> {}

/** A condition number. */
export interface CondResult extends Condition, Report<CondMethod> {}

/** `Result`, with the fields `Keys` certain to be there if `Options` is sure to match `Request`. */
export type Given<Result, Options, Request, Keys extends keyof Result> = Options extends Request
  ? Required<Pick<Result, Keys>>
  : unknown;
