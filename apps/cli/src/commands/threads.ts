import type { SvdMethod } from "@hra/linalg";
import { svdOnThreads } from "@hra/parallel";
import type { Flags } from "../flags.ts";
import { resolveMatrix } from "../input/matrix.ts";
import { numberFlag } from "../input/values.ts";
import { printNote } from "../output/messages.ts";
import { checkOutputFlags, present } from "../output/present.ts";
import { withProgressBar } from "../output/progress.ts";
import { optionsOf } from "./call.ts";

const THREADED: readonly SvdMethod[] = ["jacobi", "one-sided", "rrd"];

/** `hra svd --threads N`. */
export async function runOnThreads(argument: string, flags: Flags): Promise<void> {
  checkOutputFlags(flags);
  const threads = numberFlag(flags, "threads");
  const matrix = await resolveMatrix(argument, flags);
  const result = await withProgressBar((onProgress) =>
    svdOnThreads(matrix.type === "dense" ? matrix.rows : matrix, { ...optionsOf(flags, onProgress), threads }),
  );
  if (threads !== 1 && !THREADED.includes(result.method)) {
    printNote(`the method ${result.method} ran on one thread; those that use more are ${THREADED.join(", ")}`);
  }
  await present({ call: "svd", subject: argument, result }, flags);
}
