// Plumbing for the front door. Not for users: it may change in any release.
export { fasterMethod, symmetrizingObstacle } from "./symmetric/eigenvalues.ts";
