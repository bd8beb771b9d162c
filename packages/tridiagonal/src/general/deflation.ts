import { EPSILON } from "@hra/core/internal";
import type { Complex } from "./complex.ts";
import type { Factors } from "./transforms.ts";

const TOLERANCE = 10 * EPSILON;

/** Whether u[n − 1] + shift is an eigenvalue. Ferreira and Parlett (2022), (6.1) to (6.4). */
export function lastHasConverged({ l, u }: Factors, n: number, shift: number): boolean {
  const coupling = Math.abs(l[n - 2]);
  const allowed = TOLERANCE * Math.abs(u[n - 1] + shift);
  return (
    coupling <= TOLERANCE * Math.abs(u[n - 2]) &&
    coupling * Math.abs(u[n - 1]) <= allowed &&
    coupling * (Math.abs(u[n - 2]) + 1) <= allowed
  );
}

/**
 * Whether l[k] is negligible: the determinant of the 4×4 window around it is that of its two halves. Ferreira and
 * Parlett (2022), (6.6) and (6.7); at k = n − 3 the padding turns them into (6.8) and (6.9).
 */
function splitsAt({ l, u }: Factors, k: number): boolean {
  if (Math.abs(l[k]) > TOLERANCE * Math.abs(u[k])) return false;
  const uBefore = k > 0 ? u[k - 1] : 1;
  const lBefore = k > 0 ? l[k - 1] : 0;
  const above = uBefore * (u[k] + l[k]) + lBefore * l[k];
  const below = u[k + 1] * (u[k + 2] + l[k + 2]) + l[k + 1] * l[k + 2];
  return Math.abs(l[k] * u[k + 1] * (u[k + 2] + l[k + 2]) * (uBefore + lBefore)) <= TOLERANCE * Math.abs(above * below);
}

/** The first row of the last part into which the matrix splits, with two rows or more; 0 if it does not split. */
export function lastSplit(factors: Factors, n: number): number {
  let k = n - 3;
  while (k >= 0 && !splitsAt(factors, k)) k--;
  return k + 1;
}

/** The eigenvalues of the trailing 2×2 block of U·L, plus `shift`. Ferreira and Parlett (2022), Algorithm 2. */
export function lastPair({ l, u }: Factors, n: number, shift: number): Complex[] {
  const mean = (l[n - 2] + (u[n - 2] + u[n - 1])) / 2;
  const discriminant = ((l[n - 2] + (u[n - 2] - u[n - 1])) / 2) ** 2 + u[n - 1] * l[n - 2];
  const root = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return [root, -root].map((im) => ({ re: mean + shift, im }));
  // The smaller of two real values comes from their product, so that nothing cancels.
  const larger = mean < 0 ? mean - root : mean + root;
  return [larger, larger === 0 ? 0 : (u[n - 2] * u[n - 1]) / larger].map((re) => ({ re: re + shift, im: 0 }));
}
