/**
 * The singular value decomposition of a bidiagonal matrix, with every value accurate relative to itself.
 *
 * @module @hra/bidiagonal
 */
export { type SmallestValueBounds, smallestSingularValueBounds } from "./values/bounds.ts";
export { type EnclosedSingularValues, type Enclosures, encloseSingularValues } from "./values/counting/enclosures.ts";
export { countSingularValuesBelow, largestSingularValues, smallestSingularValues } from "./values/counting/subsets.ts";
export {
  type HighPrecisionOptions,
  type HighPrecisionSingularValues,
  highPrecisionSingularValues,
  mixedPrecisionSingularValues,
} from "./values/precision/precision.ts";
export { type SingularValueOptions, singularValues } from "./values/singular-values.ts";
export {
  type BidiagonalSvd,
  type BidiagonalSvdOptions,
  bidiagonalSvd,
  type SingularVectors,
} from "./vectors/bidiagonal-svd.ts";
export { type ColumnSpace, columnSpace, numericalRank, type RankOptions } from "./vectors/column-space.ts";
export { differentialGivens, type GeneralizedRotation, generalizedGivens } from "./vectors/generalized-givens.ts";
export { bidiagonalImplicitCholesky, implicitCholesky, type UpperBidiagonal } from "./vectors/implicit-cholesky.ts";
export { type OrthogonalQdOptions, orthogonalQd } from "./vectors/orthogonal-qd.ts";
