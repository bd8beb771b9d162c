import { inspect } from "node:util";
import { isMainThread } from "node:worker_threads";
import { HraError } from "@hra/core";
import { invalid } from "@hra/core/internal";
import type { Communicator } from "@hra/dense/internal";
import { isKnownToAll } from "./agreement.ts";
import { launchedRanks, loadMpi, type MpiLibrary } from "./library.ts";

/** The time that a launcher gets to pass on a rank's last words, which an abort would cut off. */
const LAST_WORDS_MILLISECONDS = 200;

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
  const disarm = size > 1 ? abortOnExit(mpi, rank) : undefined;
  const close = (): void => {
    isOpen = false;
    disarm?.();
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

/** Ends the job if this process ends, or the other ranks would wait for it for ever. Returns what undoes that. */
function abortOnExit(mpi: MpiLibrary, rank: number): () => void {
  // Node prints an uncaught error only after the listeners for exit, from which an abort never returns.
  let uncaught = "";
  const onUncaught = (error: unknown): void => {
    uncaught = `${inspect(error)}\n`;
  };
  const onExit = (status: number): void => {
    process.stderr.write(`${uncaught}hra: rank ${rank} is ending before the others, so the job is aborted\n`);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LAST_WORDS_MILLISECONDS);
    mpi.abort(status || 1);
  };
  process.on("uncaughtExceptionMonitor", onUncaught).on("exit", onExit);
  return () => void process.off("uncaughtExceptionMonitor", onUncaught).off("exit", onExit);
}

/** A library that does not know its launcher makes each process a job of its own, which would solve the whole problem. */
function checkLaunch(size: number): void {
  if (size >= launchedRanks()) return;
  const cause = `${launchedRanks()} ranks were launched, but the MPI library sees ${size}`;
  throw new HraError("NOT_APPLICABLE", `${cause}; set HRA_MPI_LIBRARY to the library that goes with this mpiexec`);
}
