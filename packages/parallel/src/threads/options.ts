import { availableParallelism } from "node:os";
import type { ProgressListener } from "@hra/core";
import { checkInteger, checkLimit, checkListener, checkOptions, invalid } from "@hra/core/internal";

/** How to run a call on threads. */
export interface ThreadOptions {
  /** The number of worker threads, from 1 to 256; by default one for each core. */
  readonly threads?: number;
  /** Stops the threads at once. The call then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Hears, on the calling thread, how far the call has come. What it throws ends the call. */
  readonly onProgress?: ProgressListener;
}

/** The same, checked. */
export interface Settings extends ThreadOptions {
  readonly threads: number;
}

/** Below this order the work is over before another thread has heard of it. */
export const LEAST_SHARED_ORDER = 64;

const MAX_THREADS = 256;

const SPECTRUM_OPTIONS = ["method", "vectors", "precision", "smallest", "largest", "certify"];

/** The options of the calls themselves, which check their values. */
const OWN_OPTIONS = {
  svd: SPECTRUM_OPTIONS,
  eig: SPECTRUM_OPTIONS,
  solve: ["method", "ordering"],
  inv: ["method"],
  det: ["method"],
  cond: ["method", "norm"],
};

/** Checks the options that concern threads, and parts them from those of the call. */
export function splitOptions<Options extends ThreadOptions>(
  call: keyof typeof OWN_OPTIONS,
  options: Options,
): [Settings, Omit<Options, keyof ThreadOptions>] {
  checkOptions(options, [...OWN_OPTIONS[call], "threads", "signal", "onProgress"]);
  const { threads = Math.min(availableParallelism(), MAX_THREADS), signal, onProgress, ...others } = options;
  checkLimit("threads", checkInteger("threads", threads, 1), MAX_THREADS, "more threads than cores gain nothing");
  if (signal !== undefined && !(signal instanceof AbortSignal)) throw invalid("signal", signal, "an AbortSignal");
  checkListener(onProgress);
  for (const [name, value] of Object.entries(others)) {
    // No call takes anything else, and it might not survive the way to a thread.
    if (!["undefined", "string", "number", "boolean"].includes(typeof value)) {
      throw invalid(name, value, "a string, a number, true or false");
    }
  }
  signal?.throwIfAborted();
  return [{ threads, signal, onProgress }, others];
}
