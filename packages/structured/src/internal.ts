// Plumbing shared by the hra packages. Not for users: it may change in any release.
export { asTridiagonal, narrowest } from "./bands.ts";
export { type Checked, checkMatrix, isDescription, type MatrixType } from "./check.ts";
export { type Expansion, expand } from "./expand.ts";
export { sizeOf } from "./shape.ts";
