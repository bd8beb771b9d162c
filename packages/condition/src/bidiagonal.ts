import {
  type Condition,
  HraError,
  type Wide,
  wide,
  wideAdd,
  wideCompare,
  wideDivide,
  wideMultiply,
  wideSubtract,
  wideToNumber,
} from "@hra/core";
import { borrowVector, EPSILON, exponentOf } from "@hra/core/internal";
import { borrowBand, borrowDiagonal, checkNorm, type NormOptions, scaleFor } from "./input.ts";
import { measuredCondition, singularCondition } from "./results.ts";

/** Below this norm of the scaled inverse, no pivot has underflowed and no sum has overflowed. */
const LARGEST_PLAIN_SUM = 1e300;

/**
 * The condition number of an upper bidiagonal matrix; for a lower one, ask for the other norm.
 *
 * Nothing is subtracted, so the relative error is below about 2n·ε however large the result. A singular matrix gives
 * Infinity, and a result past the double range comes with its `log`. O(n), for n up to 2·10⁷. Higham (1986),
 * Algorithm 2.1.
 */
export function bidiagonalCondition(
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
  options: NormOptions = {},
): Condition {
  const a = borrowDiagonal(diag);
  const b = borrowBand("upper", upper, a);
  const byRows = checkNorm(options) === "inf";
  if (a.includes(0)) return singularCondition();
  const n = a.length;
  const scale = scaleFor(a, b);
  // The comparison matrix has the inverse |B⁻¹|, so one solve with it gives every row sum, or every column sum.
  let [norm, largest, worstError] = [0, 0, 0];
  for (let passed = 0, sum = 0, error = 0; passed < n; passed++) {
    const k = byRows ? n - 1 - passed : passed;
    const link = passed === 0 ? 0 : Math.abs(scale * b[byRows ? k : k - 1]);
    const pivot = Math.abs(scale * a[k]);
    norm = Math.max(norm, pivot + link);
    sum = (1 + link * sum) / pivot;
    error = (link * error) / pivot + 2 * EPSILON * sum;
    largest = Math.max(largest, sum);
    worstError = Math.max(worstError, error);
  }
  if (largest < LARGEST_PLAIN_SUM) return measuredCondition(norm * largest, worstError / (largest || 1) + 2 * EPSILON);
  const value = wideMultiply(wide(norm, -exponentOf(scale)), wideNormOfInverse(a, b, byRows));
  return measuredCondition(value, (2 * n + 2) * EPSILON);
}

/** The same solve in wide numbers, for a norm near or past the end of the double range. */
function wideNormOfInverse(diag: Float64Array, upper: Float64Array, byRows: boolean): Wide {
  const one = wide(1);
  let [sum, largest] = [wide(0), wide(0)];
  for (let passed = 0; passed < diag.length; passed++) {
    const k = byRows ? diag.length - 1 - passed : passed;
    const link = wide(passed === 0 ? 0 : Math.abs(upper[byRows ? k : k - 1]));
    sum = wideDivide(wideAdd(one, wideMultiply(link, sum)), wide(Math.abs(diag[k])));
    if (wideCompare(sum, largest) > 0) largest = sum;
  }
  return largest;
}

/** A solution, scaled so that it cannot overflow. */
export interface ScaledSolution {
  /** θ times the solution; no entry exceeds 1 in size. */
  readonly z: Float64Array;
  /** The factor θ, from 0 to 1. It underflows where the solution is beyond the double range. */
  readonly theta: number;
}

/**
 * Solves L·z = θ·b for a lower bidiagonal L, with the largest θ ≤ 1 that keeps every |z[i]| ≤ 1.
 *
 * As in plain substitution, z is exact for entries that differ by about n roundings at most. O(n), for n up to 2·10⁷.
 * Throws `SINGULAR` for a zero on the diagonal. Higham (1986), Algorithm Scale.
 */
export function solveBidiagonalScaled(
  diag: ArrayLike<number>,
  lower: ArrayLike<number>,
  b: ArrayLike<number>,
): ScaledSolution {
  const a = borrowDiagonal(diag);
  const links = borrowBand("lower", lower, a);
  const rhs = borrowVector("b", b, a.length);
  if (a.includes(0)) throw new HraError("SINGULAR", `diag[${a.indexOf(0)}] is 0; svd gives the null vectors`);
  const z = new Float64Array(a.length);
  // Each scaling is only noted, and reaches the earlier entries in one pass at the end; that keeps the cost linear.
  const scalings = new Float64Array(a.length).fill(1);
  let theta = wide(1);
  let previous = wide(0);
  for (let i = 0; i < a.length; i++) {
    const carried = wideMultiply(wide(i > 0 ? links[i - 1] : 0), previous);
    previous = wideDivide(wideSubtract(wideMultiply(theta, wide(rhs[i])), carried), wide(a[i]));
    if (Math.abs(wideToNumber(previous)) > 1) {
      const size = { mantissa: Math.abs(previous.mantissa), exponent: previous.exponent };
      scalings[i] = wideToNumber(wideDivide(wide(1), size));
      theta = wideDivide(theta, size);
      previous = wide(Math.sign(previous.mantissa));
    }
    z[i] = wideToNumber(previous);
  }
  for (let i = a.length - 2, scaling = 1; i >= 0; i--) {
    scaling *= scalings[i + 1];
    z[i] *= scaling;
  }
  return { z, theta: wideToNumber(theta) };
}
