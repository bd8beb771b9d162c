/**
 * Eigenvalues and eigenvectors of tridiagonal matrices, symmetric and not, as accurate as the entries determine them.
 *
 * @module @hra/tridiagonal
 */
export type { EigenvalueDiagnostics } from "./general/diagnostics.ts";
export { type MeanEigenvalue, meanEigenvalue } from "./general/jordan-chain.ts";
export { type TripleDqdsOptions, type TripleDqdsResult, tripleDqds } from "./general/triple-dqds.ts";
export type { Subset } from "./subset.ts";
export { symmetricEigenvalues, symmetrizableEigenvalues } from "./symmetric/eigenvalues.ts";
export type { SymmetricEigenvalues, SymmetricOptions } from "./symmetric/options.ts";
