import { isMainThread } from "node:worker_threads";
import { HraError } from "@hra/core";
import { invalid } from "@hra/core/internal";
import type { Communicator } from "@hra/dense/internal";
import { isKnownToAll } from "./agreement.ts";
import { launchedRanks, loadMpi } from "./library.ts";

let hasStarted = false;

/**
 * Starts MPI, runs `work` as one rank of the job that `mpiexec` launched, and shuts MPI down. Without a launcher the
 * job has one rank. MPI allows this once in a process, and it must be on the main thread.
 *
 * It binds the system's MPICH or Open MPI, whichever launched the job, or the library that the environment variable
 * `HRA_MPI_LIBRARY` names. Without one it rejects with `NOT_APPLICABLE`, and says what to install.
 *
 * If `work` throws on this rank alone, let the process end: that aborts the whole job, with a status that is not 0.
 */
export async function withMpi<Result>(work: (world: Communicator) => Result | Promise<Result>): Promise<Result> {
  if (typeof work !== "function") throw invalid("work", work, "a function");
  const mpi = await loadMpi();
  if (hasStarted || !isMainThread) {
    throw new HraError("NOT_APPLICABLE", "MPI starts once, on the main thread; do all the work in one call of withMpi");
  }
  hasStarted = true;
  const { rank, size } = mpi.start();
  let isOpen = true;
  // A rank that left in silence would leave the others waiting in a sum for ever.
  const abort = (status: number): void => mpi.abort(status || 1);
  if (size > 1) process.once("exit", abort);
  const close = (): void => {
    isOpen = false;
    process.off("exit", abort);
    mpi.finalize();
  };
  const sum = (values: Float64Array): void => {
    if (!(values instanceof Float64Array)) throw invalid("values", values, "a Float64Array");
    if (!isOpen) throw new HraError("NOT_APPLICABLE", "MPI has shut down; use the communicator inside withMpi only");
    if (values.length > 0) mpi.sum(values);
  };

  try {
    checkLaunch(size);
    const result = await work({ rank, size, sum });
    close();
    return result;
  } catch (error) {
    if (size === 1 || isKnownToAll(error)) close();
    throw error;
  }
}

/** A library that does not know its launcher makes each process a job of its own, which would solve the whole problem. */
function checkLaunch(size: number): void {
  if (size >= launchedRanks()) return;
  const cause = `${launchedRanks()} ranks were launched, but the MPI library sees ${size}`;
  throw new HraError("NOT_APPLICABLE", `${cause}; set HRA_MPI_LIBRARY to the library that goes with this mpiexec`);
}
