import { HraError, wide, wideDivide, wideMultiply, wideSubtract, wideToNumber } from "@hra/core";
import { borrowVector, EPSILON } from "@hra/core/internal";
import { borrowBand, borrowDiagonal, checkNorm, type NormOptions, scaleFor } from "./input.ts";
import { type Condition, toCondition } from "./results.ts";

/**
 * The condition number of an upper bidiagonal matrix; for a lower one, ask for the other norm.
 *
 * Nothing is subtracted, so the relative error is below about 2n·ε however large the result. A singular matrix gives
 * Infinity. O(n), for n up to 2·10⁷. Higham (1986), Algorithm 2.1.
 */
export function bidiagonalCondition(
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
  options: NormOptions = {},
): Condition {
  const a = borrowDiagonal(diag);
  const b = borrowBand("upper", upper, a);
  const byRows = checkNorm(options) === "inf";
  if (a.includes(0)) return toCondition("singular");
  const n = a.length;
  const scale = scaleFor(a, b);
  let norm = 0;
  for (let k = 0; k < n; k++) {
    norm = Math.max(norm, Math.abs(scale * a[k]) + Math.abs(scale * (b[byRows ? k : k - 1] ?? 0)));
  }
  // The comparison matrix has the inverse |B⁻¹|, so one solve with it gives every row sum, or every column sum.
  let largest = 0;
  for (let passed = 0, sum = 0; passed < n; passed++) {
    const k = byRows ? n - 1 - passed : passed;
    const link = passed === 0 ? 0 : b[byRows ? k : k - 1];
    sum = (1 + Math.abs(scale * link) * sum) / Math.abs(scale * a[k]);
    largest = Math.max(largest, sum);
  }
  return toCondition(norm * largest, (2 * n + 6) * EPSILON);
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
