// Plumbing for the front door. Not for users: it may change in any release.
export { symmetrizingObstacle } from "./bands.ts";
export { fasterMethod } from "./symmetric/eigenvalues.ts";
