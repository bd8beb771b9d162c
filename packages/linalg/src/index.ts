/**
 * The front door of hra: each call takes any matrix, picks the method from its structure, and says how accurate the
 * result is.
 *
 * @module @hra/linalg
 */
export {
  type Accuracy,
  type Condition,
  type Determinant,
  HraError,
  type HraErrorCode,
  Matrix,
  type MatrixLike,
  type Progress,
  type ProgressListener,
  type Spectrum,
} from "@hra/core";
export * from "@hra/quadrature";
export * from "@hra/structured";
export { cond, det, eig, inv, solve, svd } from "./calls.ts";
export type * from "./options.ts";
export { type CallPlan, type Plan, plan } from "./plan.ts";
export type * from "./results.ts";
export * from "./subspaces.ts";
