// Plumbing shared by the hra packages. Not for users: it may change in any release.
export { factorSymmetricCauchy, isSymmetricCauchy } from "./build/cauchy.ts";
export {
  factorSymmetricVandermonde,
  revealsRank,
  symmetricVandermondeDeterminant,
} from "./build/symmetric-vandermonde.ts";
export { factorPlan } from "./build/totally-nonnegative.ts";
export { asymmetry, denseEigenpairs } from "./eigen/dense.ts";
export { EIGENSOLVERS, factoredEigenpairs } from "./eigen/methods.ts";
export { areEqual, checkSize } from "./rrd.ts";
