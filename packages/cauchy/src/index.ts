/**
 * Cauchy, Vandermonde and Chebyshev–Vandermonde matrices in O(n²) time, from their nodes: solvers that measure their
 * own error, and explicit inverses and determinants.
 *
 * @module @hra/cauchy
 */
export type { Basis, BasisOption } from "./basis.ts";
export { solveCauchy } from "./cauchy.ts";
export { cauchyDeterminant, vandermondeDeterminant } from "./determinant.ts";
export type { FastMethod, FastOptions } from "./fast-solver.ts";
export type { CauchyScales } from "./form.ts";
export { cauchyInverse } from "./inverse.ts";
export type { Ordering } from "./orderings.ts";
export { solveVandermonde } from "./vandermonde.ts";
