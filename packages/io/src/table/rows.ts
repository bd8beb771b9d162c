import Papa from "papaparse";
import type { Delimiter } from "../options.ts";
import { type Line, linesOf } from "../text.ts";

/** One line of a table, cut into trimmed cells without their quotes. */
export interface Row extends Line {
  readonly cells: string[];
}

/** The kinds of line that hold no part of the table. */
export type Skip = "blank line" | "comment";

export const SEPARATORS = { tab: "\t", semicolon: ";", pipe: "|", comma: ",", space: " " } as const;

/** A spreadsheet's #DIV/0!, #N/A or ##### is a broken entry, and `#,` heads a column: neither opens a comment. */
const HASH = /#(?![A-Z¡¿/0]+[!?]|N\/?[ADV]\b|#*[,;])/.source;
const COMMENT_LINE = new RegExp(`^\\s*(?:${HASH}|%|//)`);
/** A % must have a word after it, lest 5 % be read as 5. */
const TRAILING_COMMENT = new RegExp(`\\s(?:${HASH}(?!##)|(?:%|//) ?[A-Za-z])`);
/** A lone no-break space before three digits groups thousands. */
const BLANKS = /[ \t]\s*|\s(?!\d{3}(?!\d))\s*/;

/** The lines after the first `skipLines` that are neither blank nor comments; `onSkip` hears of those. */
export function* contentLines(
  text: string,
  skipLines: number,
  onSkip?: (kind: Skip, line: number) => void,
): Generator<Line> {
  const mayHaveComments = /[#%/]/.test(text);
  for (const each of linesOf(text)) {
    const { line, text: content } = each;
    if (line <= skipLines) continue;
    if (content.trim() === "") onSkip?.("blank line", line);
    else if (!mayHaveComments) yield each;
    else if (COMMENT_LINE.test(content)) onSkip?.("comment", line);
    else {
      const cut = content.search(TRAILING_COMMENT);
      // After an odd number of quotes, the mark is inside a cell.
      const isComment = cut >= 0 && content.slice(0, cut).split('"').length % 2 === 1;
      if (isComment) onSkip?.("comment", line);
      yield isComment ? { line, text: content.slice(0, cut) } : each;
    }
  }
}

/** Cuts a line into cells. */
export function toRow({ line, text }: Line, delimiter: Delimiter): Row {
  const cells = delimiter === "space" ? splitAtBlanks(text.trim()) : splitAt(SEPARATORS[delimiter], text);
  for (let k = 0; k < cells.length; k++) cells[k] = cells[k].trim();
  return { line, text, cells };
}

function splitAtBlanks(text: string): string[] {
  return text.includes('"') ? splitAt(" ", text.replace(/\s+/g, " ")) : text.split(BLANKS);
}

function splitAt(separator: string, text: string): string[] {
  if (!text.includes('"')) return text.split(separator);
  // In `"1", "2"` the space would hide the second opening quote.
  const tight = separator === " " ? text : text.replaceAll(`${separator} "`, `${separator}"`);
  return Papa.parse<string[]>(tight.trimEnd(), { delimiter: separator, newline: "\n" }).data[0] ?? [];
}
