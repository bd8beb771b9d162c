export { type CauchySteps, cauchyKernels } from "../cauchy.ts";
