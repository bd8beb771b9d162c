import { qdEigenvalues, wideSingularValues } from "@hra/bidiagonal/internal";
import { type Wide, wide, wideMultiply, wideSqrt, wideToNumber } from "@hra/core";
import type { TridiagonalFactors } from "../bd/reductions.ts";
import { isSafe } from "../wide/register.ts";

/** The eigenvalues of L·D·U, ascending. They depend on the products l·u alone, and so are those of a qd array. */
export function tridiagonalEigenvalues({ lower, pivots, upper }: TridiagonalFactors): Wide[] {
  const couplings = lower.map((multiplier, k) => wideMultiply(wideMultiply(multiplier, upper[k]), pivots[k]));
  const fits = (entry: Wide): boolean => entry.mantissa === 0 || isSafe(wideToNumber(entry));
  if (pivots.length > 0 && pivots.every(fits) && couplings.every(fits)) {
    const values = qdEigenvalues(pivots.map(wideToNumber), couplings.map(wideToNumber));
    if (values.every(isSafe)) return Array.from(values, (value) => wide(value)).reverse();
  }
  const roots = pivots.length === 0 ? [] : wideSingularValues(pivots.map(wideSqrt), couplings.map(wideSqrt));
  return roots.map((root) => wideMultiply(root, root)).reverse();
}
