import { invalid } from "@hra/core/internal";
import { type Checked, expand, sizeOf } from "@hra/structured/internal";
import { malformed } from "./faults.ts";
import { parseJson } from "./json.ts";
import { jsonMatrix } from "./json-matrix.ts";
import { LITERAL_OPENING, parseLiteral } from "./literal.ts";
import { parseMatrixMarket } from "./matrix-market.ts";
import { NPY_SIGNATURE, parseNpy } from "./npy.ts";
import {
  type Context,
  checkReadOptions,
  type InputFormat,
  type MatrixReading,
  type ReadOptions,
  type VectorReading,
} from "./options.ts";
import { parseTable } from "./table/table.ts";
import { decode, hasSignature, linesOf, tidy } from "./text.ts";

/** The bracket of a literal has a number or nothing after it, unlike those of a header `[m],[kg]` or of R's `[1,]`. */
const LITERAL_START = new RegExp(
  `^${LITERAL_OPENING.source}(?!\\d+,?\\] +\\S)\\s*(?:[-+−.\\d[\\]%#/"]|inf|nan|null|$)`,
  "i",
);

/**
 * Reads a matrix from the text or bytes of a file: CSV, TSV or columns between spaces, Matrix Market, NumPy's `.npy`,
 * JSON, or a literal such as `[1 2; 3 4]`. The content tells the format.
 *
 * Each entry is the double nearest to what is written. Titles, headers, index columns and comments are skipped, and
 * listed in `notes`. Whatever is malformed or ambiguous throws `INVALID_INPUT` with its line and column, and the option
 * that settles it. A bidiagonal or tridiagonal coordinate file is kept as bands, up to order 10⁷. It takes time linear
 * in the input, which may be 500 MB of text or 2²⁸ entries.
 */
export function readMatrix(source: string | Uint8Array, options: ReadOptions = {}): MatrixReading {
  const isBytes = ArrayBuffer.isView(source) && source.BYTES_PER_ELEMENT === 1;
  if (typeof source !== "string" && !isBytes) throw invalid("source", source, "a string or a Uint8Array");
  checkReadOptions(options);
  const context: Context = { ...options, notes: [] };
  return { ...parse(source, context), notes: context.notes };
}

/** Reads one row or one column of numbers, in any format and with the guarantees of {@link readMatrix}. */
export function readVector(source: string | Uint8Array, options: ReadOptions = {}): VectorReading {
  const { matrix, format, notes } = readMatrix(source, options);
  const [nrows, ncols] = sizeOf(matrix);
  if (Math.min(nrows, ncols) <= 1) return { vector: expand(matrix).entries.data, format, notes };
  const hint = '; use { decimal: "comma" } if 1,5 means 1.5, or { index: true } if the first column numbers the rows';
  const cause = `this is a ${nrows}×${ncols} matrix, where one row or one column is needed`;
  throw malformed(cause + (format === "table" && ncols === 2 ? hint : ""));
}

function parse(source: string | Uint8Array, context: Context): Omit<MatrixReading, "notes"> {
  if (context.format === "npy" || (typeof source !== "string" && hasSignature(source, NPY_SIGNATURE))) {
    if (typeof source === "string") throw invalid("source", source, "a Uint8Array, as .npy is a binary format");
    return { matrix: { type: "dense", rows: parseNpy(source, context) }, format: "npy" };
  }
  const text = tidy(typeof source === "string" ? source : decode(source), context.notes);
  const format = context.format ?? formatOf(text);
  // Brackets open both JSON and literals. Where both apply they agree, and the literal's errors say more.
  const json = context.format === undefined && format === "literal" ? tryJson(text) : undefined;
  if (json !== undefined) return { matrix: jsonMatrix(json, text, context), format: "json" };
  return { matrix: parseText(text, format, context), format };
}

function parseText(text: string, format: InputFormat, context: Context): Checked {
  if (format === "matrix-market") return parseMatrixMarket(text, context);
  if (format === "json") return jsonMatrix(parseJson(text), text, context);
  return { type: "dense", rows: (format === "literal" ? parseLiteral : parseTable)(text, context) };
}

/** The first line that is not a comment tells. A banner below a comment must not turn coordinates into a table. */
function formatOf(text: string): InputFormat {
  for (const line of linesOf(text.slice(0, 1_000_000))) {
    const start = line.text.trimStart().slice(0, 200);
    if (/^%+ ?matrixmarket/i.test(start)) return "matrix-market";
    if (start.startsWith("{") || start.startsWith("/*")) return "json";
    if (LITERAL_START.test(start)) return "literal";
    if (!/^(?:$|[#%]|\/\/)/.test(start)) break;
  }
  return "table";
}

function tryJson(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}
