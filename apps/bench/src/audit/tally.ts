import type { Accuracy } from "@hra/linalg";

/** One answer: its true error, in the measure that it claims. */
export interface Entry extends Accuracy {
  readonly error: number;
}

/** An estimate is sharp if it is within this factor of the true error or of eps. */
const SHARPNESS = 1000;

/** The share of estimates that are sharp. One that promises nothing is sharp if no digit is right. */
export function sharpShare(entries: readonly Entry[]): number {
  const isSharp = ({ error, estimate }: Entry): boolean =>
    Math.min(1, estimate) <= SHARPNESS * Math.max(error, Number.EPSILON);
  return entries.filter(isSharp).length / Math.max(1, entries.length);
}

const percent = (share: number): string => `${Math.floor(100 * share)}%`;

/** The oracle cannot tell a smaller error from none. */
const ORACLE_ERROR = 1e-36;

/** An error to one digit. */
export const roughly = (error = 0): string =>
  error < ORACLE_ERROR ? "0" : error >= 0.95 ? "≥ 1" : error.toExponential(0);

function rowOf(label: string, entries: readonly Entry[]): string {
  const errors = entries.map(({ error }) => error).sort((a, b) => a - b);
  const trusted = entries.filter(({ estimate }) => estimate < 1e-10);
  const cells = [
    label,
    entries.length,
    percent(entries.filter(({ measure }) => measure === "relative").length / entries.length),
    roughly(errors[errors.length >> 1]),
    roughly(errors.at(-1)),
    percent(trusted.length / entries.length),
    percent(sharpShare(entries)),
  ];
  return `| ${cells.join(" | ")} |`;
}

/** The Markdown table of the answers, which are grouped under "call | method". */
export function auditTable(groups: ReadonlyMap<string, readonly Entry[]>): string {
  return [
    "| Call | Method | Answers | Relative | Median error | Worst error | Promise 10 digits | Sharp |",
    "| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: |",
    ...[...groups].sort(([a], [b]) => a.localeCompare(b)).map(([label, entries]) => rowOf(label, entries)),
  ].join("\n");
}
