// The kernels serve the other hra packages. They are not for users, and may change in any release.
export type { Workspace } from "./arena.ts";
export { type BulgeChaseKernels, bulgeChaseKernels } from "./bulge-chase.ts";
export * from "./exports/rrd.ts";
export type { KernelFamily } from "./family.ts";
export { GOLUB_KAHAN_LINK, GOLUB_KAHAN_NODE, type GolubKahanKernels, golubKahanKernels } from "./golub-kahan.ts";
export { type JacobiKernels, jacobiKernels } from "./jacobi.ts";
export { matrixVectorKernels } from "./matrix-vector.ts";
export { type ProductKernels, productKernels, productScratch } from "./product.ts";
export { COUNT_LANES, qdCountKernels } from "./qd-counts.ts";
export { qdSweepKernels } from "./qd-sweeps.ts";
export { type ReflectorKernels, reflectorKernels } from "./reflector.ts";
export { type ResidualKernels, residualKernels } from "./residual.ts";
export { RotatedBlock } from "./rotation-sequence.ts";
export { createSharedWorkspace, joinSharedWorkspace, type SharedHeap } from "./shared-workspace.ts";
export { type SturmKernels, sturmKernels } from "./sturm.ts";
export { type TwoSidedKernels, twoSidedKernels } from "./two-sided.ts";
export { type VectorKernels, vectorKernels } from "./vector.ts";
export { withWorkspace } from "./workspace.ts";
