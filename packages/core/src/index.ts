/**
 * The arithmetic under every hra package: error-free transformations, double-double and wide-exponent numbers, safe
 * rotations, the dense matrix and the error class.
 *
 * @module @hra/core
 */
export { compensatedDot, compensatedSum } from "./compensated.ts";
export { ddParse, ddToString } from "./decimal.ts";
export { type DoubleDouble, dd, ddAdd, ddCompare, ddDivide, ddMultiply, ddSqrt, ddSubtract } from "./double-double.ts";
export { productError, quotientRemainder, sumError } from "./error-free.ts";
export { HraError, type HraErrorCode } from "./errors.ts";
export { Matrix } from "./matrix.ts";
export { type MatrixLike, toMatrix } from "./matrix-like.ts";
export { type Progress, type ProgressListener, withProgress } from "./progress.ts";
export type {
  Accuracy,
  Condition,
  Determinant,
  Eigenpairs,
  Inverse,
  Measured,
  MeasuredDeterminant,
  Solution,
  Spectrum,
  Svd,
  Values,
} from "./results.ts";
export { givens, hypot, type Rotation } from "./rotation.ts";
export {
  type Wide,
  wide,
  wideAdd,
  wideCompare,
  wideDivide,
  wideLog,
  wideMultiply,
  wideSqrt,
  wideSubtract,
  wideToNumber,
} from "./wide.ts";
