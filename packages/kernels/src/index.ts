// The kernels serve the other hra packages. They are not for users, and may change in any release.
export type { Workspace } from "./arena.ts";
export * from "./exports/dense.ts";
export * from "./exports/reductions.ts";
export * from "./exports/rrd.ts";
export * from "./exports/tn.ts";
export * from "./exports/tridiagonal.ts";
export * from "./exports/values.ts";
export * from "./exports/vectors.ts";
export type { KernelFamily } from "./family.ts";
export { createSharedWorkspace, joinSharedWorkspace, type SharedHeap } from "./shared-workspace.ts";
export { type VectorKernels, vectorKernels } from "./vector.ts";
export { withWorkspace } from "./workspace.ts";
