import { type DoubleDouble, dd, ddAdd, ddDivide, ddMultiply, ddSqrt, ddSubtract, type Wide } from "@hra/core";
import type { JacobiMatrix } from "./jacobi-matrix.ts";
import { LN2, logGamma, logGammaRatio, plus, times, wideExp } from "./special.ts";

// A family holds each exponent plus 1, exactly. Near −1 that is the number whose digits matter.

/** (1 + x)^(P − 1) · (1 − x)^(Q − 1) on (−1, 1). */
export interface Jacobi {
  readonly kind: "jacobi";
  readonly P: DoubleDouble;
  readonly Q: DoubleDouble;
}

/** x^(P − 1) · e^(−x) on (0, ∞). */
export interface Laguerre {
  readonly kind: "laguerre";
  readonly P: DoubleDouble;
}

/** |x|^(2P − 1) · e^(−x²), which x² turns into the Laguerre weight of the same P. */
export interface Hermite {
  readonly kind: "hermite";
  readonly P: DoubleDouble;
}

/** A classical weight function. */
export type Family = Jacobi | Laguerre | Hermite;

/** The same weight function of −x. */
export const reflected = ({ P, Q }: Jacobi): Jacobi => ({ kind: "jacobi", P: Q, Q: P });

/** Whether the weight function is even. */
export function isSymmetric(family: Family): boolean {
  return family.kind === "jacobi" ? ddSubtract(family.P, family.Q).high === 0 : family.kind === "hermite";
}

/** A ratio of Γ values that is an integral over (0, 1), carried to (−1, 1). */
export function jacobiConstant({ P, Q }: Jacobi, above: DoubleDouble[], below: DoubleDouble[]): Wide {
  return wideExp(ddAdd(logGammaRatio(above, below), ddMultiply(plus(ddAdd(P, Q), -1), LN2)));
}

/** The integral of the weight function. */
export function massOf(family: Family): Wide {
  if (family.kind !== "jacobi") return wideExp(logGamma(family.P));
  return jacobiConstant(family, [family.P, family.Q], [ddAdd(family.P, family.Q)]);
}

const productOf = (...factors: DoubleDouble[]): DoubleDouble => factors.reduce(ddMultiply);

/** In this form nothing cancels as an exponent nears −1, and there is no 0/0 where the two sum to 0 or −1. */
function jacobiCoefficients({ P, Q }: Jacobi, k: number): [a: DoubleDouble, b: DoubleDouble] {
  const S = ddAdd(P, Q);
  const [before, here] = [plus(S, 2 * k - 2), plus(S, 2 * k)];
  const a = ddDivide(ddSubtract(P, Q), here);
  const b = ddDivide(productOf(dd(4 * k + 4), plus(P, k), plus(Q, k)), productOf(here, here, plus(S, 2 * k + 1)));
  if (k === 0) return [a, b];
  return [ddMultiply(a, ddDivide(plus(S, -2), before)), ddMultiply(b, ddDivide(plus(S, k - 1), plus(S, 2 * k - 1)))];
}

/** a[k] and b[k] of the monic recurrence. */
function coefficients(family: Family, k: number): [a: DoubleDouble, b: DoubleDouble] {
  if (family.kind === "jacobi") return jacobiCoefficients(family, k);
  if (family.kind === "laguerre") return [plus(family.P, 2 * k), times(plus(family.P, k), k + 1)];
  return [dd(0), k % 2 === 0 ? plus(family.P, k / 2) : dd((k + 1) / 2)];
}

/** The Jacobi matrix of order n of a classical weight. */
export function jacobiMatrixOf(family: Family, n: number): JacobiMatrix {
  const pairs = Array.from({ length: n }, (_, k) => coefficients(family, k));
  const matrix = {
    diag: pairs.map(([a]) => a),
    off: pairs.slice(0, -1).map(([, b]) => ddSqrt(b)),
    mass: massOf(family),
  };
  if (family.kind !== "laguerre") return matrix;
  const diag = pairs.map((_, k) => Math.sqrt(plus(family.P, k).high));
  return { ...matrix, factor: { diag, upper: matrix.off.map((_, k) => Math.sqrt(k + 1)) } };
}
