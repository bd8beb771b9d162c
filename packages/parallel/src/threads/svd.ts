import { Matrix } from "@hra/core";
import { isQuickRouteSafe, mayTakeQuickRoute } from "@hra/dense/internal";
import type { Given, MatrixInput, SvdOptions, SvdResult } from "@hra/linalg";
import { checkSpectrumOptions, choose, denseEntries, keepSubset } from "@hra/linalg/internal";
import { type Checked, checkMatrix, narrowest, sizeOf } from "@hra/structured/internal";
import { svdWithHelpers } from "./jacobi.ts";
import { oneSidedOnThreads } from "./one-sided.ts";
import { LEAST_SHARED_ORDER, type Settings, splitOptions, type ThreadOptions } from "./options.ts";

/**
 * `svd` of `@hra/linalg` on worker threads, with the same matrices, options and accuracy. The calling thread only
 * checks and copies the entries, before the promise is returned, and is then free.
 *
 * - `one-sided` splits the rows among the threads, with one sum over all of them for each column (Campos, Guerrero,
 *   Hernández and Ralha 2007, Algorithm 2). The result repeats bit for bit for a given number of threads.
 * - `jacobi` and `rrd` share out their sweeps, and give the very bits of `svd` for any number of threads.
 * - `auto` picks as in `svd`, but takes `one-sided` in the place of `householder` from order 64 on.
 * - Any other method runs on one worker.
 *
 * The largest input is that of `svd`. Calls take turns at the threads, which never keep the process alive when idle.
 */
export function svdOnThreads<const Options extends SvdOptions & ThreadOptions = Record<never, never>>(
  A: MatrixInput,
  options?: Options & SvdOptions & ThreadOptions,
): Promise<
  SvdResult &
    Given<SvdResult, Options, { vectors: true }, "U" | "V"> &
    Given<SvdResult, Options, { precision: "high" }, "low"> &
    Given<SvdResult, Options, { certify: true }, "lower" | "upper">
>;
export async function svdOnThreads(A: MatrixInput, options: SvdOptions & ThreadOptions = {}): Promise<SvdResult> {
  const [settings, own] = splitOptions("svd", options);
  const { method = "auto" } = own;
  // The threads check the entries themselves: here it would cost as much as many steps of the reduction.
  const matrix: Checked = method === "one-sided" && A instanceof Matrix ? { type: "dense", rows: A } : checkMatrix(A);
  checkSpectrumOptions(own, matrix);
  if (method === "one-sided") return keepSubset("svd", await oneSided(matrix, own, settings), own);
  if (method !== "auto" || settings.threads === 1 || !suitsOneSided(matrix, own)) {
    return svdWithHelpers(matrix, own, settings);
  }
  const quick = await oneSided(matrix, own, settings);
  if (isQuickRouteSafe(quick)) return keepSubset("svd", quick, own);
  return svdWithHelpers(matrix, { ...own, method: "jacobi" }, settings);
}

async function oneSided(matrix: Checked, options: SvdOptions, settings: Settings): Promise<SvdResult> {
  const { method } = choose("svd", matrix, { ...options, method: "one-sided" }).route;
  const { entries, ...entryError } = denseEntries(matrix, options.vectors ? 3 : 2);
  return { method, ...(await oneSidedOnThreads(entries, { vectors: options.vectors, entryError }, settings)) };
}

/** Whether `auto` would try `householder`, which is no more accurate than `one-sided` and has one thread. */
function suitsOneSided(matrix: Checked, options: SvdOptions): boolean {
  if (matrix.type !== "dense" || Math.min(...sizeOf(matrix)) < LEAST_SHARED_ORDER) return false;
  return choose("svd", narrowest(matrix), options).route.method === "jacobi" && mayTakeQuickRoute(matrix.rows);
}
