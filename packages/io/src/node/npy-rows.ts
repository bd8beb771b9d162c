import * as fs from "node:fs";
import { Matrix } from "@hra/core";
import { checkInteger, invalid } from "@hra/core/internal";
import { malformed } from "../faults.ts";
import {
  badNpyEntry,
  checkNpyLength,
  MAX_NPY_HEADER,
  type NpyLayout,
  npyEntries,
  npyHeader,
  parseNpyHeader,
  viewOf,
} from "../npy.ts";
import { withFileName } from "./file-errors.ts";

/** The size of the array in a `.npy` file. A vector counts as one column. */
export interface NpyShape {
  /** The number of rows. */
  readonly nrows: number;
  /** The number of columns. */
  readonly ncols: number;
}

/** How many entries are read in one piece. */
const CHUNK_ENTRIES = 1 << 17;

/** The size of the array in an uncompressed `.npy` file of any length, from its header alone. */
export function readNpyShape(path: string): NpyShape {
  return withNpy(path, "r", (_, { nrows, ncols }) => ({ nrows, ncols }));
}

/**
 * Rows start ≤ i < end of an uncompressed `.npy` file, in either order and of any real dtype.
 *
 * It reads only their bytes, and holds 1 MiB beside the result, which may have 2²⁸ entries. An entry that is not finite
 * throws `INVALID_INPUT` with its position in the whole array.
 */
export function readNpyRows(path: string, start: number, end: number): Matrix {
  return withNpy(path, "r", (descriptor, layout) => {
    const { nrows, ncols } = layout;
    checkInteger("start", start, 0, nrows);
    const rows = new Matrix(checkInteger("end", end, start, nrows) - start, ncols);
    const buffer = new Uint8Array(CHUNK_ENTRIES * layout.itemSize);
    const store = (i: number, j: number, value: number): void => {
      if (!Number.isFinite(value)) throw badNpyEntry(start + i, j, value);
      rows.set(i, j, value);
    };
    const readRun = (first: number, length: number, visit: (k: number, value: number) => void): void => {
      const view = viewOf(buffer);
      for (let done = 0; done < length; done += CHUNK_ENTRIES) {
        const count = Math.min(CHUNK_ENTRIES, length - done);
        const position = layout.offset + (first + done) * layout.itemSize;
        transfer(fs.readSync, descriptor, buffer.subarray(0, count * layout.itemSize), position);
        for (let k = 0; k < count; k++) visit(done + k, layout.read(view, k * layout.itemSize));
      }
    };
    if (layout.byColumns && rows.nrows > 0) {
      for (let j = 0; j < ncols; j++) readRun(j * nrows + start, rows.nrows, (i, value) => store(i, j, value));
    } else {
      readRun(start * ncols, rows.data.length, (k, value) => store(Math.floor(k / ncols), k % ncols, value));
    }
    return rows;
  });
}

/**
 * Creates or overwrites a `.npy` file of doubles, all 0, for {@link writeNpyRows} to fill. It writes only the header.
 * For the file to appear atomically, create it at the temporary path of {@link stageFile}.
 */
export function createNpyFile(path: string, nrows: number, ncols: number): void {
  const header = npyHeader([checkInteger("nrows", nrows, 0, 2 ** 40), checkInteger("ncols", ncols, 0, 2 ** 40)]);
  const length = checkInteger("the size of the file", header.length + 8 * nrows * ncols, 0, Number.MAX_SAFE_INTEGER);
  withFileName(path, () => {
    fs.writeFileSync(path, header);
    fs.truncateSync(path, length);
  });
}

/**
 * Overwrites the rows from `start` on in a file made by {@link createNpyFile}, and flushes them to disk. It touches no
 * other byte, so several processes can each write their own rows at once.
 */
export function writeNpyRows(path: string, start: number, rows: Matrix): void {
  withNpy(path, "r+", (descriptor, { nrows, ncols, dtype, byColumns, offset }) => {
    if (dtype !== "<f8" || byColumns) throw malformed("rows can be written only to little-endian doubles in C order");
    if (rows.ncols !== ncols) throw invalid("the number of columns", rows.ncols, `that of the file, ${ncols}`);
    if (rows.nrows > nrows) throw invalid("the number of rows", rows.nrows, `at most that of the file, ${nrows}`);
    checkInteger("start", start, 0, nrows - rows.nrows);
    const step = Math.ceil(CHUNK_ENTRIES / Math.max(1, ncols));
    for (let done = 0; done < rows.nrows; done += step) {
      const block = Matrix.tabulate(Math.min(step, rows.nrows - done), ncols, (i, j) => rows.get(done + i, j));
      transfer(fs.writeSync, descriptor, npyEntries(block), offset + 8 * (start + done) * ncols);
    }
    fs.fsyncSync(descriptor);
  });
}

function withNpy<Result>(path: string, mode: string, work: (descriptor: number, layout: NpyLayout) => Result): Result {
  return withFileName(path, () => {
    const descriptor = fs.openSync(path, mode);
    try {
      const { size } = fs.fstatSync(descriptor);
      const head = new Uint8Array(Math.min(size, MAX_NPY_HEADER));
      transfer(fs.readSync, descriptor, head, 0);
      const layout = parseNpyHeader(head);
      checkNpyLength(layout, size);
      return work(descriptor, layout);
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

type Move = (descriptor: number, bytes: Uint8Array, offset: number, length: number, position: number) => number;

/** Reads or writes all of `bytes`, as one system call may move only some. */
function transfer(move: Move, descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length; ) {
    const moved = move(descriptor, bytes, done, bytes.length - done, position + done);
    if (moved === 0) throw malformed("the file ended while it was in use");
    done += moved;
  }
}
