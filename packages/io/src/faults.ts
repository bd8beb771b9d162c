import { HraError } from "@hra/core";
import { checkLimit, MAX_ENTRIES } from "@hra/core/internal";

/** A place in a text, counted from 1. In a table the column is the cell's number; elsewhere it is the character's. */
export interface Place {
  readonly line: number;
  readonly column?: number;
}

/** The error for input that cannot be read. */
export function malformed(message: string, place?: Place): HraError {
  if (place === undefined) return new HraError("INVALID_INPUT", message);
  const column = place.column === undefined ? "" : `, column ${place.column}`;
  return new HraError("INVALID_INPUT", `line ${place.line}${column}: ${message}`);
}

/** The place of the character at `offset`. */
export function placeOf(text: string, offset: number): Place {
  let line = 1;
  let start = 0;
  for (let end = text.indexOf("\n"); end >= 0 && end < offset; end = text.indexOf("\n", start)) {
    line++;
    start = end + 1;
  }
  return { line, column: offset - start + 1 };
}

/** Why complex input is refused, and what to do instead. */
export const ONLY_REAL =
  "hra takes real matrices only; the real matrix [Re −Im; Im Re] has the same singular values, each twice";

/** Throws `TOO_LARGE` unless a dense matrix of the size that a header claims may exist. */
export function checkDenseSize(nrows: number, ncols: number): void {
  checkLimit(`the size of a dense ${nrows}×${ncols} matrix`, Math.max(nrows, 1) * Math.max(ncols, 1), MAX_ENTRIES);
}

/** "1 line", "2 lines". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}
