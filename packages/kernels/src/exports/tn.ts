export { type BulgeChaseKernels, bulgeChaseKernels } from "../bulge-chase.ts";
