// Plumbing shared by the hra packages. Not for users: it may change in any release.
export * from "./blocks/block.ts";
export * from "./blocks/scaling.ts";
export * from "./factor/pivoted-cholesky.ts";
export * from "./factor/pivoted-qr.ts";
export * from "./factor/reflectors.ts";
export * from "./factor/triangular.ts";
export * from "./jacobi/complete.ts";
export * from "./jacobi/rotator.ts";
export * from "./jacobi/sweeps.ts";
export * from "./reductions/internal.ts";
export * from "./svd/accuracy.ts";
export * from "./svd/conditioning.ts";
export * from "./svd/frame.ts";
export { jacobiCore } from "./svd/jacobi.ts";
