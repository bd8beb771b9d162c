import type { Condition, Inverse, MeasuredDeterminant, Solution } from "@hra/core";
import { borrowVector, checkChoice, checkOptions, EPSILON } from "@hra/core/internal";
import { solveByElimination } from "./elimination.ts";
import { judged } from "./hargreaves/judged.ts";
import { conditionByRotations } from "./hargreaves/tridiagonal.ts";
import { checkNorm, checkTridiagonal, type NormOptions, type Tridiagonal, transposedTridiagonal } from "./input.ts";
import { isSingular } from "./minors/singular.ts";
import {
  conditionByMinors,
  determinantByMinors,
  inverseByMinors,
  MAX_ORDER_OF_ADJUGATE,
  solveByMinors,
} from "./minors/solvers.ts";
import { conditionByPivots } from "./pivots.ts";
import { conditionIfDefinite } from "./positive-definite.ts";
import { singularCondition } from "./results.ts";

/** Up to this order the minors take only milliseconds, so every digit is worth having. */
const SMALL_ORDER = 5000;
/** The errors that double precision may leave: at a small order, and at a large one. */
const ERROR_AT_SMALL_ORDER = 1e-14;
const ERROR_AT_LARGE_ORDER = 0.1;

/** The options of {@link tridiagonalCondition}. */
export interface TridiagonalConditionOptions extends NormOptions {
  /** `"higham"` by default; `"hargreaves"` takes a QR and a QL factorization, `"hargreaves-qr"` the first alone. */
  readonly method?: "higham" | "hargreaves" | "hargreaves-qr";
}

/** The options of {@link solveTridiagonal}. */
export interface TridiagonalSolveOptions {
  /** `"minors"` keeps the digits of tiny entries of the solution at any order, and takes 20 times as long or more. */
  readonly method?: "auto" | "minors";
}

/** The solution of a tridiagonal system. */
export interface TridiagonalSolution extends Solution {
  /** What found it: Gaussian elimination with refinement, or the recurrences of the minors. */
  readonly method: "lu" | "minors";
}

/**
 * The condition number κ of a tridiagonal matrix, computed and not estimated; Infinity for a singular one.
 *
 * By default the relative error is below 1e-14 up to order 5000. Above that it is below 3κ·ε, and where that would
 * leave no digit the precision is raised, up to order 2·10⁶. O(n), for n up to 2·10⁷. Higham (1986), Algorithms 4.1 to
 * 4.3 and 8.1; Hargreaves (2006), Algorithms 2.1 and 2.2, which are right to about κ·ε.
 */
export function tridiagonalCondition(
  lower: ArrayLike<number>,
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
  options: TridiagonalConditionOptions = {},
): Condition {
  const given = checkTridiagonal(lower, diag, upper);
  const matrix = checkNorm(options, ["method"]) === 1 ? given : transposedTridiagonal(given);
  const method = checkChoice("method", options.method ?? "higham", ["higham", "hargreaves", "hargreaves-qr"]);
  const condition = conditionInOneNorm(matrix);
  return method === "higham"
    ? condition
    : judged(conditionByRotations(matrix, method === "hargreaves" ? 2 : 1), condition);
}

function conditionInOneNorm(matrix: Tridiagonal): Condition {
  const n = matrix.diag.length;
  const quick = (isSymmetric(matrix) && conditionIfDefinite(matrix.diag, matrix.upper)) || conditionByPivots(matrix);
  if (quick.accuracy.estimate <= (n <= SMALL_ORDER ? ERROR_AT_SMALL_ORDER : ERROR_AT_LARGE_ORDER)) return quick;
  if (n <= MAX_ORDER_OF_ADJUGATE) return conditionByMinors(transposedTridiagonal(matrix));
  return isSingular(matrix) ? singularCondition() : quick;
}

function isSymmetric({ lower, upper }: Tridiagonal): boolean {
  for (let i = 0; i < lower.length; i++) if (lower[i] !== upper[i]) return false;
  return true;
}

/**
 * Bounds on the condition number of a tridiagonal matrix in the 2-norm: φ/n ≤ κ₂ ≤ φ, for φ = √(κ₁·κ∞).
 *
 * They allow for the errors of {@link tridiagonalCondition}, whose cost and limit they share. Higham (1986), §1.
 */
export function twoNormConditionBounds(
  lower: ArrayLike<number>,
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
): [atLeast: number, atMost: number] {
  const matrix = checkTridiagonal(lower, diag, upper);
  const [byColumns, byRows] = [matrix, transposedTridiagonal(matrix)].map(conditionInOneNorm);
  const error = byColumns.accuracy.estimate + byRows.accuracy.estimate;
  if (error === 0) return [Infinity, Infinity];
  if (error >= 0.5) return [1, Infinity];
  const [first, second] = [byColumns, byRows].map(({ value, log }) => (log ? Math.exp(log / 2) : Math.sqrt(value)));
  // A root that was taken through its logarithm has lost three digits.
  const margin = error + (byColumns.log || byRows.log ? 4000 : 4) * EPSILON;
  const atLeast = (first / Math.max(1, matrix.diag.length) / (1 + margin)) * second;
  return [Math.min(Number.MAX_VALUE, Math.max(1, atLeast)), (first * second) / (1 - margin)];
}

/**
 * The solution of a tridiagonal system; for a bidiagonal one, pass a band of zeros.
 *
 * It is right to a few roundings of its largest entry whatever the condition number, and by the minors usually to a few
 * of each entry; `accuracy` says which. O(n), for n up to 2·10⁷, or 2·10⁶ if κ is above 10¹⁴. Throws `SINGULAR` for an
 * exactly singular matrix. Above order 5000, Gaussian elimination with refinement; else Higham (1986), Theorem 1.
 */
export function solveTridiagonal(
  lower: ArrayLike<number>,
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
  b: ArrayLike<number>,
  options: TridiagonalSolveOptions = {},
): TridiagonalSolution {
  const matrix = checkTridiagonal(lower, diag, upper);
  const rhs = borrowVector("b", b, matrix.diag.length);
  checkOptions(options, ["method"]);
  const mayEliminate = checkChoice("method", options.method ?? "auto", ["auto", "minors"]) === "auto";
  const refined = mayEliminate && rhs.length > SMALL_ORDER && solveByElimination(matrix, rhs);
  return refined ? { ...refined, method: "lu" } : { ...solveByMinors(matrix, rhs), method: "minors" };
}

/**
 * The determinant of a tridiagonal matrix, by the three-term recurrence of its leading minors.
 *
 * The precision is raised until the result is right to a few roundings, and a zero is exact. O(n), for n up to 2·10⁷.
 */
export function tridiagonalDeterminant(
  lower: ArrayLike<number>,
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
): MeasuredDeterminant {
  return determinantByMinors(checkTridiagonal(lower, diag, upper));
}

/**
 * The inverse of a tridiagonal matrix.
 *
 * Each entry has a relative error of about n·ε, unless one underflows or a minor vanishes; `accuracy` says so. O(n²),
 * for n up to 10,000. Throws `SINGULAR` for an exactly singular matrix. Higham (1986), Theorems 1 and 2.
 */
export function tridiagonalInverse(
  lower: ArrayLike<number>,
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
): Inverse {
  return inverseByMinors(checkTridiagonal(lower, diag, upper));
}
