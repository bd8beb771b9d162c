import { Matrix } from "@hra/core";
import { checkChoice, checkOptions, invalid } from "@hra/core/internal";
import Papa from "papaparse";
import { jsonPieces, rowsOf } from "./json.ts";
import { npyEntries, npyHeader } from "./npy.ts";
import { formatNumber } from "./numbers.ts";

/** The formats that can be written. */
export type OutputFormat = "csv" | "tsv" | "matrix-market" | "npy" | "json";

/** What {@link writeMatrix} can add to the entries. */
export interface WriteOptions {
  /** A name for each column: the header of CSV and TSV, and a comment in Matrix Market. The others have no room. */
  readonly columnNames?: readonly string[];
}

/** Text is encoded in batches of about this many characters, as the whole may be too long for one string. */
const BATCH_LENGTH = 1 << 16;

/**
 * The bytes of a file that holds a matrix, or a vector as one column, in O(mn).
 *
 * Every double reads back exactly, negative zero and the infinities too; NaN throws `INVALID_INPUT`. Matrix Market is
 * written in the array layout, and `.npy` as little-endian doubles in C order, with one dimension for a vector.
 */
export function writeMatrix(
  entries: Matrix | Float64Array,
  format: OutputFormat,
  options: WriteOptions = {},
): Uint8Array {
  const isVector = entries instanceof Float64Array;
  if (!isVector && !(entries instanceof Matrix)) throw invalid("entries", entries, "a Matrix or a Float64Array");
  checkChoice("format", format, ["csv", "tsv", "matrix-market", "npy", "json"]);
  checkOptions(options, ["columnNames"]);
  const matrix = isVector ? new Matrix(entries.length, 1, entries) : entries;
  const { nrows, ncols, data } = matrix;
  const names = options.columnNames;
  if (names !== undefined && !(Array.isArray(names) && names.length === ncols)) {
    throw invalid("columnNames", names, `an array of ${ncols} strings`);
  }
  const bad = data.findIndex(Number.isNaN);
  if (bad >= 0) throw invalid(`entry [${bad % nrows}][${Math.floor(bad / nrows)}]`, Number.NaN, "a number");

  if (format === "npy") return concatenate([npyHeader(isVector ? [nrows] : [nrows, ncols]), npyEntries(matrix)]);
  if (format === "json") return writeJson(entries);
  if (format === "matrix-market") return encode(matrixMarketLines(matrix, names));
  return encode(tableLines(matrix, format === "csv" ? "," : "\t", names));
}

/** The bytes of a file that holds the text of `formatJson` and a line end, in O(size); it may exceed any string. */
export function writeJson(value: unknown): Uint8Array {
  return encode(jsonPieces(value), "\n");
}

function* tableLines(matrix: Matrix, delimiter: string, names?: readonly string[]): Generator<string> {
  if (names) yield `${Papa.unparse([names], { delimiter })}\n`;
  for (const row of rowsOf(matrix)) yield `${row.map(formatNumber).join(delimiter)}\n`;
}

function* matrixMarketLines({ nrows, ncols, data }: Matrix, names?: readonly string[]): Generator<string> {
  yield "%%MatrixMarket matrix array real general\n";
  if (names) yield `% columns: ${names.join(", ").replace(/[\r\n]/g, " ")}\n`;
  yield `${nrows} ${ncols}\n`;
  for (const value of data) yield `${formatNumber(value)}\n`;
}

function encode(pieces: Iterable<string>, ending = ""): Uint8Array {
  const encoder = new TextEncoder();
  const chunks: Uint8Array[] = [];
  let batch = "";
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < BATCH_LENGTH) continue;
    chunks.push(encoder.encode(batch));
    batch = "";
  }
  return concatenate([...chunks, encoder.encode(batch + ending)]);
}

function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
