import { isMeantAsNumber } from "../numbers.ts";
import { isNumeric } from "./dialect.ts";
import type { Row } from "./rows.ts";

/** How many cells of a row are numbers, failed numbers (NaN, 1.2.3) and words. */
interface Census {
  readonly numbers: number;
  readonly failures: number;
  readonly words: number;
  readonly filled: number;
}

function censusOf({ cells }: Row): Census {
  const filled = cells.filter((cell) => cell !== "");
  const others = filled.filter((cell) => !isNumeric(cell));
  const failures = others.filter(isMeantAsNumber).length;
  return { numbers: filled.length - others.length, failures, words: others.length - failures, filled: filled.length };
}

/** The row with the most usual count of numbers; of equally usual ones, that with more. */
function typicalOf(censuses: readonly Census[]): Census | undefined {
  const frequency = ({ numbers }: Census): number => censuses.filter((other) => other.numbers === numbers).length;
  const numeric = censuses.filter(({ numbers }) => numbers > 0);
  return numeric.sort((a, b) => frequency(b) - frequency(a) || b.numbers - a.numbers || a.words - b.words)[0];
}

/** A first row of data with one bad cell must not pass for a title, or the matrix would quietly lose it. */
function isHeading({ numbers, failures, words, filled }: Census, typical: Census): boolean {
  if (numbers >= typical.numbers) return words > typical.words && words >= numbers && filled !== typical.filled;
  if (numbers === 0 && filled !== typical.filled) return true;
  const margin = words - typical.words - numbers - failures;
  return numbers + failures === 0 || margin > 0 || (margin === 0 && filled !== typical.filled);
}

/** Whether the cells are exactly the integers from 0, or from 1, in order. */
export function countsUp(cells: readonly string[], starts: readonly number[] = [0, 1]): boolean {
  return cells.length > 0 && starts.some((start) => cells.every((cell, k) => cell === String(start + k)));
}

/** Whether `row` names the columns by numbers and leaves the corner above the index open, as pandas does. */
function isNumberedHeader(row: Row, below: readonly Row[]): boolean {
  if (below.length === 0) return false;
  const hasCorner = row.cells[0] === "";
  if (!hasCorner && row.cells.length !== below[0].cells.length - 1) return false;
  const index = below.map(({ cells }) => cells[0]);
  const isLabelled = index.every((cell) => cell !== "" && !isNumeric(cell) && !isMeantAsNumber(cell));
  if (hasCorner && isLabelled) return true;
  const names = row.cells.slice(hasCorner ? 1 : 0);
  return countsUp(names, hasCorner ? [0, 1] : [0]) && (isLabelled || countsUp(index));
}

/** Whether a heading has a name for each of `count` columns, or for all but an index, as pandas and R write it. */
export function namesColumns({ cells, text }: Row, count: number): boolean {
  const names = cells.filter((cell) => cell !== "").length;
  return names >= count || (names === count - 1 && (cells[0] === "" || /^[\s"]/.test(text)));
}

/** How many rows at the top of the sample are titles and column names. `header` is the caller's word on the matter. */
export function countHeadings(sample: readonly Row[], header: boolean | undefined): number {
  const censuses = sample.map(censusOf);
  const typical = typicalOf(censuses);
  // With no number anywhere, the first row that tries to hold one is where the error belongs.
  const first = censuses.findIndex((census) => (typical ? !isHeading(census, typical) : census.failures > 0));
  if (first < 0) return sample.length;
  if (header === false) {
    const full = censuses.findIndex(({ filled }) => filled === typical?.filled);
    return full < 0 ? first : Math.min(first, full);
  }
  if (isNumberedHeader(sample[first], sample.slice(first + 1))) return first + 1;
  const isNamed = sample.slice(0, first).some((row) => namesColumns(row, typical?.filled ?? 1));
  return header && !isNamed ? first + 1 : first;
}
