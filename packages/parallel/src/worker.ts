// The script of every thread in the pool.
import { withProgress } from "@hra/core";
import { toFailure } from "./failure.ts";
import type { Reply, Request } from "./threads/pool.ts";
import { progressSender } from "./threads/progress.ts";
import { TASKS } from "./threads/tasks.ts";

/** Runs one task. An `HraError` is returned as data, since it would lose its class and its code on the way. */
export default async function answer({ task, input, progress }: Request): Promise<Reply> {
  try {
    return { output: await withProgress(progress && progressSender(progress), () => TASKS[task](input as never)) };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}
