import { givens } from "@hra/core";
import { maxAbs } from "@hra/core/internal";
import { scaleFor, type Tridiagonal } from "../input.ts";

/** From T = QR: entry (i, j) of T⁻¹, for i ≥ j, is ±u[j]·ψ[j]⋯ψ[i − 1]·w[i]. Hargreaves (2006), (2.7) to (2.9). */
interface LowerTriangleOfInverse {
  readonly u: Float64Array;
  readonly psi: Float64Array;
  readonly w: Float64Array;
  /** The diagonal of R. */
  readonly r: Float64Array;
}

/** Lines 2 to 17 of Algorithm 2.1. A zero on the diagonal of R makes w infinite or NaN. */
function lowerTriangleOfInverse({ lower, diag, upper }: Tridiagonal): LowerTriangleOfInverse {
  const n = diag.length;
  const [u, psi, w, r, s] = Array.from({ length: 5 }, () => new Float64Array(n));
  const rotation = givens(1, 0);
  u[0] = 1;
  r[0] = diag[0];
  for (let i = 0; i < n - 1; i++) {
    const beside = u[i] * upper[i];
    givens(r[i], lower[i], rotation);
    r[i] = rotation.r;
    u[i + 1] = rotation.c;
    psi[i] = rotation.s;
    s[i] = -rotation.s * (rotation.c * beside + rotation.s * diag[i + 1]);
    r[i + 1] = rotation.c * diag[i + 1] - rotation.s * beside;
  }
  w[n - 1] = 1 / r[n - 1];
  for (let i = n - 2; i >= 0; i--) {
    const farther = i < n - 2 ? psi[i] * psi[i] * upper[i + 1] * psi[i + 1] * w[i + 2] : 0;
    w[i] = (u[i + 1] - s[i] * w[i + 1] - farther) / r[i];
  }
  return { u, psi, w, r };
}

/** The column sums strictly below the diagonal, by the nested multiplication (2.10). */
function sumsBelow({ u, psi, w }: LowerTriangleOfInverse): Float64Array {
  const sums = new Float64Array(u.length);
  for (let j = u.length - 2, nested = 0; j >= 0; j--) {
    nested = (nested + Math.abs(w[j + 1])) * Math.abs(psi[j]);
    sums[j] = Math.abs(u[j]) * nested;
  }
  return sums;
}

/** Algorithm 2.1: the rest of each column comes from the QR factorization of the reversed matrix. */
function addRestByReversal({ lower, diag, upper }: Tridiagonal, sums: Float64Array): void {
  const backward = (band: Float64Array): Float64Array => band.slice().reverse();
  const mirror = lowerTriangleOfInverse({ lower: backward(upper), diag: backward(diag), upper: backward(lower) });
  sumsBelow(mirror).forEach((sum, k) => {
    sums[sums.length - 1 - k] += sum + Math.abs(mirror.u[k] * mirror.w[k]);
  });
}

/** Algorithm 2.2: it comes from the same factors. ψ/β in (2.14) is 1/r, which serves where β is zero too. */
function addRestBySymmetry({ upper }: Tridiagonal, { u, w, r }: LowerTriangleOfInverse, sums: Float64Array): void {
  for (let j = 0, nested = 1; j < sums.length; j++) {
    if (j > 0) nested = (nested * Math.abs(upper[j - 1])) / r[j - 1] + Math.abs(u[j]);
    sums[j] += nested * Math.abs(w[j]);
  }
}

/** The condition number in the 1-norm by two QR factorizations or by one; Infinity where R comes out singular. */
export function conditionByRotations(matrix: Tridiagonal, factorizations: 1 | 2): number {
  if (matrix.diag.length === 0) return 1;
  const scale = scaleFor(matrix.lower, matrix.diag, matrix.upper);
  const [lower, diag, upper] = [matrix.lower, matrix.diag, matrix.upper].map((band) => band.map((x) => scale * x));
  const triangle = lowerTriangleOfInverse({ lower, diag, upper });
  const sums = sumsBelow(triangle);
  if (factorizations === 2) addRestByReversal({ lower, diag, upper }, sums);
  else addRestBySymmetry({ lower, diag, upper }, triangle, sums);
  const norm = maxAbs(diag.map((x, j) => Math.abs(upper[j - 1] ?? 0) + Math.abs(x) + Math.abs(lower[j] ?? 0)));
  return sums.every(Number.isFinite) ? norm * maxAbs(sums) : Infinity;
}
