/**
 * The dense SVD, accurate on badly scaled matrices, and the factorizations and linear solvers that go with it.
 *
 * @module @hra/dense
 */

export type { VectorOptions } from "./checks.ts";
export { type CholeskyFactors, cholesky, type LuFactors, lu, type QrFactors, qr } from "./factor/factorizations.ts";
export type { BandReduction, Bidiagonalization, ReductionFactors } from "./reductions/alone.ts";
export { barlowBidiagonalization, barlowSvd } from "./reductions/barlow/index.ts";
export {
  type HouseholderOptions,
  householderBidiagonalization,
  householderSvd,
} from "./reductions/householder/index.ts";
export {
  type LinearOperator,
  type PartialBidiagonalization,
  partialBidiagonalization,
} from "./reductions/householder/partial.ts";
export {
  type BandReductionOptions,
  bandReduction,
  lowerTridiagonalSvd,
  narrowBandSvd,
} from "./reductions/narrow-band/index.ts";
export {
  type SymmetricReduction,
  type SymmetricReductionOptions,
  symmetricBandReduction,
} from "./reductions/narrow-band/symmetric.ts";
export { type OneSidedOptions, oneSidedBidiagonalization, oneSidedSvd } from "./reductions/one-sided/index.ts";
export type { TwoByTwoKernel } from "./reductions/two-sided/angles.ts";
export { type TwoSidedJacobiOptions, twoSidedJacobiSvd } from "./reductions/two-sided/index.ts";
export { type ChosenSvd, denseSvd } from "./svd/automatic.ts";
export { jacobiSvd } from "./svd/jacobi.ts";
