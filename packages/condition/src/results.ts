import type { Accuracy, Determinant, Matrix } from "@hra/core";

/** A condition number. */
export interface Condition {
  /** ‖A‖·‖A⁻¹‖. Infinity for a singular matrix, where the estimate is 0, and on overflow, where it is Infinity. */
  readonly value: number;
  /** How far to trust it. */
  readonly accuracy: Accuracy;
}

/** The solution of a linear system. */
export interface Solution {
  /** The solution. */
  readonly x: Float64Array;
  /** What found it: Gaussian elimination with refinement, or the recurrences of the minors. */
  readonly method: "lu" | "minors";
  /** How far to trust it. */
  readonly accuracy: Accuracy;
}

/** A determinant, and how far to trust it. */
export interface DeterminantResult extends Determinant {
  /** The measure is always `"relative"`. */
  readonly accuracy: Accuracy;
}

/** An inverse. */
export interface Inverse {
  /** The inverse. */
  readonly matrix: Matrix;
  /** How far to trust its entries. */
  readonly accuracy: Accuracy;
}

/** A computed condition number as a result. None is below 1, which is also that of the empty matrix. */
export function toCondition(value: number | "singular", estimate = Infinity): Condition {
  if (value === "singular") return { value: Infinity, accuracy: { measure: "relative", estimate: 0 } };
  if (!(value < Infinity)) return { value: Infinity, accuracy: { measure: "relative", estimate: Infinity } };
  return { value: Math.max(1, value), accuracy: { measure: "relative", estimate } };
}

/** The relative error that follows from a backward error times a computed condition number, to all orders. */
export function forwardError(firstOrder: number): number {
  return firstOrder < 0.5 ? firstOrder / (1 - 2 * firstOrder) : Infinity;
}
