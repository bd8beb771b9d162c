/**
 * The hra solvers over worker threads and MPI ranks. Node only.
 *
 * @module @hra/parallel
 */
export type { Communicator } from "@hra/dense/internal";
export { type RankSvdOptions, svdOnRanks } from "./mpi/svd.ts";
export { withMpi } from "./mpi/world.ts";
export { rowRange } from "./rows.ts";
export { type BatchCalls, batchOnThreads, type LinearSystem } from "./threads/batch.ts";
export type { ThreadOptions } from "./threads/options.ts";
export { svdOnThreads } from "./threads/svd.ts";
