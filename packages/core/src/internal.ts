// Plumbing shared by the hra packages. Not for users: it may change in any release.
export {
  borrowVector,
  checkChoice,
  checkFinite,
  checkFlag,
  checkInteger,
  checkLimit,
  checkListener,
  checkOptions,
  checkVector,
  invalid,
  isArrayLike,
  show,
} from "./checks.ts";
export { bitLength, type Dyadic, ratioToWide, toDyadic } from "./dyadic.ts";
export { orderedSumError, scaledProductError } from "./error-free.ts";
export {
  type Extended,
  extAdd,
  extCompare,
  extDivide,
  extended,
  extLog2,
  extLowWord,
  extMultiply,
  extNegate,
  extPower,
  extSizeTimes,
  extSqrt,
  extSubtract,
  extToWide,
  isModerate,
} from "./extended.ts";
export {
  EPSILON,
  exponentOf,
  isNormal,
  powerOfTwo,
  SMALLEST_NORMAL,
  timesPowerOfTwo,
  UNIT_ROUNDOFF,
} from "./floating-point.ts";
export { gatherColumns, gatherRows, MAX_ENTRIES, sliceColumns } from "./matrix.ts";
export { normalize } from "./normalize.ts";
export {
  ascendingOrder,
  descendingOrder,
  gather,
  identityOrder,
  inverseOrder,
  permutationSign,
  swap,
} from "./permutation.ts";
export { reportProgress } from "./progress.ts";
export { Register, registers } from "./register.ts";
export { toCondition, toDeterminant, toSpectrum } from "./results.ts";
export { checkSubset } from "./subset.ts";
export { maxAbs, norm2, scaleByPowerOfTwo } from "./vectors.ts";
export { wideValuesOf } from "./wide-values.ts";
