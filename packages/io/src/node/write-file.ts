import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { dirname, extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { malformed } from "../faults.ts";
import type { OutputFormat } from "../write.ts";
import { withFileName } from "./file-errors.ts";

const FORMATS = new Map<string, OutputFormat>([
  [".json", "json"],
  [".csv", "csv"],
  [".tsv", "tsv"],
  [".txt", "tsv"],
  [".mtx", "matrix-market"],
  [".npy", "npy"],
]);

const GZIP_ENDING = /\.gz$/i;

/** The format that a file's ending names, looking through `.gz`. Throws `INVALID_INPUT` for any other ending. */
export function outputFormatOf(path: string): OutputFormat {
  const format = FORMATS.get(extname(path.replace(GZIP_ENDING, "")).toLowerCase());
  if (format) return format;
  throw malformed(`${path}: the ending tells the format; it must be one of ${[...FORMATS.keys()].join(", ")}`);
}

/** A file in the making, which takes the place of its target only when it is complete. */
export interface StagedFile {
  /** The path to write to: an empty file beside the target, with the target's permissions. */
  readonly temporary: string;
  /** Flushes the file to disk and renames it over the target, in one atomic step. */
  commit(): void;
  /** Removes the file and leaves the target as it was. After `commit` it does nothing. */
  discard(): void;
}

/** Starts an atomic write to `path`, through a symbolic link if it is one. Throws `INVALID_INPUT` if none can be made. */
export function stageFile(path: string): StagedFile {
  return withFileName(path, () => {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) throw malformed("this is not a regular file, so it cannot be replaced");
    // Renaming needs no right to write the target, and would so override a read-only one.
    if (existing) fs.accessSync(path, fs.constants.W_OK);
    const target = existing ? fs.realpathSync(path) : path;
    const temporary = join(dirname(target), `.hra-${randomBytes(6).toString("hex")}.tmp`);
    fs.writeFileSync(temporary, "", { flag: "wx" });
    if (existing) fs.chmodSync(temporary, existing.mode);
    return {
      temporary,
      commit: () => withFileName(path, () => replace(temporary, target)),
      discard: () => fs.rmSync(temporary, { force: true }),
    };
  });
}

function replace(temporary: string, target: string): void {
  const descriptor = fs.openSync(temporary, "r+");
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
  fs.renameSync(temporary, target);
}

/**
 * Writes each content to its path atomically, compressed where the path ends in `.gz`. No file is replaced until all
 * are complete, so a failure while writing leaves every existing one as it was.
 */
export function writeFiles(contents: Readonly<Record<string, string | Uint8Array>>): void {
  const staged: StagedFile[] = [];
  try {
    for (const [path, content] of Object.entries(contents)) {
      const stored = GZIP_ENDING.test(path) ? gzipSync(content) : content;
      const file = stageFile(path);
      staged.push(file);
      withFileName(path, () => fs.writeFileSync(file.temporary, stored));
    }
    for (const file of staged) file.commit();
  } finally {
    for (const file of staged) file.discard();
  }
}
