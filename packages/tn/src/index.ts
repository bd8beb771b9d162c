/**
 * Totally nonnegative matrices: eigenvalues, singular values, solves and inverses to high relative accuracy, all from
 * the bidiagonal decomposition. Every function takes a matrix as a description of `@hra/structured`, or by its entries.
 *
 * @module @hra/tn
 */
export type { Layout } from "./build/layout.ts";
export { bdToCauchon, type Classification, cauchon, cauchonToBd, classify, restoration } from "./cauchon.ts";
export { converse, product, type Qr, qr, schurComplement, signedInverse, submatrix, transpose } from "./closure.ts";
export { type Decomposition, decompose, type Ldu, ldu } from "./decompose.ts";
export { type BasisOptions, fitPolynomial, interpolate, type Polynomial } from "./fitting/polynomial.ts";
export { type SchurOptions, schurFunction } from "./schur.ts";
export { chanFoulserNumber, structuredCondition } from "./sensitivity.ts";
export { type EigenvalueOptions, eigenpairs, eigenvalues } from "./spectra/eig.ts";
export { singularValues, svd } from "./spectra/svd.ts";
export { determinant, inverse } from "./systems/inverse.ts";
export { type SolveOptions, solve } from "./systems/solve.ts";
