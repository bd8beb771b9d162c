/**
 * Cauchy, Vandermonde and Chebyshev–Vandermonde matrices in O(n²) time, from their nodes: solvers that measure their
 * own error, and explicit inverses and determinants.
 *
 * @module @hra/cauchy
 */
export { solveCauchy } from "./cauchy.ts";
export {
  type Basis,
  type BasisOption,
  type BoundedDeterminant,
  cauchyDeterminant,
  vandermondeDeterminant,
} from "./determinant.ts";
export type { FastMethod, FastOptions } from "./fast-solver.ts";
export type { CauchyScales } from "./form.ts";
export { cauchyInverse, type Inverse } from "./inverse.ts";
export type { Ordering } from "./orderings.ts";
export type { Solution } from "./scaled.ts";
export { solveVandermonde } from "./vandermonde.ts";
