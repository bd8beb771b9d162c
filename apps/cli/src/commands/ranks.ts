import type { Matrix } from "@hra/core";
import { checkInteger } from "@hra/core/internal";
import { readNpyRows, readNpyShape, stageFile } from "@hra/io/node";
import type { SvdOptions, SvdResult } from "@hra/linalg";
import { keepSubset } from "@hra/linalg/internal";
import { type Communicator, rowRange, svdOnRanks, withMpi } from "@hra/parallel";
import { isKnownToAll, together } from "@hra/parallel/internal";
import { type Flags, flagFor } from "../flags.ts";
import { numberFlag, usageError } from "../input/values.ts";
import { companionPath } from "../output/files.ts";
import { checkOutputFlags, present } from "../output/present.ts";
import { withProgressBar } from "../output/progress.ts";
import { RowFile } from "../output/row-file.ts";

const FLAGS_WITH_MPI: readonly (keyof Flags)[] = [
  "mpi",
  "method",
  "vectors",
  "smallest",
  "largest",
  "json",
  "out",
  "plot",
  "digits",
  "all",
];

/** The flags that go with `--mpi` at one value only. */
const USUAL_VALUES: Flags = { precision: "double", format: "npy", threads: "1" };

const NPY_ENDING = /\.npy$/i;

/** A rank's part of the problem. */
interface Part {
  readonly totalRows: number;
  readonly firstRow: number;
  readonly rows: Matrix;
  readonly subset: SvdOptions;
}

/** `hra svd A.npy --mpi`, on one rank. Each reads its own rows and writes its own rows of U; rank 0 does the rest. */
export async function runOnRanks(path: string, flags: Flags): Promise<void> {
  // Open MPI gives each rank a terminal even where the job's output goes to a file, which must not be abridged.
  process.stdout.isTTY = false;
  const fileOfU = flags.vectors && flags.out ? new RowFile(companionPath(flags.out, "U")) : undefined;
  let isFirst = true;
  try {
    const result = await withMpi((world) => {
      isFirst = world.rank === 0;
      return decompose(world, path, flags, fileOfU);
    });
    if (isFirst) await present({ call: "svd", subject: path, result }, flags, () => fileOfU?.commit());
  } catch (error) {
    // Rank 0 alone reports what all know. If the others failed too, mpiexec could kill it before it had spoken.
    if (isFirst || !isKnownToAll(error)) throw error;
  } finally {
    fileOfU?.discard();
  }
}

async function decompose(world: Communicator, path: string, flags: Flags, fileOfU?: RowFile): Promise<SvdResult> {
  together(world, () => checkFlags(flags));
  together(world, () => world.rank === 0 && checkTargets(flags, fileOfU));
  const { totalRows, firstRow, rows, subset } = together(world, () => readPart(world, path, flags));
  const whole = await withProgressBar((onProgress) =>
    svdOnRanks(world, rows, { vectors: flags.vectors, onProgress: world.rank === 0 ? onProgress : undefined }),
  );
  const { U, ...result } = keepSubset("svd", whole, subset);
  if (U) fileOfU?.write(world, totalRows, firstRow, U);
  return result;
}

function checkFlags(flags: Flags): void {
  const given = Object.keys(flags) as (keyof Flags)[];
  const stray = given.find((name) => !FLAGS_WITH_MPI.includes(name) && flags[name] !== USUAL_VALUES[name]);
  if (stray) throw usageError(`${flagFor(stray)} does not go with --mpi; drop one of them`);
  if (!["auto", "one-sided"].includes(flags.method ?? "auto")) {
    throw usageError(`--mpi runs the method one-sided, not ${flags.method}; drop --method, or use --threads instead`);
  }
  if (flags.smallest !== undefined && flags.largest !== undefined) {
    throw usageError("--smallest and --largest are both set; ask for one end in each call");
  }
  if (flags.vectors && !NPY_ENDING.test(flags.out ?? "")) {
    throw usageError("under --mpi no rank holds all of U, so --vectors needs a .npy file to write to: add --out s.npy");
  }
}

function checkTargets(flags: Flags, fileOfU?: RowFile): void {
  checkOutputFlags(flags);
  if (fileOfU) stageFile(fileOfU.path).discard();
}

function readPart(world: Communicator, path: string, flags: Flags): Part {
  if (!NPY_ENDING.test(path) && flags.format !== "npy") {
    throw usageError(`under --mpi each rank reads its own rows, so ${path} must be a .npy file, as numpy.save writes`);
  }
  const { nrows, ncols } = readNpyShape(path);
  const countOf = (end: "smallest" | "largest"): number | undefined =>
    flags[end] === undefined ? undefined : checkInteger(end, numberFlag(flags, end), 0, Math.min(nrows, ncols));
  const subset = { smallest: countOf("smallest"), largest: countOf("largest") };
  const [firstRow, end] = rowRange(nrows, world);
  return { totalRows: nrows, firstRow, rows: readNpyRows(path, firstRow, end), subset };
}
