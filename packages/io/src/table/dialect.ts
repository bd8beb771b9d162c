import { show } from "@hra/core/internal";
import { malformed, type Place } from "../faults.ts";
import { parseNumber, toAscii } from "../numbers.ts";
import type { DecimalMark, Delimiter } from "../options.ts";
import type { Line } from "../text.ts";
import { type Row, SEPARATORS, toRow } from "./rows.ts";

/** A whole part in groups of three, as in 1,250.5, 1.250,5, 1'250.5, or with a no-break space between them. */
const GROUPED = {
  point: /^[-+]?[1-9]\d{0,2}(?:[,'’\u00a0\u2009\u202f]\d{3}){1,100}(?=$|\.)/,
  comma: /^[-+]?[1-9]\d{0,2}(?:[.'’\u00a0\u2009\u202f]\d{3}){1,100}(?=$|,)/,
};

/** 1.234 and 1,234 are numbers under both marks, a thousand times apart. */
const TWO_FACED = /^[-+\u2212]?[1-9]\d{0,2}[.,]\d{3}$/;

/** How many characters of each sampled line are enough to tell the delimiter. */
const SAMPLE_LENGTH = 2000;

/** The value of a cell under a decimal mark, or NaN. */
export function parseCell(cell: string, mark: DecimalMark): number {
  if (mark === "point") {
    const value = parseNumber(cell);
    if (!Number.isNaN(value)) return value;
  } else if (!cell.includes(".") && !cell.endsWith(",")) {
    const value = parseNumber(cell.replace(",", "."));
    if (!Number.isNaN(value)) return value;
  }
  const ascii = toAscii(cell);
  const whole = GROUPED[mark].exec(ascii)?.[0];
  if (whole === undefined) return Number.NaN;
  return parseNumber(whole.replace(/[^-\d]/g, "") + ascii.slice(whole.length).replace(",", "."));
}

/** Whether a cell is a number under either decimal mark. */
export function isNumeric(cell: string): boolean {
  return !Number.isNaN(parseCell(cell, "point")) || !Number.isNaN(parseCell(cell, "comma"));
}

/** The delimiter that makes numbers of the largest share of each line. A tie goes to the first of `SEPARATORS`. */
export function findDelimiter(sample: readonly Line[], decimal: DecimalMark | undefined): Delimiter {
  const score = (delimiter: Delimiter, { line, text: whole }: Line): number => {
    const text = whole.slice(0, SAMPLE_LENGTH);
    if (delimiter === "comma" && decimal === "comma" && !text.includes('"')) return 0;
    const { cells } = toRow({ line, text }, delimiter);
    // One column counts as CSV, so that 1,2 above 3 is a short row unless the caller says that it is 1.2.
    if (cells.length < 2 && delimiter !== (decimal === "comma" ? "space" : "comma")) return 0;
    return (
      cells
        .filter(isNumeric)
        .join("")
        .replace(/[-+.,\s]/g, "").length / text.length
    );
  };
  const candidates = Object.keys(SEPARATORS) as Delimiter[];
  const scores = candidates.map((delimiter) => sample.reduce((sum, line) => sum + score(delimiter, line), 0));
  return candidates[scores.indexOf(Math.max(...scores))];
}

/** The mark that the first telling cell uses. Throws where the cells that have a mark all read both ways. */
export function findDecimalMark(rows: Iterable<Row>, delimiter: Delimiter): DecimalMark {
  const usual = delimiter === "semicolon" ? "," : ".";
  let doubt: Error | undefined;
  let sawComma = false;
  for (const { line, cells } of rows) {
    for (const [k, cell] of cells.entries()) {
      if (!/[.,]/.test(cell) || !isNumeric(cell)) continue;
      if (!TWO_FACED.test(cell)) return Number.isNaN(parseCell(cell, "point")) ? "comma" : "point";
      if (!cell.includes(usual)) doubt ??= twoFaced(cell, { line, column: k + 1 });
      sawComma ||= cell.includes(",");
    }
  }
  if (doubt) throw doubt;
  return sawComma ? "comma" : "point";
}

/** Whether a cell would lose its only mark as a separator of thousands, though a hand may have mixed the two marks. */
export function isDoubtfulGrouping(cell: string, mark: DecimalMark): boolean {
  return cell[cell.length - 4] === (mark === "point" ? "," : ".") && TWO_FACED.test(cell);
}

/** The error for a cell such as 1,234. */
export function twoFaced(cell: string, place: Place): Error {
  const readings = (["point", "comma"] as const).map((mark) => `{ decimal: "${mark}" } for ${parseCell(cell, mark)}`);
  return malformed(`${show(cell)} can be read in two ways; use ${readings.join(", or ")}`, place);
}
