import type { Matrix } from "@hra/core";
import { invalid, show } from "@hra/core/internal";
import type { Description } from "@hra/structured";
import { type Checked, checkMatrix } from "@hra/structured/internal";
import { checkDenseSize, malformed, placeOf } from "./faults.ts";
import { isEntry, parseNumber, whyNotEntry } from "./numbers.ts";
import type { Context } from "./options.ts";
import { tabulateByRows } from "./tabulate.ts";

/** Where a stored result keeps the array that another call could take. */
const RESULT_FIELDS = ["matrix", "x", "values", "nodes"];

const COMMENTS = /\/\/[^\n]*|\/\*[\s\S]*?(?:\*\/|$)/g;
const EXTREME_NUMBERS = /(?<![\d.])[\d.]+e[-+]?\d{3,}/gi;
const FIELD_NAMES = /(?<!\w)([A-Za-z]\w*)["']?\s*:/g;

/** The matrix in a parsed JSON text: an array of rows, a description, or a stored result. */
export function jsonMatrix(value: unknown, source: string, context: Context): Checked {
  const hasComments = source.includes("/");
  const text = hasComments ? source.replace(COMMENTS, (comment) => comment.replace(/[^\n]/g, " ")) : source;
  if (text !== source) context.notes.push("skipped the comments");
  checkRange(text);
  if (Array.isArray(value)) return { type: "dense", rows: fromRows(value, context) };
  if (typeof value !== "object" || value === null) {
    throw invalid("the JSON value", value, "an array of rows or a description");
  }
  if ("type" in value) {
    checkUniqueFields(text);
    return checkMatrix(value as Description);
  }
  const fields = value as Record<string, unknown>;
  const name = "accuracy" in fields && RESULT_FIELDS.find((each) => Array.isArray(fields[each]));
  if (!name)
    throw malformed('this object has no field "type"; a description is like {"type": "cauchy", "x": …, "y": …}');
  context.notes.push(`took the field "${name}" of a stored result, and skipped the rest`);
  return { type: "dense", rows: fromRows(fields[name] as unknown[], context) };
}

/** JSON parsers round 1e-400 to 0 without a word. */
function checkRange(text: string): void {
  if (!/e[-+]?\d{3}/i.test(text)) return;
  for (const { 0: token, index } of text.matchAll(EXTREME_NUMBERS)) {
    if (Number.isNaN(parseNumber(token))) throw malformed(whyNotEntry(token), placeOf(text, index));
  }
}

/** JSON parsers keep the last of two equal fields without a word. */
function checkUniqueFields(text: string): void {
  const seen = new Set<string>();
  for (const { 1: name, index } of text.matchAll(FIELD_NAMES)) {
    if (seen.has(name)) throw malformed(`the field ${show(name)} is given twice; remove one`, placeOf(text, index));
    seen.add(name);
  }
}

/** A flat list is one row, as it is in MATLAB. */
function fromRows(list: unknown[], { finite }: Context): Matrix {
  const isFlat = list.length > 0 && !Array.isArray(list[0]);
  const rows = isFlat ? [list] : list;
  const ncols = (rows[0] as unknown[] | undefined)?.length ?? 0;
  checkDenseSize(rows.length, ncols);
  for (const [i, row] of rows.entries()) {
    if (!Array.isArray(row)) throw invalid(`row [${i}]`, row, "an array of numbers");
    if (row.length !== ncols) throw invalid(`the length of row [${i}]`, row.length, `that of row [0], ${ncols}`);
  }
  return tabulateByRows(rows.length, ncols, (i, j) => {
    const entry = (rows as unknown[][])[i][j];
    if (typeof entry === "number" && isEntry(entry, finite)) return entry;
    throw invalid(`entry ${isFlat ? "" : `[${i}]`}[${j}]`, entry, "a finite number");
  });
}
