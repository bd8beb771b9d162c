import { checkLimit, MAX_ENTRIES, show } from "@hra/core/internal";
import { counted, malformed } from "../faults.ts";
import { isEntry, isMeantAsNumber, NumberList } from "../numbers.ts";
import type { Context, DecimalMark, Delimiter } from "../options.ts";
import { isDoubtfulGrouping, isNumeric, parseCell, twoFaced } from "./dialect.ts";
import type { Row } from "./rows.ts";

/** A cell that holds no entry. */
export interface Gap {
  readonly line: number;
  readonly column: number;
  readonly cell: string;
}

/** The cells of one column that hold no entry. */
interface Gaps {
  count: number;
  /** Whether any of them was meant as a number. */
  hasFailure: boolean;
  firstEmpty?: Gap;
  firstText?: Gap;
}

/** The body of a table, before it is known which of its columns belong to the matrix. */
export interface Grid {
  readonly nrows: number;
  readonly width: number;
  /** Row by row, with NaN in the gaps. */
  readonly values: Float64Array;
  /** By column, from 0; a column of numbers alone is absent. */
  readonly gaps: ReadonlyMap<number, Gaps>;
}

/** The most columns with gaps that are kept track of. */
const MAX_GAPPED_COLUMNS = 1_000_000;

/** Parses every cell of the body, whose first row is `first`. */
export function parseGrid(
  rows: Iterable<Row>,
  first: Row,
  delimiter: Delimiter,
  mark: DecimalMark,
  context: Context,
): Grid {
  const width = first.cells.length;
  const values = new NumberList();
  const gaps = new Map<number, Gaps>();
  const mayBeCutNumbers = delimiter === "comma" && !context.delimiter && !context.decimal;
  for (const row of rows) {
    const { line, cells } = row;
    fitToWidth(row, first, delimiter);
    checkLimit("the number of cells", values.length + width, MAX_ENTRIES);
    for (let k = 0; k < width; k++) {
      const cell = cells[k];
      const value = parseCell(cell, mark);
      const isGap = !isEntry(value, context.finite);
      values.push(isGap ? Number.NaN : value);
      if (isGap) recordGap(gaps, { line, column: k + 1, cell });
      else if (!context.decimal && isDoubtfulGrouping(cell, mark)) throw twoFaced(cell, { line, column: k + 1 });
      else if (mayBeCutNumbers && k > 0 && cell[0] === "0") checkLeadingZero(row, k);
    }
  }
  return { nrows: values.length / width, width, values: values.view(), gaps };
}

/** Rows may differ in their empty cells at the end, and in nothing else. */
function fitToWidth({ line, cells }: Row, first: Row, delimiter: Delimiter): void {
  const width = first.cells.length;
  while (cells.length > width && cells.at(-1) === "") cells.pop();
  while (cells.length < width && first.cells[cells.length] === "") cells.push("");
  if (cells.length === width) return;
  const cause = `this row has ${counted(cells.length, "cell")}, but line ${first.line} has ${width}`;
  const remedies = [
    "make all rows equally long",
    `use { skipLines: ${first.line} } if line ${first.line} is no part of the matrix`,
    ...(delimiter === "comma" && Math.max(width, cells.length) === 2 ? ['{ decimal: "comma" } if 1,5 means 1.5'] : []),
  ];
  throw malformed(`${cause}; ${remedies.join(", or ")}`, { line, column: Math.min(width, cells.length) + 1 });
}

/** Nobody writes the entry 05, so in 1,05 the comma is likely to be inside a number. */
function checkLeadingZero({ line, text, cells }: Row, k: number): void {
  if (!/^0\d/.test(cells[k]) || !/^[-+\u2212]?\d+$/.test(cells[k - 1]) || text.includes('"')) return;
  const remedy = 'use { decimal: "comma" } for one, or { delimiter: "comma" } for two';
  throw malformed(`${show(`${cells[k - 1]},${cells[k]}`)} may be one number or two; ${remedy}`, { line, column: k });
}

function recordGap(gaps: Map<number, Gaps>, gap: Gap): void {
  const column = gaps.get(gap.column - 1) ?? { count: 0, hasFailure: false };
  gaps.set(gap.column - 1, column);
  checkLimit("the number of columns with words or empty cells", gaps.size, MAX_GAPPED_COLUMNS);
  column.count++;
  if (gap.cell === "") column.firstEmpty ??= gap;
  else {
    column.firstText ??= gap;
    column.hasFailure ||= isMeantAsNumber(gap.cell) || isNumeric(gap.cell);
  }
}
