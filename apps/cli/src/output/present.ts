import { checkInteger, invalid } from "@hra/core/internal";
import { writeJson } from "@hra/io";
import { outputFormatOf, stageFile, writeFiles } from "@hra/io/node";
import type { Flags } from "../flags.ts";
import { numberFlag } from "../input/values.ts";
import type { Answer } from "./answer.ts";
import { type OutputFile, resultFiles } from "./files.ts";
import { printNote } from "./messages.ts";
import { reportLines, summaryLines } from "./report.ts";
import { printLines } from "./table.ts";

/** Throws for output flags that could not be honoured, so that no long computation is lost to a mistyped path. */
export function checkOutputFlags(flags: Flags): void {
  const { out, plot, digits } = flags;
  if (digits !== undefined) checkInteger("--digits", numberFlag(flags, "digits"), 1);
  if (out !== undefined) outputFormatOf(out);
  if (plot !== undefined && !/\.svg$/i.test(plot)) throw invalid("--plot", plot, "a file name that ends in .svg");
  for (const path of [out, plot]) if (path !== undefined) stageFile(path).discard();
}

/** Writes the files that the flags ask for, calls `onSaved`, and prints the answer. */
export async function present(answer: Answer, flags: Flags, onSaved?: () => void): Promise<void> {
  const files = flags.out === undefined ? [] : resultFiles(answer.result, flags.out);
  if (flags.plot !== undefined) {
    const { plot } = await import("../plot/plot.ts");
    files.push({ path: flags.plot, content: plot(answer), holds: "the plot" });
  }
  save(files);
  onSaved?.();

  if (flags.json) return printJson(answer.result);
  if (flags.out !== undefined) return printLines(summaryLines(answer));
  const { isTTY, columns } = process.stdout;
  const width = isTTY && !flags.all ? columns || 80 : undefined;
  return printLines(reportLines(answer, { maxDigits: numberFlag(flags, "digits") ?? Infinity, width }));
}

/** Prints a value as one line of JSON. */
export function printJson(value: unknown): void {
  process.stdout.write(writeJson(value));
}

function save(files: readonly OutputFile[]): void {
  if (files.length === 0) return;
  // A listener runs only after the synchronous write, so Ctrl-C cannot strand a temporary file.
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.once(signal, () => process.kill(process.pid, signal));
  writeFiles(Object.fromEntries(files.map(({ path, content }) => [path, content])));
  for (const { path, holds } of files) printNote(`wrote ${path}: ${holds}`);
}
