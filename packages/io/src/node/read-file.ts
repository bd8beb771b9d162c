import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { createGunzip, gunzipSync } from "node:zlib";
import { HraError } from "@hra/core";
import { checkLimit, invalid } from "@hra/core/internal";
import { malformed } from "../faults.ts";
import type { MatrixReading, ReadOptions, VectorReading } from "../options.ts";
import { readMatrix, toVector } from "../read.ts";
import { hasSignature, MAX_TEXT_BYTES } from "../text.ts";
import { fileError } from "./file-errors.ts";

/** A path, or a stream of bytes such as `process.stdin`. */
export type FileSource = string | AsyncIterable<Uint8Array>;

/** The most that Node reads in one piece. */
const MAX_FILE_BYTES = 2 ** 31 - 1;

/** The most that gzip data may expand to: 256 MiB, which takes a fraction of a second to count. */
const MAX_EXPANDED_BYTES = 2 ** 28;

/** Deflate cannot shrink anything by more than this. */
const BEST_COMPRESSION = 1032;

/**
 * Reads a matrix from a file or a stream, as `readMatrix` does from bytes, and expands gzip on the way.
 *
 * Every failure is an `HraError`, whose message opens with the path. A file may have 2 GiB, a stream 500 MB, and gzip
 * data may expand to 256 MiB; more throws `TOO_LARGE`.
 */
export function readMatrixFile(source: FileSource, options: ReadOptions = {}): Promise<MatrixReading> {
  return read(source, options, (reading) => reading);
}

/** Reads one row or one column of numbers, with the formats and limits of {@link readMatrixFile}. */
export function readVectorFile(source: FileSource, options: ReadOptions = {}): Promise<VectorReading> {
  return read(source, options, toVector);
}

async function read<Reading>(
  source: FileSource,
  options: ReadOptions,
  finish: (reading: MatrixReading) => Reading,
): Promise<Reading> {
  const isPath = typeof source === "string";
  if (!isPath && !(Symbol.asyncIterator in Object(source))) throw invalid("source", source, "a path or a stream");
  // Without its banner, a coordinate file would pass for a table of three columns.
  const isMatrixMarket = isPath && /\.mtx(?:\.gz)?$/i.test(source) && options.format === undefined;
  try {
    const stored = await (isPath ? bytesOfFile(source) : bytesOfStream(source));
    const bytes = hasSignature(stored, "\x1f\x8b") ? await expand(stored) : stored;
    return finish(readMatrix(bytes, isMatrixMarket ? { ...options, format: "matrix-market" } : options));
  } catch (error) {
    throw fileError(isPath ? source : "input", error);
  }
}

async function bytesOfFile(path: string): Promise<Uint8Array> {
  const stats = await stat(path);
  if (stats.isDirectory()) throw malformed("this is a folder; name a file in it");
  if (!stats.isFile()) return bytesOfStream(createReadStream(path));
  checkLimit("the number of bytes", stats.size, MAX_FILE_BYTES);
  return readFile(path);
}

async function bytesOfStream(stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of stream) {
    if (!ArrayBuffer.isView(chunk)) throw invalid("a chunk of the stream", chunk, "bytes; set no encoding on it");
    length += chunk.length;
    checkLimit("the number of bytes so far", length, MAX_TEXT_BYTES, "save the matrix as a .npy file");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function expand(compressed: Uint8Array): Promise<Uint8Array> {
  try {
    if (compressed.length * BEST_COMPRESSION > MAX_EXPANDED_BYTES) await checkExpandedSize(compressed);
    return gunzipSync(compressed);
  } catch (error) {
    if (error instanceof HraError) throw error;
    throw malformed(`the gzip data is damaged or cut short (${(error as Error).message})`);
  }
}

/** The size in a gzip trailer can lie, so this expands the data once without keeping any of it. */
async function checkExpandedSize(compressed: Uint8Array): Promise<void> {
  let length = 0;
  for await (const chunk of createGunzip({ chunkSize: 2 ** 20 }).end(compressed)) {
    length += chunk.length;
    if (length <= MAX_EXPANDED_BYTES) continue;
    throw new HraError("TOO_LARGE", "the gzip data expands past the limit of 256 MiB; expand it with gunzip first");
  }
}
