import { EPSILON } from "@hra/core/internal";
import { scaleFor, type Tridiagonal } from "./input.ts";
import { type Condition, forwardError, toCondition } from "./results.ts";

/** Stands for a smaller pivot of the scaled matrix: a change far below its rounding errors. */
const LEAST_PIVOT = 1e-60;

/** A bound on the relative error of a condition number from pivots: 3 roundings in each entry, and 3 in the sums. */
export function errorOfPivots(condition: number): number {
  return forwardError((3 * condition + 4) * EPSILON);
}

/**
 * The condition number in the 1-norm, in double precision, from the pivots of elimination from each end.
 *
 * This is Higham (1986), Algorithm 4.3, on the ratios of neighbouring generators, as in Dhillon (1998). The ratios do
 * not overflow and may be zero, and each column of the inverse is exact for a matrix within 3 roundings of each entry.
 */
export function conditionByPivots({ lower, diag, upper }: Tridiagonal): Condition {
  const n = diag.length;
  const scale = scaleFor(lower, diag, upper);
  // For each column of the inverse: the pivot from above, and its sum down to the diagonal over the diagonal entry.
  const fromAbove = new Float64Array(2 * n);
  let norm = 0;
  for (let j = 0, taken = 0, sum = 1, over = 0; j < n; j++) {
    const entry = scale * diag[j];
    const under = j < n - 1 ? scale * lower[j] : 0;
    const pivot = guarded(entry - taken);
    fromAbove[2 * j] = pivot;
    fromAbove[2 * j + 1] = sum;
    const column = Math.abs(over) + Math.abs(entry) + Math.abs(under);
    if (column > norm) norm = column;
    over = j < n - 1 ? scale * upper[j] : 0;
    const ratio = over / pivot;
    taken = ratio * under;
    sum = 1 + Math.abs(ratio) * sum;
  }
  let inverseNorm = 0;
  for (let j = n - 1, taken = 0, sum = 0; j >= 0; j--) {
    const column = (fromAbove[2 * j + 1] + sum) / Math.abs(fromAbove[2 * j] - taken);
    if (column > inverseNorm) inverseNorm = column;
    else if (Number.isNaN(column)) return toCondition(Infinity);
    if (j === 0) break;
    const ratio = (scale * lower[j - 1]) / guarded(scale * diag[j] - taken);
    taken = ratio * (scale * upper[j - 1]);
    sum = Math.abs(ratio) * (1 + sum);
  }
  return toCondition(norm * inverseNorm, errorOfPivots(norm * inverseNorm));
}

function guarded(pivot: number): number {
  return Math.abs(pivot) < LEAST_PIVOT ? LEAST_PIVOT : pivot;
}
