import { show } from "@hra/core/internal";
import { ONLY_REAL } from "./faults.ts";

const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const ZERO = /^-?0(?:\.0*)?(?:e[-+]\d+)?$/i;
const INFINITY = /^[-+]?(?:inf|infinity|∞)$/i;
const COMPLEX = /^\(?[-+\d.][-+\d.e ]{0,80}[ij]\)?$/i;
const MISSING = /^(?:[-+]?nan|n\/?a|null|none|missing|\?|#.+)$/i;

/** The same spelling in ASCII: full-width forms and typographic minus signs are replaced. */
export function toAscii(token: string): string {
  return token
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[\u2010-\u2013\u2212]/g, "-");
}

/** Fortran writes D for E, and drops the letter before an exponent of three digits. */
function standardSpelling(token: string): string {
  return toAscii(token)
    .replace(/(?<=[\d.])d(?=[-+]?\d)/i, "e")
    .replace(/^([-+]?\d?\.\d+)([-+]\d{3})$/, "$1e$2");
}

/**
 * The double nearest to a trimmed token with a decimal point, or NaN. A number that would round to 0 or Infinity gives
 * NaN too, as it would have no right digit.
 */
export function parseNumber(token: string): number {
  const quick = Number(token);
  // Number() also takes "", and 0x10, 0b1 and 0o7, whose second character is a letter.
  if (quick !== 0 && Number.isFinite(quick) && !(token.charCodeAt(1) > 57)) return quick;
  if (quick === 0 && ZERO.test(token)) return quick;
  const spelling = Number.isNaN(quick) ? standardSpelling(token) : token;
  if (INFINITY.test(spelling)) return spelling.startsWith("-") ? -Infinity : Infinity;
  if (!DECIMAL.test(spelling)) return Number.NaN;
  const value = Number(spelling);
  const isLost = value === 0 ? /^[^e]*[1-9]/i.test(spelling) : !Number.isFinite(value);
  return isLost ? Number.NaN : value;
}

/** Whether a parsed value may stand in a matrix. */
export function isEntry(value: number, finite: boolean | undefined): boolean {
  return finite ? Number.isFinite(value) : !Number.isNaN(value);
}

/** Whether a token that is no number was still meant as one, as NaN, 5% and 1.2.3 are and a name is not. */
export function isMeantAsNumber(token: string): boolean {
  return MISSING.test(token) || /^[($€£]?[-+]?[.,]?\d/.test(toAscii(token));
}

/** Why a token is not an entry. */
export function whyNotEntry(token: string): string {
  const spelling = standardSpelling(token);
  if (INFINITY.test(spelling)) return `${show(token)} is infinite; every entry must be a finite number`;
  if (DECIMAL.test(spelling)) return `${show(token)} is outside the range of doubles; scale the matrix`;
  if (MISSING.test(spelling)) return `${show(token)} marks a missing value; every entry must be a number`;
  if (COMPLEX.test(spelling)) return `${show(token)} is complex, and ${ONLY_REAL}`;
  return `${show(token)} is not a number such as -1250.5 or 2e-3`;
}

/** The shortest text that reads back as the same double. Negative zero has a point, or Python would drop its sign. */
export function formatNumber(value: number): string {
  return Object.is(value, -0) ? "-0.0" : String(value);
}

/** A list of doubles whose length is not known beforehand. */
export class NumberList {
  #data = new Float64Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.#data.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.#data);
      this.#data = larger;
    }
    this.#data[this.length++] = value;
  }

  /** The numbers so far, not copied. */
  view(): Float64Array {
    return this.#data.subarray(0, this.length);
  }
}
