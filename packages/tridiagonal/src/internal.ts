// Plumbing for the front door. Not for users: it may change in any release.
export { symmetrizingObstacle } from "./bands.ts";
export { fasterMethod } from "./symmetric/cost.ts";
export { signSymmetricSvd, signSymmetryObstacle } from "./symmetric/svd.ts";
