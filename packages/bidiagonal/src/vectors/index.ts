export {
  type BidiagonalSvd,
  type BidiagonalSvdOptions,
  bidiagonalSvd,
  type SingularVectors,
} from "./bidiagonal-svd.ts";
export { type ColumnSpace, columnSpace, numericalRank, type RankOptions } from "./column-space.ts";
export { differentialGivens, type GeneralizedRotation, generalizedGivens } from "./generalized-givens.ts";
export { bidiagonalImplicitCholesky, implicitCholesky, type UpperBidiagonal } from "./implicit-cholesky.ts";
export { type OrthogonalQdOptions, type OrthogonalQdResult, orthogonalQd } from "./orthogonal-qd.ts";
