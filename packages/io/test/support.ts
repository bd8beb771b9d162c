import { toDense } from "@hra/structured";
import { type ReadOptions, readMatrix } from "../src/index.ts";

/** The rows that a text or bytes are read as. */
export const rowsOf = (source: string | Uint8Array, options?: ReadOptions) => {
  const { matrix } = readMatrix(source, options);
  return (matrix.type === "dense" ? matrix.rows : toDense(matrix)).toArray();
};

/** A .npy file of version 1 with this header and these bytes after it. */
export const npy = (descr: string, shape: string, entries: ArrayLike<number> = [], fortran = "False") => {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran}, 'shape': ${shape}, }\n`;
  const start = Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length, 0)}${header}`, "latin1");
  return Buffer.concat([start, Uint8Array.from(entries)]);
};
