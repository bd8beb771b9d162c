import { Matrix } from "@hra/core";
import { writeJson, writeMatrix } from "@hra/io";
import { outputFormatOf } from "@hra/io/node";
import { type Result, VECTOR_FIELDS } from "./answer.ts";

/** A file to write, and what it holds in a few words. */
export interface OutputFile {
  readonly path: string;
  readonly content: string | Uint8Array;
  readonly holds: string;
}

/** The fields that become the columns of a file, in an order that every release keeps. */
const COLUMN_FIELDS = [
  "values",
  "imag",
  "low",
  "logValues",
  "lower",
  "upper",
  "conditions",
  "x",
  "nodes",
  "weights",
  "logWeights",
  "value",
  "sign",
  "log",
] as const;

/** Where the vectors of the field `name` go: `s.U.npy` beside `s.npy`. */
export function companionPath(path: string, name: string): string {
  return path.replace(/\.\w+(?:\.gz)?$/i, (ending) => `.${name}${ending}`);
}

/** The files for `--out`. JSON holds the whole result; any other format holds one array, so vectors get their own. */
export function resultFiles(result: Result, path: string): OutputFile[] {
  const format = outputFormatOf(path);
  if (format === "json") return [{ path, content: writeJson(result), holds: "the result" }];
  const matrixFile = (to: string, name: string, matrix: Matrix): OutputFile => ({
    path: to,
    content: writeMatrix(matrix, format),
    holds: `${name}, ${matrix.nrows}×${matrix.ncols}`,
  });
  if (result.matrix) return [matrixFile(path, "matrix", result.matrix)];

  const columnNames = COLUMN_FIELDS.filter((name) => result[name] !== undefined);
  const columns = columnNames.map((name) => {
    const field = result[name];
    return typeof field === "number" ? Float64Array.of(field) : (field as Float64Array);
  });
  const table = Matrix.tabulate(columns[0].length, columns.length, (i, j) => columns[j][i]);
  const content = columns.length === 1 ? writeMatrix(columns[0], format) : writeMatrix(table, format, { columnNames });
  const companions = VECTOR_FIELDS.flatMap((name) => {
    const field = result[name];
    return field ? [matrixFile(companionPath(path, name), name, field)] : [];
  });
  return [{ path, content, holds: columnNames.join(", ") }, ...companions];
}
