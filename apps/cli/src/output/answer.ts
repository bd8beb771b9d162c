import type { Accuracy, Matrix } from "@hra/core";
import type { MatrixCall } from "../flags.ts";

/** Every field that a result of the front door can have. */
export interface Result {
  readonly method: string;
  readonly accuracy: Accuracy;
  readonly values?: Float64Array;
  readonly imag?: Float64Array;
  readonly low?: Float64Array;
  readonly logValues?: Float64Array;
  readonly lower?: Float64Array;
  readonly upper?: Float64Array;
  readonly conditions?: Float64Array;
  readonly U?: Matrix;
  readonly V?: Matrix;
  readonly vectors?: Matrix;
  readonly vectorsImag?: Matrix;
  readonly x?: Float64Array;
  readonly matrix?: Matrix;
  readonly value?: number;
  readonly sign?: number;
  readonly log?: number;
  readonly nodes?: Float64Array;
  readonly weights?: Float64Array;
  readonly logWeights?: Float64Array;
}

/** A result, with the question that it answers. */
export interface Answer {
  readonly call: MatrixCall | "gauss";
  /** The matrix or the weight, as the user named it. */
  readonly subject: string;
  readonly result: Result;
}

/** The fields that hold vectors, one a column, beside the values. */
export const VECTOR_FIELDS = ["U", "V", "vectors", "vectorsImag"] as const;

/** What each call computes. */
export const NOUNS: Record<Answer["call"], string> = {
  svd: "singular value",
  eig: "eigenvalue",
  solve: "x",
  inv: "inverse",
  det: "determinant",
  cond: "condition number",
  rank: "rank",
  pinv: "pseudoinverse",
  "null-space": "null space",
  "column-space": "column space",
  gauss: "weight",
};
