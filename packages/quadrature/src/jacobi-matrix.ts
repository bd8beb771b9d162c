import { singularValues } from "@hra/bidiagonal";
import type { DoubleDouble, Wide } from "@hra/core";
import { symmetricEigenvalues } from "@hra/tridiagonal";

/** The symmetric tridiagonal matrix whose eigenvalues are a rule's nodes, with the integral of the weight function. */
export interface JacobiMatrix {
  readonly diag: readonly DoubleDouble[];
  /** Positive. */
  readonly off: readonly DoubleDouble[];
  readonly mass: Wide;
  /** Where it is known: the upper bidiagonal B with J = BᵀB. */
  readonly factor?: { readonly diag: readonly number[]; readonly upper: readonly number[] };
  /** A bound on the error of the entries in the last row, where it is more than their rounding. */
  readonly lastRowError?: number;
}

/** Whether the rule is symmetric about 0. */
export const hasZeroDiagonal = ({ diag }: JacobiMatrix): boolean => diag.every(({ high }) => high === 0);

/**
 * The nodes in doubles, ascending. With a zero diagonal they are ± the singular values of a bidiagonal matrix of half
 * the order (Laudadio, Mastronardi and Van Dooren 2023, Corollary 1); for odd n it has a zero row, whose value is 0.
 */
export function eigenvaluesOf(J: JacobiMatrix): number[] {
  const off = J.off.map(({ high }) => high);
  if (J.factor) return Array.from(singularValues(J.factor.diag, J.factor.upper).values, (s) => s * s).reverse();
  if (!hasZeroDiagonal(J)) {
    const diag = J.diag.map(({ high }) => high);
    return Array.from(symmetricEigenvalues(diag, off).values);
  }
  const n = J.diag.length;
  const diag = Array.from({ length: Math.ceil(n / 2) }, (_, k) => off[2 * k] ?? 0);
  const upper = diag.slice(1).map((_, k) => off[2 * k + 1]);
  const { values } = singularValues(diag, upper);
  return J.diag.map((_, i) => (i < n >> 1 ? -values[i] : values[n - 1 - i]));
}
