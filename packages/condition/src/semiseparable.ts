import type { Condition, Inverse, MeasuredDeterminant, Solution } from "@hra/core";
import { borrowVector, checkChoice, checkLimit } from "@hra/core/internal";
import { judged } from "./hargreaves/judged.ts";
import { conditionByTwoStageQr } from "./hargreaves/semiseparable.ts";
import {
  checkNorm,
  checkSemiseparable,
  type NormOptions,
  type SemiseparableGenerators,
  transposedSemiseparable,
} from "./input.ts";
import {
  conditionByMinors,
  determinantByMinors,
  inverseByMinors,
  MAX_ORDER_OF_ADJUGATE,
  normOf,
  solveByMinors,
} from "./minors/solvers.ts";
import { semiseparableConditionByPivots } from "./semiseparable-pivots.ts";

/** The options of {@link semiseparableCondition}. */
export interface SemiseparableConditionOptions extends NormOptions {
  /** `"minors"` by default. `"hargreaves"` loses digits where the generators are graded, and says how many. */
  readonly method?: "minors" | "hargreaves";
}

/**
 * The condition number of a diagonal plus semiseparable matrix, computed and not estimated; Infinity for a singular one.
 *
 * By default it comes from the minors or from their ratios, and is right to a few roundings however the generators are
 * graded. O(n), for n up to 2·10⁶. The other method is Hargreaves (2006), Algorithm 3.1.
 */
export function semiseparableCondition(
  generators: SemiseparableGenerators,
  options: SemiseparableConditionOptions = {},
): Condition {
  const given = checkSemiseparable(generators);
  const matrix = checkNorm(options, ["method"]) === 1 ? given : transposedSemiseparable(given);
  const method = checkChoice("method", options.method ?? "minors", ["minors", "hargreaves"]);
  checkLimit("the order", matrix.diag.length, MAX_ORDER_OF_ADJUGATE);
  const transposed = transposedSemiseparable(matrix);
  const condition = semiseparableConditionByPivots(matrix) ?? conditionByMinors(transposed);
  if (method === "minors") return condition;
  return judged(conditionByTwoStageQr(matrix, normOf(transposed)), condition);
}

/**
 * The solution of a diagonal plus semiseparable system, from the recurrences of the minors.
 *
 * It is right to a few roundings of its largest entry whatever the condition number, and usually to a few of each entry;
 * `accuracy` says which. O(n), for n up to 2·10⁶. Throws `SINGULAR` for an exactly singular matrix.
 */
export function solveSemiseparable(generators: SemiseparableGenerators, b: ArrayLike<number>): Solution {
  const matrix = checkSemiseparable(generators);
  return solveByMinors(matrix, borrowVector("b", b, matrix.diag.length));
}

/**
 * The determinant of a diagonal plus semiseparable matrix, by the recurrence of its leading minors.
 *
 * The precision is raised until the result is right to a few roundings, and a zero is exact. O(n), for n up to 2·10⁷.
 */
export function semiseparableDeterminant(generators: SemiseparableGenerators): MeasuredDeterminant {
  return determinantByMinors(checkSemiseparable(generators));
}

/**
 * The inverse of a diagonal plus semiseparable matrix, from the recurrences of the minors.
 *
 * Each entry has a relative error of about n·ε, unless one underflows or a minor vanishes; `accuracy` says so. O(n²),
 * for n up to 10,000. Throws `SINGULAR` for an exactly singular matrix.
 */
export function semiseparableInverse(generators: SemiseparableGenerators): Inverse {
  return inverseByMinors(checkSemiseparable(generators));
}
