import type { Matrix } from "@hra/core";
import { show } from "@hra/core/internal";
import { counted, malformed } from "../faults.ts";
import type { Context, Delimiter } from "../options.ts";
import type { Line } from "../text.ts";
import { matrixOf } from "./columns.ts";
import { findDecimalMark, findDelimiter, isNumeric } from "./dialect.ts";
import { parseGrid } from "./grid.ts";
import { countHeadings, countsUp, namesColumns } from "./heading.ts";
import { contentLines, type Row, SEPARATORS, type Skip, toRow } from "./rows.ts";

/** The delimiter and the headings are told from this many lines, or from as many as have this many characters. */
const SAMPLE = { lines: 100, characters: 200_000 };

/** The most line numbers that one note lists. */
const LISTED_LINES = 5;

/** Reads CSV, TSV or columns between spaces, as spreadsheets, pandas, R, MATLAB and Fortran write them. */
export function parseTable(text: string, context: Context): Matrix {
  const { notes } = context;
  checkOctaveType(text);
  const declared = declaredDelimiter(text);
  const skipLines = Math.max(context.skipLines ?? 0, declared ? 1 : 0);
  if (skipLines > 0) notes.push(`skipped the first ${skipLines === 1 ? "line" : `${skipLines} lines`}`);

  const lines = sampleOf(contentLines(text, skipLines));
  const delimiter = context.delimiter ?? declared ?? findDelimiter(lines, context.decimal);
  const sample = lines.map((line) => toRow(line, delimiter)).filter((row) => !isEmpty(row));
  const headings = sample.splice(0, countHeadings(sample, context.header));
  const [first, second] = sample;
  if (first === undefined) throw noNumbers(headings);
  for (const heading of headings) skipHeading(heading, notes);

  const skipped = new SkippedLines();
  function* body(record?: SkippedLines): Generator<Row> {
    for (const line of contentLines(text, skipLines, record?.add)) {
      const row = toRow(line, delimiter);
      if (isEmpty(row) && (context.empty !== "zero" || row.line < first.line)) record?.add("blank line", row.line);
      else if (row.line >= first.line) yield row;
    }
  }
  const mayHaveCommas = delimiter === "semicolon" || text.includes(delimiter === "comma" ? '"' : ",");
  const mark = context.decimal ?? (mayHaveCommas ? findDecimalMark(body(), delimiter) : "point");
  const grid = parseGrid(body(skipped), first, delimiter, mark, {
    ...context,
    delimiter: context.delimiter ?? declared,
  });
  notes.push(...skipped.notes());

  const count = first.cells.filter(Boolean).length;
  const header = headings.findLast(({ cells }) => cells.filter(Boolean).length >= count - 1);
  const matrix = matrixOf(grid, { header, first }, context);
  const isNamed = header !== undefined && namesColumns(header, count);
  if (context.header === undefined && !isNamed && second) doubtFirstRow(first, second, matrix, context);
  return matrix;
}

function isEmpty({ cells }: Row): boolean {
  return cells.every((cell) => cell === "");
}

function sampleOf(lines: Iterable<Line>): Line[] {
  const sample: Line[] = [];
  let characters = 0;
  for (const line of lines) {
    sample.push(line);
    characters += line.text.length;
    if (sample.length === SAMPLE.lines || (characters > SAMPLE.characters && sample.length > 4)) break;
  }
  return sample;
}

/** Excel's first line `sep=;`. */
function declaredDelimiter(text: string): Delimiter | undefined {
  const separator = /^"?sep=(.)"?\n/i.exec(text)?.[1];
  return (Object.keys(SEPARATORS) as Delimiter[]).find((name) => SEPARATORS[name] === separator);
}

/** Octave's text format says in a comment that its numbers are not the rows of a matrix. */
function checkOctaveType(text: string): void {
  const type = /^# type: ((?:sparse|diagonal|permutation|double_range|range).*)$/m.exec(text.slice(0, 1000))?.[1];
  if (type) throw malformed(`this is an Octave ${show(type)}; save full(A) instead`);
}

/** MATLAB and Octave display a matrix below a common factor, which must not pass for a title. */
function skipHeading({ line, text }: Row, notes: string[]): void {
  if (/^(?:[-+.\de]+ +\*$|common scale factor)/i.test(text.trim())) {
    throw malformed("this is a factor of all the entries below it; save the matrix, rather than its display", { line });
  }
  notes.push(`skipped the heading in line ${line}: ${show(text)}`);
}

function noNumbers(headings: readonly Row[]): Error {
  if (headings.length === 0) return malformed("there are no numbers in it: it is empty, or holds only comments");
  const cause = `there are no numbers in ${show(headings[0].text)}`;
  if (headings.length < 5) return malformed(`${cause} or below it`, headings[0]);
  return malformed(`${cause} or the lines after it; if the matrix is further down, use { skipLines: N }`, headings[0]);
}

/** pandas names columns 0, 1, 2, …, and people name them by years; either could be a row of the matrix as well. */
function doubtFirstRow(first: Row, second: Row, { nrows, ncols }: Matrix, { notes }: Context): void {
  const isLabelled = ncols > 1 && !isNumeric(first.cells[0]);
  const names = first.cells.slice(isLabelled ? 1 : 0);
  const hasFloatsBelow = second.cells.slice(isLabelled ? 1 : 0).every((cell) => /[.,e]/.test(cell));
  const note = `kept line ${first.line}, although it may number the columns; use { header: true } to skip it`;
  if (!countsUp(names, [isLabelled ? Number(names[0]) : 0])) {
    if (ncols > 1 && nrows === ncols + 1 && hasFloatsBelow && countsUp(names, [1])) notes.push(note);
  } else if (ncols > 1 && nrows !== ncols && (hasFloatsBelow || (nrows === ncols + 1 && !/\s/.test(first.text)))) {
    const remedy = "use { header: true } to skip it, or { header: false } to keep it";
    throw malformed(`this row may hold entries, or the numbers of the columns; ${remedy}`, { ...first, column: 1 });
  } else if (hasFloatsBelow || (ncols > 1 && nrows !== ncols)) notes.push(note);
}

/** Counts the skipped lines of each kind, and remembers the first few. */
class SkippedLines {
  readonly #kinds = new Map<Skip, { count: number; lines: number[] }>();

  readonly add = (kind: Skip, line: number): void => {
    const tally = this.#kinds.get(kind) ?? { count: 0, lines: [] };
    this.#kinds.set(kind, tally);
    if (tally.count++ < LISTED_LINES) tally.lines.push(line);
  };

  notes(): string[] {
    return [...this.#kinds].map(([kind, { count, lines }]) => {
      const list = `${count === 1 ? "line" : "lines"} ${lines.join(", ")}${count > LISTED_LINES ? ", …" : ""}`;
      return `skipped ${counted(count, kind)} (${list})`;
    });
  }
}
