import type { Matrix } from "@hra/core";
import { show } from "@hra/core/internal";
import { malformed } from "../faults.ts";
import { whyNotEntry } from "../numbers.ts";
import type { Context } from "../options.ts";
import { tabulateByRows } from "../tabulate.ts";
import { isNumeric, parseCell } from "./dialect.ts";
import type { Gap, Grid } from "./grid.ts";
import type { Row } from "./rows.ts";

/** What pandas, R and spreadsheets call a column of row numbers. */
const INDEX_NAME = /^(?:#|id|idx|index|no\.?|nr\.?|row|rownames?|row\.names|unnamed: 0|\.\.\.1)$/i;

/** The rows around the top of a table's body. */
interface Top {
  /** The last row above the body that could name its columns. */
  readonly header?: Row;
  readonly first: Row;
}

/** The matrix in a grid: its columns without the index, and without labels or empty columns at either edge. */
export function matrixOf(grid: Grid, top: Top, context: Context): Matrix {
  const { nrows, width, values } = grid;
  const hasIndex = context.index ?? isIndexed(grid, top);
  if (hasIndex) context.notes.push("skipped column 1, the index");
  let [start, end] = [hasIndex ? 1 : 0, width];
  while (start < end - 1 && skipsEdge(grid, end - 1, top, context)) end--;
  while (start < end - 1 && context.index !== false && skipsEdge(grid, start, top, context)) start++;
  if (start === end) throw malformed("there is no column beside the index; use { index: false }", top.first);
  checkGaps(grid, start, end, top, context);
  if (context.index === undefined && start === 0) doubtFirstColumn(grid, end, top.first, context);
  return tabulateByRows(nrows, end - start, (i, j) => {
    const value = values[i * width + start + j];
    return Number.isNaN(value) ? 0 : value;
  });
}

/** Whether the first column runs 0, 1, 2, … or 1, 2, 3, …. */
function numbersRows({ nrows, width, values }: Grid): boolean {
  for (let i = 1; i < nrows; i++) if (values[i * width] !== values[0] + i) return false;
  return values[0] === 0 || values[0] === 1;
}

function isIndexed(grid: Grid, { header, first }: Top): boolean {
  if (header === undefined || grid.width < 2) return false;
  const { cells, text } = header;
  // pandas and R's write.csv leave the corner empty, and R's write.table leaves it out.
  const isCornerEmpty = cells[0] === "" && cells[1] !== "" && first.cells[0] !== "";
  const isCornerAbsent = cells.length === grid.width - 1 && first.cells.at(-1) !== "";
  if (isCornerEmpty) {
    if (numbersRows(grid) || grid.gaps.get(0)?.count === grid.nrows) return true;
    throw indexDoubt("the first column has no name", first);
  }
  if (!isCornerAbsent) return INDEX_NAME.test(cells[0]) && numbersRows(grid);
  if (first.text.startsWith('"') && !first.text.endsWith('"')) return true;
  if (!numbersRows(grid)) return false;
  if (/^[\s"]|^V1\b|^0\b/.test(text)) return true;
  if (grid.nrows === grid.width) return false;
  throw indexDoubt(`the first column counts the rows, and line ${header.line} may name only the others`, first);
}

function indexDoubt(cause: string, { line }: Row): Error {
  return malformed(`${cause}; use { index: true } to skip it, or { index: false } to keep it`, { line, column: 1 });
}

/** Row numbers without a header look like data. They are refused where the rest would be square, and noted elsewhere. */
function doubtFirstColumn(grid: Grid, ncols: number, first: Row, { notes }: Context): void {
  const { nrows, values } = grid;
  if (ncols < 2 || nrows === ncols || nrows < 2 + values[0] || !/^[01]$/.test(first.cells[0])) return;
  if (!numbersRows(grid)) return;
  if (ncols === nrows + 1 && nrows > 2) {
    throw indexDoubt("the first column counts the rows, and the matrix is square without it", first);
  }
  notes.push("kept column 1, although it counts the rows; use { index: true } to skip it");
}

/** Whether column k holds only labels, or nothing at all; if so, it is noted as skipped. */
function skipsEdge(grid: Grid, k: number, { header }: Top, { notes }: Context): boolean {
  const gaps = grid.gaps.get(k);
  if (gaps === undefined || gaps.count < grid.nrows || gaps.hasFailure) return false;
  if (gaps.firstText === undefined) {
    if (header?.cells.length === grid.width && header.cells[k] !== "") return false;
    notes.push(`skipped column ${k + 1}, which is empty`);
  } else {
    if (grid.nrows === 1 && header === undefined) return false;
    notes.push(`skipped column ${k + 1}, which holds text such as ${show(gaps.firstText.cell)}`);
  }
  return true;
}

/** Throws at the first gap among the matrix's own columns. */
function checkGaps(grid: Grid, start: number, end: number, top: Top, { empty, notes }: Context): void {
  const inside = [...grid.gaps].filter(([k]) => k >= start && k < end).map(([, gaps]) => gaps);
  const [fault] = inside
    .flatMap(({ firstText, firstEmpty }) => [firstText, empty === "zero" ? undefined : firstEmpty])
    .filter((gap) => gap !== undefined)
    .sort((a, b) => a.line - b.line || a.column - b.column);
  if (fault) throw malformed(explain(fault, grid, top), fault);
  const zeros = inside.reduce((sum, { count }) => sum + count, 0);
  if (zeros > 0) notes.push(`took ${zeros} empty ${zeros === 1 ? "cell" : "cells"} as 0`);
}

function explain({ line, column, cell }: Gap, { gaps, nrows }: Grid, { header, first }: Top): string {
  const remedies = [
    ...(line === first.line && !header && nrows > 1 ? ["{ header: true } if this row names the columns"] : []),
    ...(column === 1 && gaps.get(0)?.count === nrows ? ["{ index: true } if this column names the rows"] : []),
  ];
  if (cell === "") return `the cell is empty; use ${['{ empty: "zero" } if it means 0', ...remedies].join(", or ")}`;
  if (/[.,]/.test(cell) && isNumeric(cell)) {
    const own = Number.isNaN(parseCell(cell, "point")) ? "comma" : "point";
    return `${show(cell)} has a decimal ${own}, which does not fit the rest; mend it, or use { decimal: "${own}" }`;
  }
  return whyNotEntry(cell) + (remedies.length > 0 ? `; use ${remedies.join(", or ")}` : "");
}
