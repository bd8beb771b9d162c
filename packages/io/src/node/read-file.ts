import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { createGunzip, gunzipSync } from "node:zlib";
import { HraError } from "@hra/core";
import { checkLimit, invalid } from "@hra/core/internal";
import { malformed } from "../faults.ts";
import { parseJson } from "../json.ts";
import { checkReadOptions, type MatrixReading, type ReadOptions, type VectorReading } from "../options.ts";
import { readMatrix, readVector } from "../read.ts";
import { decode, hasSignature, MAX_TEXT_BYTES } from "../text.ts";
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
  return read(source, (bytes) => readMatrix(bytes, optionsFor(source, options)));
}

/** Reads one row or one column of numbers, with the formats and limits of {@link readMatrixFile}. */
export function readVectorFile(source: FileSource, options: ReadOptions = {}): Promise<VectorReading> {
  return read(source, (bytes) => readVector(bytes, optionsFor(source, options)));
}

/** Reads a stored result or any other JSON, as `parseJson` does, with the limits of {@link readMatrixFile}. */
export function readJsonFile(source: FileSource): Promise<unknown> {
  return read(source, (bytes) => parseJson(decode(bytes)));
}

/** A .mtx file must have its banner, without which coordinates would pass for a table of three columns. */
function optionsFor(source: FileSource, options: ReadOptions): ReadOptions {
  checkReadOptions(options);
  const isMatrixMarket = typeof source === "string" && /\.mtx(?:\.gz)?$/i.test(source);
  return isMatrixMarket ? { ...options, format: options.format ?? "matrix-market" } : options;
}

async function read<Content>(source: FileSource, parse: (bytes: Uint8Array) => Content): Promise<Content> {
  const isPath = typeof source === "string";
  if (!isPath && !(Symbol.asyncIterator in Object(source))) throw invalid("source", source, "a path or a stream");
  try {
    const stored = await (isPath ? bytesOfFile(source) : bytesOfStream(source));
    return parse(hasSignature(stored, "\x1f\x8b") ? await expand(stored) : stored);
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
