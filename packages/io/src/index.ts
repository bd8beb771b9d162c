/**
 * Reads matrices from the files that people have, and writes results that read back exactly. It runs in browsers too;
 * `@hra/io/node` adds files, gzip and atomic writes.
 *
 * @module @hra/io
 */
export { formatJson, parseJson } from "./json.ts";
export type { DecimalMark, Delimiter, InputFormat, MatrixReading, ReadOptions, VectorReading } from "./options.ts";
export { readMatrix, readVector } from "./read.ts";
export { type OutputFormat, type WriteOptions, writeJson, writeMatrix } from "./write.ts";
