import { Matrix } from "@hra/core";
import { counted, malformed, type Place, placeOf } from "./faults.ts";
import { isEntry, NumberList, parseNumber, whyNotEntry } from "./numbers.ts";
import type { Context } from "./options.ts";

/** What may stand before the bracket: `A = `, `np.array(`. */
export const LITERAL_OPENING = /(?:\w+ *= *)?(?:(?:np\.|numpy\.)?array\()?\[/y;

const COMMENT = /(?<=^|[\s;,[\]])(?:[%#]|\/\/)(?![A-Z]+[/!?])[^\n]*/g;
const CONTINUATION = /\.\.\.[ \t]*\n/g;
/** `], [` in nested lists, or the line break between the rows that NumPy prints. */
const BETWEEN_LISTS = /\][ \t]*[,;\n]\s*\[/g;

/** Reads `[1 2; 3 4]` as MATLAB and Julia do, and nested lists as Python prints them. Entries may be fractions. */
export function parseLiteral(source: string, context: Context): Matrix {
  // Whatever is dropped leaves blanks, so that offsets still point into the source.
  const blank = (match: string): string => " ".repeat(match.length);
  const text = source.replace(COMMENT, blank).replace(CONTINUATION, blank);
  if (source.search(COMMENT) >= 0) context.notes.push("skipped the comments");

  const first = Math.max(0, text.search(/\S/));
  const opening = new RegExp(LITERAL_OPENING);
  opening.lastIndex = first;
  if (!opening.test(text)) throw malformed("a literal must open with [, as in [1 2; 3 4]", placeOf(source, first));
  const start = opening.lastIndex;
  const end = text.lastIndexOf("]");
  if (end < start) throw malformed("this [ is never closed; end the matrix with ]", placeOf(source, start - 1));
  const tail = text.slice(end + 1).trim();
  if (!/^(?:\)|\.?')? ?;?$/.test(tail)) throw malformed("nothing but ; may follow this ]", placeOf(source, end));

  const rows = parseRows(flatten(text.slice(start, end)), (offset) => placeOf(source, start + offset), context);
  return tail.includes("'") ? rows.transpose() : rows;
}

/** Turns `[1, 2], [3, 4]` into ` 1, 2;   3, 4 `. A line break inside one of the lists does not end its row. */
function flatten(body: string): string {
  if (!body.trimStart().startsWith("[")) return body;
  const last = body.lastIndexOf("]");
  if (last < 0 || !/^[\s,;]*$/.test(body.slice(last + 1))) return body;
  return body
    .slice(0, last)
    .replace("[", " ")
    .replace(BETWEEN_LISTS, (match) => ";".padEnd(match.length))
    .replaceAll("\n", " ");
}

function parseRows(body: string, placeAt: (offset: number) => Place, { finite }: Context): Matrix {
  const entries = new NumberList();
  let [nrows, ncols, rowStart] = [0, 0, 0];
  let followsEntry = false;
  for (const { 0: token, index } of `${body};`.matchAll(/[;,\n]|[^\s;,]+/g)) {
    const length = entries.length - nrows * ncols;
    if (token === ",") {
      if (!followsEntry) throw malformed("an entry is missing before this comma", placeAt(index));
    } else if (token !== ";" && token !== "\n") {
      const value = parseEntry(token);
      if (!isEntry(value, finite)) throw malformed(whyNotEntry(token), placeAt(index));
      if (length === 0) rowStart = index;
      entries.push(value);
    } else if (length > 0) {
      if (nrows > 0 && length !== ncols) {
        const cause = `row ${nrows + 1} has ${counted(length, "entry", "entries")}, but row 1 has ${ncols}`;
        throw malformed(`${cause}; all rows must be equally long`, placeAt(rowStart));
      }
      ncols = length;
      nrows++;
    }
    followsEntry = !",;\n".includes(token);
  }
  return new Matrix(ncols, nrows, entries.view()).transpose();
}

function parseEntry(token: string): number {
  const slash = token.indexOf("/");
  if (slash < 0) return parseNumber(token);
  const numerator = parseNumber(token.slice(0, slash));
  const quotient = numerator / parseNumber(token.slice(slash + 1));
  return Number.isFinite(quotient) && (quotient !== 0 || numerator === 0) ? quotient : Number.NaN;
}
