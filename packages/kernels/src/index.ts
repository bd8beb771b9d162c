// The kernels serve the other hra packages. They are not for users, and may change in any release.
export type { Workspace } from "./arena.ts";
export * from "./exports/dense.ts";
export * from "./exports/reductions.ts";
export * from "./exports/rrd.ts";
export * from "./exports/tn.ts";
export type { KernelFamily } from "./family.ts";
export { GOLUB_KAHAN_LINK, GOLUB_KAHAN_NODE, type GolubKahanKernels, golubKahanKernels } from "./golub-kahan.ts";
export { COUNT_LANES, qdCountKernels } from "./qd-counts.ts";
export { qdSweepKernels } from "./qd-sweeps.ts";
export { RotatedBlock } from "./rotation-sequence.ts";
export { createSharedWorkspace, joinSharedWorkspace, type SharedHeap } from "./shared-workspace.ts";
export { type SturmKernels, sturmKernels } from "./sturm.ts";
export { type VectorKernels, vectorKernels } from "./vector.ts";
export { withWorkspace } from "./workspace.ts";
