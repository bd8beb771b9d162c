/**
 * The dense SVD, accurate on badly scaled matrices, and the factorizations and linear solvers that go with it.
 *
 * @module @hra/dense
 */

export { type CholeskyFactors, cholesky, type LuFactors, lu, type QrFactors, qr } from "./factor/factorizations.ts";
export * from "./reductions/index.ts";
export { type ChosenSvd, denseSvd } from "./svd/automatic.ts";
export type { DenseSvd, DenseSvdOptions } from "./svd/frame.ts";
export { jacobiSvd } from "./svd/jacobi.ts";
