export { matrixVectorKernels } from "../matrix-vector.ts";
export { type TwoSidedKernels, twoSidedKernels } from "../two-sided.ts";
