import { stylesFor } from "./messages.ts";

/** A table whose cells are made only if they are shown. */
export interface Table {
  readonly title?: string;
  readonly nrows: number;
  readonly ncols: number;
  /** Whether each row starts with its number, from 1. */
  readonly isNumbered?: boolean;
  heading?(j: number): string;
  cell(i: number, j: number): string;
}

/** On a terminal, a table of more rows than this shows only its first and last few. */
const MOST_ROWS = 40;
const KEPT_ROWS = 12;
const GAP = "  ";
const BATCH_LINES = 1000;

/** Writes lines to standard output, and waits until it has taken them. */
export async function printLines(lines: Iterable<string>): Promise<void> {
  const write = (batch: string[]): Promise<unknown> =>
    new Promise((resolve) => process.stdout.write(`${batch.join("\n")}\n`, resolve));
  let batch: string[] = [];
  for (const line of lines) {
    batch.push(line);
    if (batch.length < BATCH_LINES) continue;
    await write(batch);
    batch = [];
  }
  if (batch.length > 0) await write(batch);
}

/** Rows of text in left-aligned columns. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, j) => Math.max(...rows.map((row) => row[j].length)));
  return rows.map((row) => joinCells(row, widths));
}

function joinCells(cells: readonly string[], widths: readonly number[]): string {
  return cells
    .map((cell, j) => cell.padEnd(widths[j]))
    .join(GAP)
    .trimEnd();
}

/** The lines of a table. With `width`, it is abridged to a screenful of lines that long. */
export function* tableLines(table: Table, width?: number): Generator<string> {
  const { bold, dim } = stylesFor(process.stdout);
  const { nrows, ncols } = table;
  const isCut = width !== undefined && nrows > MOST_ROWS;
  const rows = Array.from({ length: isCut ? 2 * KEPT_ROWS : nrows }, (_, k) =>
    isCut && k >= KEPT_ROWS ? nrows - 2 * KEPT_ROWS + k : k,
  );
  const numberWidth = table.isNumbered ? String(nrows).length : 0;
  const columns = columnsThatFit(table, rows, (width ?? Infinity) - numberWidth - GAP.length);
  const widths = columns.map(widthOf);
  const line = (label: string, k: number): string => {
    const cells = joinCells(
      columns.map((column) => column[k]),
      widths,
    );
    return table.isNumbered ? label.padStart(numberWidth) + GAP + cells : cells;
  };

  if (table.title) yield bold(table.title);
  if (table.heading) yield bold(line("", 0));
  for (const [k, i] of rows.entries()) {
    if (isCut && k === KEPT_ROWS) yield dim(`… ${nrows - rows.length} more rows; --all shows them`);
    yield line(String(i + 1), k + 1);
  }
  if (columns.length < ncols) yield dim(`… ${ncols - columns.length} more columns; --all shows them`);
}

function widthOf(column: readonly string[]): number {
  return column.reduce((widest, { length }) => Math.max(widest, length), 0);
}

/** The leading columns, each with its heading first. Named columns are few and all needed, so none is dropped. */
function columnsThatFit(table: Table, rows: readonly number[], width: number): string[][] {
  const columns: string[][] = [];
  for (let j = 0, used = 0; j < table.ncols; j++) {
    const cells = [table.heading?.(j) ?? "", ...rows.map((i) => table.cell(i, j))];
    const hasSigns = cells.some((cell) => cell.startsWith("-"));
    const column = hasSigns ? cells.map((cell) => (cell.startsWith("-") ? cell : ` ${cell}`)) : cells;
    used += widthOf(column) + GAP.length;
    if (j > 0 && used > width && !table.heading) break;
    columns.push(column);
  }
  return columns;
}
