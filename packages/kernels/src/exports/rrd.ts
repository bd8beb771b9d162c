export { type CauchySteps, cauchyKernels } from "../cauchy.ts";
export { type SignedRotationKernels, signedRotationKernels } from "../signed-rotation.ts";
