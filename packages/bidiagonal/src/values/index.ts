export { type SmallestValueBounds, smallestSingularValueBounds } from "./bounds.ts";
export { type EnclosedSingularValues, type Enclosures, encloseSingularValues } from "./counting/enclosures.ts";
export { countSingularValuesBelow, largestSingularValues, smallestSingularValues } from "./counting/subsets.ts";
export {
  type HighPrecisionOptions,
  type HighPrecisionSingularValues,
  highPrecisionSingularValues,
  mixedPrecisionSingularValues,
} from "./precision/precision.ts";
export { type SingularValueOptions, type SingularValues, singularValues } from "./singular-values.ts";
