import { Matrix } from "@hra/core";
import type { Given, MatrixInput, SvdOptions, SvdResult } from "@hra/linalg";
import { checkSpectrumOptions, choose, denseEntries, keepSubset } from "@hra/linalg/internal";
import { type Checked, checkMatrix } from "@hra/structured/internal";
import { svdWithHelpers } from "./jacobi.ts";
import { oneSidedOnThreads } from "./one-sided.ts";
import { splitOptions, type ThreadOptions } from "./options.ts";

/**
 * `svd` of `@hra/linalg` on worker threads, with the same matrices, options and accuracy. The calling thread only
 * copies the matrix, before the promise is returned, and is then free.
 *
 * - `one-sided` splits the rows among the threads, with one sum over all of them for each column (Campos, Guerrero,
 *   Hernández and Ralha 2007, Algorithm 2). The result repeats bit for bit for a given number of threads.
 * - `jacobi` and `rrd` share out their sweeps, and give the very bits of `svd` for any number of threads.
 * - Any other method, which `auto` picks where it is the faster, runs on one worker.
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
  const isOneSided = own.method === "one-sided";
  // Checking the entries here would cost the threads as much as many steps of the reduction.
  const matrix: Checked = isOneSided && A instanceof Matrix ? { type: "dense", rows: A } : checkMatrix(A);
  checkSpectrumOptions(own, matrix);
  if (!isOneSided) return svdWithHelpers(matrix, own, settings);

  const { method } = choose("svd", matrix, own).route;
  const { entries, ...entryError } = denseEntries(matrix, own.vectors ? 3 : 2);
  const result = await oneSidedOnThreads(entries, { vectors: own.vectors, entryError }, settings);
  return keepSubset("svd", { method, ...result }, own);
}
