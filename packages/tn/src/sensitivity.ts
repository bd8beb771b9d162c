import { HraError } from "@hra/core";
import { checkVector, exponentOf, maxAbs, norm2, scaleByPowerOfTwo } from "@hra/core/internal";
import type { MatrixInput } from "@hra/structured";
import { checkMatrix, sizeOf } from "@hra/structured/internal";
import { checkPlan, checkSquare, notApplicable } from "./build/plan.ts";
import { svdOf } from "./spectra/svd.ts";

/** (|a| + |b|) / |a + b|: how much a + b magnifies relative changes in a and b. */
function magnification(a: number, b: number): number {
  return a * Math.sign(b) >= 0 ? 1 : 1 + 2 * (Math.min(Math.abs(a), Math.abs(b)) / Math.abs(a + b));
}

/** The reciprocal of the least relative gap between the nodes. */
function crowding(nodes: Float64Array): number {
  const sorted = nodes.slice().sort();
  return sorted.reduce((most, node, i) => (i === 0 ? most : Math.max(most, magnification(node, -sorted[i - 1]))), 1);
}

/**
 * How much small relative changes in the numbers that describe a matrix can grow, relatively, in its results. It can be
 * tiny where the usual condition number is vast. With n the longer side:
 *
 * | Type | Value | Bounds the change in | Source |
 * | --- | --- | --- | --- |
 * | `tn` | 2mn | eigenvalues, singular values | Koev (2005), Corollary 7.3 |
 * | `vandermonde` | n³ / gap(nodes) | the same, up to a small factor | Koev (2005), Proposition 7.7 |
 * | `cauchy` | n³·(1/gap(x) + 1/gap(y) + 1/gap(x, −y)) | the same | the same |
 * | `generalized-vandermonde` | 4·weight(λ) + 2n / gap(nodes) | the inverse | Demmel and Koev (2005), (7.2) |
 *
 * A gap is the least |a − b| / (|a| + |b|). O(n log n), or O(mn) for a Cauchy matrix; up to 25 million entries.
 */
export function structuredCondition(A: MatrixInput): number {
  const matrix = checkMatrix(A);
  const [nrows, ncols] = sizeOf(matrix);
  const n = Math.max(nrows, ncols);
  if (matrix.type === "tn") return 2 * nrows * ncols;
  if (matrix.type !== "vandermonde" && matrix.type !== "cauchy" && matrix.type !== "generalized-vandermonde") {
    throw notApplicable(`no structured condition number is known for a ${matrix.type} matrix; use its decomposition`);
  }
  checkPlan(matrix);
  if (matrix.type === "vandermonde") return n ** 3 * crowding(matrix.nodes);
  if (matrix.type === "generalized-vandermonde") {
    const weight = matrix.exponents.reduce((sum, exponent, j) => sum + exponent - j, 0);
    return 4 * weight + 2 * n * crowding(matrix.nodes);
  }
  let nearestPole = 1;
  for (const x of matrix.x) for (const y of matrix.y) nearestPole = Math.max(nearestPole, magnification(x, y));
  return n ** 3 * (crowding(matrix.x) + crowding(matrix.y) + nearestPole);
}

/**
 * The Chan–Foulser number γ of the square system A·x = b: the least (σ_k/σ_min)·‖b‖/‖P_k·b‖, where P_k projects on the
 * left singular vectors of the values σ_k and below. `solve` has a normwise error of about ε·γ.
 *
 * A projection below ε·‖b‖ is lost to rounding, so a γ near 1/ε only says that it is at least that. O(n²) after the
 * singular value decomposition; up to order 2000. Marco and Martínez (2007), section 5.
 */
export function chanFoulserNumber(A: MatrixInput, b: ArrayLike<number>): number {
  const plan = checkPlan(A);
  const { nrows: n, ncols } = plan.layout;
  checkSquare("chanFoulserNumber", [n, ncols]);
  const rhs = checkVector("b", b, n);
  if (maxAbs(rhs) === 0) throw new HraError("INVALID_INPUT", "b is zero; it must have a nonzero entry");
  scaleByPowerOfTwo(rhs, -exponentOf(maxAbs(rhs)));
  const { values, logValues = values.map(Math.log), U } = svdOf(plan);
  let [projection, least] = [0, Infinity];
  for (let k = n - 1; k >= 0; k--) {
    projection = Math.hypot(
      projection,
      U.column(k).reduce((sum, entry, i) => sum + entry * rhs[i], 0),
    );
    least = Math.min(least, Math.exp(logValues[k] - logValues[n - 1]) / projection);
  }
  return least * norm2(rhs);
}
