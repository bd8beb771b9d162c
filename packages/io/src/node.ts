/**
 * Matrices in files and streams: gzip, atomic writes, and `.npy` files a range of rows at a time. For Node only.
 *
 * @module @hra/io/node
 */
export { createNpyFile, type NpyShape, readNpyRows, readNpyShape, writeNpyRows } from "./node/npy-rows.ts";
export { type FileSource, readJsonFile, readMatrixFile, readVectorFile } from "./node/read-file.ts";
export { outputFormatOf, type StagedFile, stageFile, writeFiles } from "./node/write-file.ts";
