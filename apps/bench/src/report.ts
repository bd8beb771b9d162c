import { readFileSync, writeFileSync } from "node:fs";
import type { Row } from "./suite.ts";

export const TABLE_HEAD =
  "| Problem | hra, ms | Peer | Peer, ms | Speed | Bar | Note |\n| --- | ---: | --- | ---: | ---: | ---: | --- |";

const figure = (x: number | undefined): string => (x === undefined ? "" : String(Number(x.toPrecision(3))));

/** A row as a line of a Markdown table. */
export function formatRow({ problem, ours, peer, theirs, speed, bar, note }: Row): string {
  const ratio = speed ?? (theirs ?? Number.NaN) / (ours ?? Number.NaN);
  const verdict = bar === undefined ? "" : `${figure(bar)}×${ratio >= bar ? "" : ", **missed**"}`;
  const cells = [
    problem,
    figure(ours),
    peer,
    figure(theirs),
    Number.isNaN(ratio) ? "" : `${figure(ratio)}×`,
    verdict,
    note ?? "",
  ];
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
}

/** Replaces what stands between the page's two marks for `name`. Returns false if the page has no such marks. */
export function rewriteSection(page: string, name: string, text: string): boolean {
  const section = new RegExp(`(<!-- bench:${name} -->\n)[^]*?(<!-- /bench:${name} -->)`);
  const before = readFileSync(page, "utf8");
  if (!section.test(before)) return false;
  writeFileSync(
    page,
    before.replace(section, (_, open: string, close: string) => `${open}\n${text}\n\n${close}`),
  );
  return true;
}
