import type { Accuracy } from "@hra/linalg";
import type { Answer, Problem, Value } from "./messages.ts";

const MOST_DIGITS = 15;
/** The digits shown of a value that nobody vouches for. */
const ROUGH_DIGITS = 3;
/** A logarithm in the thousands holds no more. */
const LOGARITHM_DIGITS = 11;

const digitsOf = (error: number): number => Math.max(0, Math.min(MOST_DIGITS, Math.floor(-Math.log10(2 * error)) || 0));

/** The digits of value i that its answer vouches for. */
function rightDigits({ values, report }: Answer, i: number): number {
  if (!report) return 0;
  const { measure, estimate } = report.accuracy;
  return digitsOf(measure === "relative" ? estimate : estimate * 10 ** (values[0].log10 - values[i].log10));
}

function scientific({ real, imag, log10 }: Value, digits: number): string {
  if (imag !== 0)
    return `${real.toExponential(digits - 1)} ${imag < 0 ? "−" : "+"} ${Math.abs(imag).toExponential(digits - 1)}i`;
  if (log10 === -Infinity) return "0";
  if (!(Math.abs(log10) > 307 && Number.isFinite(log10))) return real.toExponential(digits - 1);
  const decade = Math.floor(log10);
  const [mantissa, carry] = (10 ** (log10 - decade)).toExponential(Math.min(digits, LOGARITHM_DIGITS) - 1).split("e");
  return `${real + 1 / real < 0 ? "-" : ""}${mantissa}e${decade + Number(carry)}`;
}

/** Value i, with only the digits that are right; the conventional solver, which does not say, gets all of them. */
export function valueText(answer: Answer, i: number): string {
  if (!answer.report) return scientific(answer.values[i], MOST_DIGITS);
  const digits = rightDigits(answer, i);
  return digits > 0
    ? scientific(answer.values[i], digits)
    : `${scientific(answer.values[i], ROUGH_DIGITS)} (no digit is sure)`;
}

function promiseOf({ measure, estimate }: Accuracy): string {
  const digits = digitsOf(estimate);
  if (digits === 0) return "Trust no digit.";
  return `Trust ${digits} digits of ${measure === "relative" ? "every value" : "the largest value, and fewer of smaller ones"}.`;
}

/** How a solver fared, in a sentence or two. */
export function verdictOf({ milliseconds, report }: Answer): string {
  const time = `${milliseconds < 10 ? milliseconds.toFixed(1) : Math.round(milliseconds)} ms`;
  if (!report) return `${time}, on the entries rounded to doubles. It does not say which digits are right.`;
  return [`method ${report.method}, ${time}.`, promiseOf(report.accuracy), ...report.notes].join(" ");
}

/** A program that solves the problem. */
export function programOf({ call, family, order, text }: Problem): string {
  const imports = family
    ? [`import { ${call}, gallery } from "@hra/linalg";`]
    : ['import { readMatrix } from "@hra/io";', `import { ${call} } from "@hra/linalg";`];
  const matrix = family ? `gallery("${family}", ${order})` : `readMatrix(${JSON.stringify(text)}).matrix`;
  return [...imports, "", `const A = ${matrix};`, `const { values, method, accuracy } = ${call}(A);`].join("\n");
}
