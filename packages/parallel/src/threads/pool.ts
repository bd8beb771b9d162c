import type { MessagePort, Transferable } from "node:worker_threads";
import { HraError, type ProgressListener } from "@hra/core";
import type { Piscina } from "piscina";
import { type Failure, fromFailure } from "../failure.ts";
import { workerFile } from "../worker-file.ts";
import type { Settings } from "./options.ts";
import { withProgressPort } from "./progress.ts";
import type { TASKS } from "./tasks.ts";

type Tasks = typeof TASKS;

/** What a worker is sent. */
export interface Request {
  readonly task: keyof Tasks;
  readonly input: unknown;
  readonly progress?: MessagePort;
}

/** What it sends back. */
export type Reply = { readonly output: unknown } | { readonly failure: Failure };

/** Runs a task on a free thread. The output is a structured clone, so a `Matrix` in it has lost its methods. */
export type RunTask = <Task extends keyof Tasks>(
  task: Task,
  input: Parameters<Tasks[Task]>[0],
  extras?: { readonly transfer?: Transferable[]; readonly reportsProgress?: boolean },
) => Promise<Awaited<ReturnType<Tasks[Task]>>>;

/** How long idle threads, with their memory and their compiled code, wait for another call. */
const IDLE_MILLISECONDS = 5000;

let idle: { readonly pool: Piscina; readonly timer: NodeJS.Timeout } | undefined;
/** Settles when the calls so far are over. */
let lastTurn: Promise<unknown> | undefined;

/**
 * Runs `work` with a pool to itself, so that up to `threads` tasks all run at once and may wait for each other. Calls
 * take turns. Any failure, and the signal, ends every thread: no other way frees one that waits for a dead peer.
 */
export function withPool<Result>(
  settings: Settings,
  work: (run: RunTask, report: ProgressListener) => Promise<Result>,
): Promise<Result> {
  const { threads, signal, onProgress } = settings;
  const { promise: interrupted, interrupt } = interruption();
  const onAbort = (): void => interrupt(signal?.reason);
  let isOver = false;
  const report: ProgressListener = (progress) => {
    try {
      if (!isOver) onProgress?.(progress);
    } catch (error) {
      interrupt(error);
    }
  };
  signal?.addEventListener("abort", onAbort);

  const turn = (lastTurn ?? Promise.resolve()).then(async () => {
    signal?.throwIfAborted();
    const pool = await takePool(threads);
    const onError = (error: Error): void => interrupt(lostThread(error));
    pool.on("error", onError);
    try {
      const result = await Promise.race([interrupted, work(runnerOf(pool, onProgress && report), report)]);
      park(pool.off("error", onError));
      return result;
    } catch (error) {
      await pool.destroy();
      throw error;
    }
  });
  lastTurn = turn.then(ignore, ignore);
  return Promise.race([interrupted, turn]).finally(() => {
    isOver = true;
    signal?.removeEventListener("abort", onAbort);
  });
}

function ignore(): void {}

function interruption(): { promise: Promise<never>; interrupt(reason: unknown): void } {
  let interrupt: (reason: unknown) => void = ignore;
  const promise = new Promise<never>((_, reject) => {
    interrupt = reject;
  });
  return { promise, interrupt };
}

async function takePool(threads: number): Promise<Piscina> {
  const { default: Piscina } = await import("piscina");
  const pool = idle?.pool;
  clearTimeout(idle?.timer);
  idle = undefined;
  if (pool?.maxThreads === threads) return pool;
  await pool?.destroy();
  return new Piscina({
    filename: workerFile(),
    minThreads: threads,
    maxThreads: threads,
    // An idle thread that blocked on an atomic could not collect its garbage.
    atomics: "disabled",
    recordTiming: false,
    // Flags such as --input-type are for the caller's script, and would stop ours.
    execArgv: [],
  }).on("error", ignore);
}

/** Neither the threads nor the timer keep the process alive. */
function park(pool: Piscina): void {
  const retire = (): void => {
    idle = undefined;
    void pool.destroy();
  };
  idle = { pool, timer: setTimeout(retire, IDLE_MILLISECONDS).unref() };
}

function runnerOf(pool: Piscina, listener?: ProgressListener): RunTask {
  return async (task, input, { transfer = [], reportsProgress = false } = {}) => {
    const send = (progress?: MessagePort): Promise<Reply> => {
      const transferList = progress ? [...transfer, progress] : transfer;
      return pool.run({ task, input, progress } satisfies Request, { transferList }).catch((error: Error) => {
        throw lostThread(error);
      });
    };
    const reply = await (reportsProgress && listener ? withProgressPort(listener, send) : send());
    if ("failure" in reply) throw fromFailure(reply.failure);
    return reply.output as never;
  };
}

function lostThread(cause: Error & { code?: string }): HraError {
  const code = cause.code === "ERR_WORKER_OUT_OF_MEMORY" ? "TOO_LARGE" : "NOT_APPLICABLE";
  return new HraError(code, `a worker thread ended before its work was done: ${cause.message}`, { cause });
}
