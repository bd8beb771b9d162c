export type { BandReduction, Bidiagonalization, ReductionFactors, ReductionOptions } from "./alone.ts";
export { barlowBidiagonalization, barlowSvd } from "./barlow/index.ts";
export { type HouseholderOptions, householderBidiagonalization, householderSvd } from "./householder/index.ts";
export { type LinearOperator, type PartialBidiagonalization, partialBidiagonalization } from "./householder/partial.ts";
export { type BandReductionOptions, bandReduction, lowerTridiagonalSvd, narrowBandSvd } from "./narrow-band/index.ts";
export {
  type SymmetricReduction,
  type SymmetricReductionOptions,
  symmetricBandReduction,
} from "./narrow-band/symmetric.ts";
export { type OneSidedOptions, oneSidedBidiagonalization, oneSidedSvd } from "./one-sided/index.ts";
export type { TwoByTwoKernel } from "./two-sided/angles.ts";
export { type TwoSidedJacobiOptions, twoSidedJacobiSvd } from "./two-sided/index.ts";
