import { type Condition, type Wide, wide } from "@hra/core";
import { toCondition } from "@hra/core/internal";

/** The condition number of a singular matrix. */
export function singularCondition(): Condition {
  return { value: Infinity, accuracy: { measure: "relative", estimate: 0 } };
}

/** What is left where a computation overflowed or broke down: it promises nothing. */
export function unknownCondition(): Condition {
  return { value: Infinity, accuracy: { measure: "relative", estimate: Infinity } };
}

/** A computed condition number as a result. None is below 1, which is also that of the empty matrix. */
export function measuredCondition(value: number | Wide, estimate: number): Condition {
  if (typeof value === "number")
    return value < Infinity ? measuredCondition(wide(value), estimate) : unknownCondition();
  const rounded = toCondition({ mantissa: Math.abs(value.mantissa), exponent: value.exponent });
  return { ...rounded, value: Math.max(1, rounded.value), accuracy: { measure: "relative", estimate } };
}

/** The relative error that follows from a backward error times a computed condition number, to all orders. */
export function forwardError(firstOrder: number): number {
  return firstOrder < 0.5 ? firstOrder / (1 - 2 * firstOrder) : Infinity;
}
