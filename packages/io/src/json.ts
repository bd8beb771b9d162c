import { Matrix } from "@hra/core";
import { checkLimit, invalid } from "@hra/core/internal";
import JSON5 from "json5";
import { malformed } from "./faults.ts";
import { formatNumber } from "./numbers.ts";
import { tidy } from "./text.ts";

/** The most characters of JSON. The engine's parser builds plain arrays, which take several times that in memory. */
const MAX_JSON_LENGTH = 200_000_000;

/** The deepest nesting that is read or written. */
const MAX_DEPTH = 32;

/**
 * A result or a description as one line of strict JSON that {@link parseJson} reads back exactly, in O(size).
 *
 * A typed array becomes an array, and a `Matrix` an array of rows. A number has the fewest digits that identify its
 * double; negative zero is `-0.0`, and the infinities are the strings `"Infinity"` and `"-Infinity"`. This form is the
 * same in every release. Throws `INVALID_INPUT` for NaN.
 */
export function formatJson(value: unknown): string {
  return [...jsonPieces(value)].join("");
}

/** The text of {@link formatJson} in short pieces, for a value that may be too large for one string. */
export function* jsonPieces(value: unknown, depth = 0): Generator<string> {
  checkLimit("the depth of nesting", depth, MAX_DEPTH);
  if (typeof value === "number") yield jsonNumber(value);
  else if (typeof value !== "object" || value === null) yield jsonAtom(value);
  else if (value instanceof Matrix || Symbol.iterator in value) {
    let separator = "";
    yield "[";
    for (const item of value instanceof Matrix ? rowsOf(value) : (value as Iterable<unknown>)) {
      if (typeof item === "number") yield separator + jsonNumber(item);
      else {
        yield separator;
        yield* jsonPieces(item, depth + 1);
      }
      separator = ",";
    }
    yield "]";
  } else {
    yield "{";
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    for (const [k, [name, field]] of fields.entries()) {
      yield `${k > 0 ? "," : ""}${JSON.stringify(name)}:`;
      yield* jsonPieces(field, depth + 1);
    }
    yield "}";
  }
}

/** The rows of a matrix, one at a time. */
export function* rowsOf(matrix: Matrix): Generator<number[]> {
  for (let i = 0; i < matrix.nrows; i++) yield Array.from({ length: matrix.ncols }, (_, j) => matrix.get(i, j));
}

function jsonNumber(value: number): string {
  if (Number.isNaN(value)) throw invalid("an entry", value, "a number");
  return Number.isFinite(value) ? formatNumber(value) : `"${value}"`;
}

function jsonAtom(value: unknown): string {
  if (value === null || typeof value === "string" || typeof value === "boolean") return JSON.stringify(value);
  throw invalid("a field", value, "plain data");
}

/**
 * The value that {@link formatJson} wrote, with plain arrays for its vectors and matrices, in O(size).
 *
 * It also takes what people type: comments, trailing commas, bare keys and a bare `Infinity` (JSON5). Throws
 * `INVALID_INPUT` with the line and column of a syntax error, and `TOO_LARGE` past 200 million characters.
 */
export function parseJson(text: string): unknown {
  if (typeof text !== "string") throw invalid("text", text, "a string");
  checkLimit("the length of the JSON text", text.length, MAX_JSON_LENGTH, "save the matrix as .npy");
  return withInfinities(parseSyntax(text), 0);
}

function parseSyntax(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The lenient parser is many times slower, so it only sees what the strict one refuses.
    try {
      return JSON5.parse(tidy(text, []));
    } catch (error) {
      const { message, lineNumber, columnNumber } = error as Error & { lineNumber: number; columnNumber: number };
      const cause = message.replace(/^JSON5: | at \d+:\d+$/g, "");
      throw malformed(`this is not valid JSON: ${cause}`, { line: lineNumber, column: columnNumber });
    }
  }
}

function withInfinities(value: unknown, depth: number): unknown {
  if (value === "Infinity" || value === "-Infinity") return Number(value);
  if (typeof value !== "object" || value === null) return value;
  checkLimit("the depth of nesting", depth, MAX_DEPTH);
  if (Array.isArray(value)) {
    // In place, as a copy of a large array of numbers would double the memory.
    for (let k = 0; k < value.length; k++) {
      if (typeof value[k] !== "number") value[k] = withInfinities(value[k], depth + 1);
    }
    return value;
  }
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, withInfinities(field, depth + 1)]));
}
