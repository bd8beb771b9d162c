import { HraError, Matrix, type MatrixLike, type ProgressListener, toMatrix, withProgress } from "@hra/core";
import { checkFlag, checkInteger, checkOptions, invalid } from "@hra/core/internal";
import { type Communicator, distributedSvd, gatherFromAll } from "@hra/dense/internal";
import type { Given, SvdResult } from "@hra/linalg";
import { checkCommonOptions } from "@hra/linalg/internal";
import { checkEntries } from "../rows.ts";
import { onAllRanks, together } from "./agreement.ts";

/** The options of {@link svdOnRanks}. */
export interface RankSvdOptions {
  /** Also compute V, and this rank's rows of U. It must be the same on every rank. */
  readonly vectors?: boolean;
  /** Hears how far this rank has come. */
  readonly onProgress?: ProgressListener;
}

/**
 * The SVD of the matrix whose rows are those of rank 0, then those of rank 1, and so on. Every rank calls it with its
 * own `rows`, which may be none. All get the same values, accuracy and V; U holds the rank's own rows.
 *
 * Each value is right to a few ε times the largest, and repeats bit for bit for a given split of the rows. A rank with
 * m rows of length n does 3mn² flops and n + 3 sums, about twice that with vectors, and holds up to 2²⁸ entries; n is at
 * most 16,000. Bad input on any rank throws the same error on all of them. The one-sided reduction of Campos, Guerrero,
 * Hernández and Ralha (2007), Algorithm 2.
 */
export function svdOnRanks<const Options extends RankSvdOptions = Record<never, never>>(
  communicator: Communicator,
  rows: MatrixLike,
  options?: Options & RankSvdOptions,
): SvdResult & Given<SvdResult, Options, { vectors: true }, "U" | "V">;
export function svdOnRanks(communicator: Communicator, rows: MatrixLike, options: RankSvdOptions = {}): SvdResult {
  checkCommunicator(communicator);
  const [own, vectors] = together(communicator, () => {
    checkOptions(options, ["vectors", "onProgress"]);
    checkCommonOptions({ onProgress: options.onProgress });
    return [borrowMatrix(rows), checkFlag("vectors", options.vectors)] as const;
  });
  const ncols = commonWidth(communicator, own, vectors);
  const decompose = (): SvdResult => ({
    method: "one-sided",
    ...distributedSvd(new Matrix(own.nrows, ncols, own.data), communicator, { vectors }),
  });
  return options.onProgress ? withProgress(options.onProgress, decompose) : decompose();
}

function checkCommunicator(communicator: Communicator): void {
  if (typeof communicator?.sum !== "function")
    throw invalid("communicator", communicator, "the one that withMpi gives");
  checkInteger("communicator.rank", communicator.rank, 0, checkInteger("communicator.size", communicator.size, 1) - 1);
}

/** A `Matrix` is checked where it lies, as a copy would add half to the rank's memory. */
function borrowMatrix(rows: MatrixLike): Matrix {
  if (!(rows instanceof Matrix)) return toMatrix(rows, "rows");
  checkEntries(rows, 0, "rows");
  return rows;
}

/** The length of a row. Ranks that differed in it, or in `vectors`, would make different sums and hang. One sum. */
function commonWidth(communicator: Communicator, { nrows, ncols }: Matrix, vectors: boolean): number {
  const all = gatherFromAll(communicator, [nrows, ncols, Number(vectors)]);
  const ranks = Array.from({ length: communicator.size }, (_, rank) => {
    return { rank, nrows: all[3 * rank], ncols: all[3 * rank + 1], vectors: all[3 * rank + 2] };
  });
  const model = ranks.find((each) => each.nrows > 0) ?? ranks[0];
  for (const each of ranks) {
    if (each.nrows > 0 && each.ncols !== model.ncols) {
      throw disagreement(`the rows of rank ${each.rank} have length ${each.ncols}, not ${model.ncols}`, model.rank);
    }
    if (each.vectors !== model.vectors) throw disagreement(`rank ${each.rank} does not set vectors`, model.rank);
  }
  return model.ncols;
}

function disagreement(difference: string, model: number): Error {
  return onAllRanks(new HraError("INVALID_INPUT", `${difference} as on rank ${model}; all ranks must agree`));
}
