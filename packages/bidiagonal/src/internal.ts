// Plumbing for the other hra packages. Not for users: it may change in any release.
export type { Bands } from "./bands.ts";
export { checkEnclosureSize, enclose } from "./values/counting/enclosures.ts";
export { qdEigenvalues, wideSingularValues } from "./values/spectrum.ts";
export { checkVectorSize, wideBidiagonalSvd, withVectors } from "./vectors/bidiagonal-svd.ts";
