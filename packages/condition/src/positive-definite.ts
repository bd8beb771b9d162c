import { type Condition, HraError, type Solution } from "@hra/core";
import { borrowVector, exponentOf, maxAbs } from "@hra/core/internal";
import { borrowBand, borrowDiagonal, scaleFor } from "./input.ts";
import { errorOfPivots } from "./pivots.ts";
import { measuredCondition } from "./results.ts";
import { Narrowing } from "./wide-vector.ts";

/** The solution of a positive definite system, with what its factors tell of the matrix. */
export interface PositiveDefiniteSolution extends Solution {
  /** The condition number, which is the same in the 1- and the ∞-norm. */
  readonly condition: Condition;
  /** A vector w that the matrix shrinks the most: ‖w‖∞ = 1 and ‖Aw‖∞ = 1/‖A⁻¹‖∞. */
  readonly nearNullVector: Float64Array;
}

/** Elimination of scale·A from both ends toward row `middle`: two recurrences that do not wait for each other. */
interface Factors {
  readonly off: Float64Array;
  readonly scale: number;
  readonly middle: number;
  /** The reciprocals of the pivots. */
  readonly reciprocals: Float64Array;
}

/** The factors, or nothing if a pivot is not positive. */
function factor(diag: Float64Array, off: Float64Array): Factors | undefined {
  const n = diag.length;
  const scale = scaleFor(diag);
  const middle = n >> 1;
  const reciprocals = new Float64Array(n);
  /** Eliminates row k, and returns what that takes from the next pivot. */
  const eliminate = (k: number, taken: number, link: number): number => {
    reciprocals[k] = 1 / (scale * diag[k] - taken);
    return reciprocals[k] > 0 && reciprocals[k] < Infinity ? link * reciprocals[k] * link : Number.NaN;
  };
  let fromAbove = 0;
  let fromBelow = 0;
  for (let top = 0, bottom = n - 1; top < middle && fromAbove >= 0; top++, bottom--) {
    fromAbove = eliminate(top, fromAbove, scale * off[top]);
    if (bottom > middle) fromBelow = eliminate(bottom, fromBelow, scale * off[bottom - 1]);
  }
  return n === 0 || eliminate(middle, fromAbove + fromBelow, 0) === 0 ? { off, scale, middle, reciprocals } : undefined;
}

/** Overwrites x by the solution for that right-hand side, with the matrix or with its comparison matrix M(A). */
function substitute({ off, scale, middle, reciprocals }: Factors, x: Float64Array, comparison: boolean): Float64Array {
  const n = x.length;
  const link = (k: number): number => (comparison ? scale * Math.abs(off[k]) : -scale * off[k]);
  for (let top = 0, bottom = n - 1; top < middle; top++, bottom--) {
    x[top + 1] += link(top) * reciprocals[top] * x[top];
    if (bottom > middle) x[bottom - 1] += link(bottom - 1) * reciprocals[bottom] * x[bottom];
  }
  if (n > 0) x[middle] *= reciprocals[middle];
  for (let top = middle - 1, bottom = middle + 1; top >= 0; top--, bottom++) {
    x[top] = (x[top] + link(top) * x[top + 1]) * reciprocals[top];
    if (bottom < n) x[bottom] = (x[bottom] + link(bottom - 1) * x[bottom - 1]) * reciprocals[bottom];
  }
  return x;
}

/** M(A)⁻¹ = |A⁻¹|, so one solve without a subtraction gives the row sums of the inverse. */
function conditionOf(diag: Float64Array, factors: Factors): { condition: Condition; rowSums: Float64Array } {
  const { off, scale } = factors;
  const rowSums = substitute(factors, new Float64Array(diag.length).fill(1), true);
  let norm = 0;
  for (let k = 0, left = 0; k < diag.length; k++) {
    const right = k < off.length ? scale * Math.abs(off[k]) : 0;
    norm = Math.max(norm, left + scale * diag[k] + right);
    left = right;
  }
  // An overflow anywhere reaches the middle row or an end.
  const overflows = diag.length > 0 && !Number.isFinite(rowSums[0] + rowSums[diag.length - 1]);
  const value = overflows ? Infinity : norm * maxAbs(rowSums);
  return { condition: measuredCondition(value, errorOfPivots(value)), rowSums };
}

/** The condition number of a symmetric matrix, if it is positive definite. Higham (1986), Algorithm 8.1. */
export function conditionIfDefinite(diag: Float64Array, off: Float64Array): Condition | undefined {
  const factors = factor(diag, off);
  return factors && conditionOf(diag, factors).condition;
}

/**
 * Solves A·x = b for a positive definite tridiagonal A, and finds its condition number κ from the same factors.
 *
 * Both are right to about κ·ε. O(n), for n up to 2·10⁷. Throws `NOT_APPLICABLE` unless A is positive definite to
 * working precision. Higham (1986), Algorithm 8.2, inside the elimination from both ends of its §8.2.
 */
export function solvePositiveDefinite(
  diag: ArrayLike<number>,
  offDiagonal: ArrayLike<number>,
  b: ArrayLike<number>,
): PositiveDefiniteSolution {
  const a = borrowDiagonal(diag);
  const off = borrowBand("offDiagonal", offDiagonal, a);
  const rhs = borrowVector("b", b, a.length);
  const factors = factor(a, off);
  if (factors === undefined) throw unsuitable("is not positive definite to working precision");
  const { condition, rowSums } = conditionOf(a, factors);
  if (condition.value > 1e300) throw unsuitable("has a condition number above 1e300");

  const rhsScale = scaleFor(rhs);
  const exponent = exponentOf(factors.scale) - exponentOf(rhsScale);
  const narrowing = new Narrowing();
  const scaledRhs = rhs.map((entry) => rhsScale * entry);
  const x = substitute(factors, scaledRhs, false).map((entry) => narrowing.round(entry, exponent));
  const accuracy = narrowing.accuracy({ measure: "normwise", estimate: 2 * condition.accuracy.estimate });
  return { x, accuracy, condition, nearNullVector: withSignsOf(off, rowSums) };
}

/** D·z/‖z‖∞, for the signs D that make D·A·D the comparison matrix. */
function withSignsOf(off: Float64Array, z: Float64Array): Float64Array {
  let divisor = maxAbs(z);
  return z.map((entry, k) => {
    if (k > 0 && off[k - 1] > 0) divisor = -divisor;
    return entry / divisor;
  });
}

function unsuitable(reason: string): HraError {
  return new HraError("NOT_APPLICABLE", `the matrix ${reason}; solveTridiagonal takes any nonsingular one`);
}
