// Plumbing shared by the hra packages. Not for users: it may change in any release.
export { broadcastText, isKnownToAll, together } from "./mpi/agreement.ts";
