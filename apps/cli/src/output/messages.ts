import { closest, distance } from "fastest-levenshtein";
import pico from "picocolors";
import { flagFor } from "../flags.ts";

/** The styles for a stream: none unless it is a terminal that takes colour and `NO_COLOR` is unset. */
export function stylesFor(stream: NodeJS.WriteStream): ReturnType<typeof pico.createColors> {
  return pico.createColors(stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb");
}

/** Text from the user, without control characters that a terminal or an XML parser would act on. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

/** The readers name their options as in `{ header: true }`; on the command line that is `--header`. */
function withFlags(message: string): string {
  return message.replace(/\{ (\w+): "?(\w+)"? \}/g, (_, name: string, value: string) => {
    if (value === "false") return flagFor(`no-${name}`);
    return value === "true" ? flagFor(name) : `${flagFor(name)} ${value}`;
  });
}

/** Says on standard error what was skipped, assumed or written. */
export function printNote(note: string): void {
  process.stderr.write(`${stylesFor(process.stderr).dim(`hra: ${printable(withFlags(note))}`)}\n`);
}

/** Says on standard error why the command failed. */
export function printError(message: string): void {
  process.stderr.write(`${stylesFor(process.stderr).red("hra:")} ${printable(withFlags(message))}\n`);
}

/** The choice that `word` is likely to be a typo of. */
export function suggest(word: string, choices: readonly string[]): string | undefined {
  const typed = word.trim().toLowerCase();
  const best = closest(typed, choices);
  return best !== undefined && distance(typed, best) <= Math.max(2, best.length / 3) ? best : undefined;
}

/** Adds a suggestion to a library's message that a word is none of its choices. */
export function withSuggestion(message: string): string {
  const [, word, list] = /is "([^"]*)"; it must be one of (.*)$/.exec(message) ?? [];
  const best = word && suggest(word, list.replaceAll('"', "").split(", "));
  return best ? `${message}. Did you mean ${best}?` : message;
}
