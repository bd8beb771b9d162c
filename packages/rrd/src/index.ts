/**
 * Rank-revealing decompositions X·diag(d)·Yᵀ of structured matrices, and the Jacobi methods that take eigenvalues,
 * singular values and solutions from them with an error that does not depend on d.
 *
 * @module @hra/rrd
 */
export { cauchyRrd, symmetricCauchyRrd } from "./build/cauchy.ts";
export { type SymmetricVandermondeRrd, symmetricVandermondeRrd } from "./build/symmetric-vandermonde.ts";
export { symmetricTotallyNonnegativeRrd, totallyNonnegativeRrd } from "./build/totally-nonnegative.ts";
export { type VandermondeOptions, vandermondeRrd } from "./build/vandermonde.ts";
export { type SymmetricOptions, symmetricEigenpairs } from "./eigen/dense.ts";
export type { JacobiEigenpairs } from "./eigen/eigenpairs.ts";
export { type ImplicitJacobiOptions, implicitJacobi } from "./eigen/implicit-jacobi.ts";
export { jOrthogonalJacobi } from "./eigen/j-orthogonal.ts";
export type { SymmetricMethod } from "./eigen/methods.ts";
export { signedSvd } from "./eigen/signed-svd.ts";
export type { Rrd, RrdLike, SymmetricRrd, SymmetricRrdLike } from "./rrd.ts";
export { rrdDeterminant } from "./solve/determinant.ts";
export { rrdInverse, rrdSolve } from "./solve/solve.ts";
export { rrdSvd, type VectorsOption } from "./svd.ts";
