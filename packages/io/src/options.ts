import type { Matrix } from "@hra/core";
import { checkChoice, checkFlag, checkInteger, checkOptions } from "@hra/core/internal";
import type { Description } from "@hra/structured";

/** The formats that can be read. A `"table"` is CSV, TSV or columns between spaces; a `"literal"` is `[1 2; 3 4]`. */
export type InputFormat = "table" | "matrix-market" | "npy" | "json" | "literal";

/** What stands between the cells of a table. `"space"` is any run of spaces and tabs. */
export type Delimiter = "comma" | "semicolon" | "tab" | "pipe" | "space";

/** The decimal mark of a table. The other of the two may group thousands. */
export type DecimalMark = "point" | "comma";

/** What a reader otherwise works out for itself. Where it cannot, its error names the option to set. */
export interface ReadOptions {
  /** The format; by default the content tells. */
  readonly format?: InputFormat;
  /** Refuses an infinite entry, saying where it stands. NaN is always refused. */
  readonly finite?: boolean;
  /** For a table: what stands between the cells. */
  readonly delimiter?: Delimiter;
  /** For a table: the decimal mark. */
  readonly decimal?: DecimalMark;
  /** For a table: whether a row of column names comes before the numbers, even if the names are numbers too. */
  readonly header?: boolean;
  /** For a table: whether the first column numbers or names the rows. */
  readonly index?: boolean;
  /** For a table: how many lines to drop from the top before anything else. */
  readonly skipLines?: number;
  /** For a table: what an empty cell is; an `"error"` by default. */
  readonly empty?: "error" | "zero";
}

/** A matrix that was read. */
export interface MatrixReading {
  /** A description that every call of `@hra/linalg` takes. Plain entries come as `{ type: "dense", rows }`. */
  readonly matrix: Description<Float64Array, Matrix>;
  /** The format that it was read as. */
  readonly format: InputFormat;
  /** What was skipped or assumed, one sentence each, for showing to whoever supplied the input. */
  readonly notes: string[];
}

/** A vector that was read. */
export interface VectorReading extends Omit<MatrixReading, "matrix"> {
  /** The entries of the one row or column. */
  readonly vector: Float64Array;
}

/** What every parser is handed: the options, and the list to which it adds its notes. */
export interface Context extends ReadOptions {
  readonly notes: string[];
}

const CHOICES = {
  format: ["table", "matrix-market", "npy", "json", "literal"],
  delimiter: ["comma", "semicolon", "tab", "pipe", "space"],
  decimal: ["point", "comma"],
  empty: ["error", "zero"],
} as const;

const FLAGS = ["finite", "header", "index"] as const;

/** Throws `INVALID_INPUT` for an unknown option or value. */
export function checkReadOptions(options: ReadOptions): void {
  checkOptions(options, [...Object.keys(CHOICES), ...FLAGS, "skipLines"]);
  for (const name of Object.keys(CHOICES) as (keyof typeof CHOICES)[]) {
    if (options[name] !== undefined) checkChoice<string>(name, options[name], CHOICES[name]);
  }
  for (const name of FLAGS) checkFlag(name, options[name]);
  if (options.skipLines !== undefined) checkInteger("skipLines", options.skipLines, 0);
}
