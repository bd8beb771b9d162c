import { checkLimit } from "@hra/core/internal";
import { malformed } from "./faults.ts";

/** The most bytes of text: just under the longest string that JavaScript engines hold. */
export const MAX_TEXT_BYTES = 500_000_000;

/** The most characters in one line, which keeps its list of cells within memory. */
const MAX_LINE_LENGTH = 64_000_000;

/** Binary files that people mistake for readable ones, by their first bytes. */
const FOREIGN: readonly (readonly [signature: string, advice: string])[] = [
  ["\x1f\x8b", "this is gzip data; expand it first, or read it through @hra/io/node"],
  ["PK\x03\x04", "this is a zip archive, such as .xlsx or .npz; save the sheet as CSV, or the array with numpy.save"],
  ["\xd0\xcf\x11\xe0", "this is an Excel workbook; save the sheet as CSV"],
  ["MATLAB 5.0 MAT", "this is a MAT-file; in MATLAB, use save A.txt A -ascii -double"],
  ["MATLAB 7.3 MAT", "this is a MAT-file; in MATLAB, use save A.txt A -ascii -double"],
  ["\x89HDF", "this is an HDF5 file; save the array as .npy or CSV"],
];

/** Whether the bytes begin with these character codes. */
export function hasSignature(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, i) => bytes[i] === character.charCodeAt(0));
}

/** The text of a file in UTF-8, UTF-16 or a legacy code page. Code pages differ in titles, but not in numbers. */
export function decode(bytes: Uint8Array): string {
  const foreign = FOREIGN.find(([signature]) => hasSignature(bytes, signature));
  if (foreign) throw malformed(foreign[1]);
  checkLimit("the number of bytes of text", bytes.length, MAX_TEXT_BYTES, "save the matrix as .npy");
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  if (text.includes("\0")) throw malformed("this is neither a .npy file nor text in UTF-8 or UTF-16");
  return text;
}

/** Without a byte-order mark, UTF-16 shows by the zero half of its first character. */
function encodingOf(bytes: Uint8Array): string {
  if (hasSignature(bytes, "\xff\xfe") || bytes[1] === 0) return "utf-16le";
  if (hasSignature(bytes, "\xfe\xff") || bytes[0] === 0) return "utf-16be";
  return "utf-8";
}

/** The text with "\n" for every line end, and without a byte-order mark, a DOS end mark or a Markdown fence. */
export function tidy(text: string, notes: string[]): string {
  const body = text.slice(text.startsWith("\ufeff") ? 1 : 0, text.endsWith("\x1a") ? -1 : undefined);
  const unix = body.includes("\r") ? body.replace(/\r{1,2}\n|\r/g, "\n") : body;
  const opening = /^(\s*)```\w*/.exec(unix);
  if (!opening || !unix.slice(opening[0].length).trimEnd().endsWith("```")) return unix;
  notes.push("skipped the Markdown fence around the matrix");
  return opening[1] + unix.slice(opening[0].length).trimEnd().slice(0, -3);
}

/** One line of a text, without its end. */
export interface Line {
  /** Counted from 1. */
  readonly line: number;
  readonly text: string;
}

/** The lines of a tidy text, one at a time. */
export function* linesOf(text: string): Generator<Line, undefined> {
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    if (end - start > MAX_LINE_LENGTH) checkLimit(`the length of line ${line}`, end - start, MAX_LINE_LENGTH);
    yield { line, text: text.slice(start, end) };
    start = end + 1;
  }
}
