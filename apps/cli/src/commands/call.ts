import type { ProgressListener } from "@hra/core";
import { columnSpace, cond, det, eig, inv, type MatrixInput, nullSpace, pinv, rank, solve, svd } from "@hra/linalg";
import { sizeOf } from "@hra/structured/internal";
import type { Flags, MatrixCall } from "../flags.ts";
import { resolveMatrix } from "../input/matrix.ts";
import { loadRightHandSide, numberFlag, readOptionsOf, usageError } from "../input/values.ts";
import type { Result } from "../output/answer.ts";
import { checkOutputFlags, present } from "../output/present.ts";
import { withProgressBar } from "../output/progress.ts";

const CALLS: Record<Exclude<MatrixCall, "solve">, (matrix: MatrixInput, options: object) => Result> = {
  svd,
  eig,
  inv,
  det,
  cond,
  rank,
  pinv,
  "null-space": nullSpace,
  "column-space": columnSpace,
};

/** `hra svd`, and every other command that puts one matrix to the front door. */
export async function runCall(call: MatrixCall, argument: string, flags: Flags): Promise<void> {
  checkOutputFlags(flags);
  const result = await compute(call, argument, flags);
  await present({ call, subject: argument, result }, flags);
}

/** Reads the problem and solves it on this thread. */
async function compute(call: MatrixCall, argument: string, flags: Flags): Promise<Result> {
  if (call === "solve" && flags.rhs === undefined) {
    throw usageError("solve needs a right-hand side: --rhs FILE, or numbers as in --rhs 1,2,3");
  }
  const matrix = await resolveMatrix(argument, flags);
  if (call !== "solve") return withProgressBar((onProgress) => CALLS[call](matrix, optionsOf(flags, onProgress)));
  const b = await loadRightHandSide(flags.rhs as string, sizeOf(matrix)[0], readOptionsOf(flags));
  return withProgressBar((onProgress) => solve(matrix, b, optionsOf(flags, onProgress)));
}

/** The options of the front door, which checks their values. A command has flags only for those of its own call. */
export function optionsOf(flags: Flags, onProgress: ProgressListener | undefined): object {
  const { method, vectors, precision, certify, ordering, norm } = flags;
  return {
    method,
    vectors,
    precision,
    certify,
    ordering,
    smallest: numberFlag(flags, "smallest"),
    largest: numberFlag(flags, "largest"),
    tolerance: numberFlag(flags, "tolerance"),
    norm: norm === "1" || norm === "2" ? Number(norm) : norm?.toLowerCase().replace("infinity", "inf"),
    onProgress,
  };
}
