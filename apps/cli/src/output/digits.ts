// Numbers in scientific notation, with no more digits than are right: the last one shown is off by at most one.
import { type Accuracy, ddToString } from "@hra/core";
import { EPSILON, isNormal } from "@hra/core/internal";

/** A computed number. */
export interface Computed {
  /** Rounded to a double; outside the normal range it keeps only its sign. */
  readonly value: number;
  /** The natural logarithm of its size, where the result has one. */
  readonly log?: number;
  /** The second word of a double-double. */
  readonly low?: number;
}

/** The most digits that one double and that two of them can vouch for. */
const MOST_DIGITS = { double: 15, high: 31 };

/** How many digits show the size of a number of which nothing is promised. */
const ROUGH_DIGITS = 3;

// ln 10 in two parts; the first has 24 bits, so that its product with an exponent is exact.
const LN10_HIGH = 2.3025851249694824;
const LN10_LOW = -3.197543673785701e-8;

/** How many digits are right where the relative error is at most `error`. */
export function rightDigits(error: number, isHigh = false): number {
  // Half a unit of the last digit is for the error, and half for rounding to it.
  return Math.max(0, Math.min(isHigh ? MOST_DIGITS.high : MOST_DIGITS.double, Math.floor(-Math.log10(2 * error))));
}

/** Whether only the logarithm holds the digits of this number. */
export function isOutOfRange({ value, log }: Computed): boolean {
  return log !== undefined && Number.isFinite(log) && !isNormal(value);
}

/** The natural logarithm of the size of a number. */
export function logSize(number: Computed): number {
  return isOutOfRange(number) ? (number.log as number) : Math.log(Math.abs(number.value));
}

/** Whether a number is below 0, also where it has underflowed to −0. */
export function isNegative(number: Computed): boolean {
  return number.value < 0 || (Object.is(number.value, -0) && isOutOfRange(number));
}

/** exp(log) in scientific notation, for any finite `log`. */
function fromLog(log: number, digits: number): string {
  const exponent = Math.floor(log / Math.LN10);
  const [mantissa, carry] = Math.exp(log - exponent * LN10_HIGH - exponent * LN10_LOW)
    .toExponential(digits - 1)
    .split("e");
  const total = exponent + Number(carry);
  return `${mantissa}e${total < 0 ? "" : "+"}${total}`;
}

/** A number with exactly this many significant digits. */
export function scientific(number: Computed, digits: number): string {
  const { value, low } = number;
  if (isOutOfRange(number)) return (isNegative(number) ? "-" : "") + fromLog(logSize(number), digits);
  if (value === 0 || !Number.isFinite(value)) return String(value);
  return low === undefined ? value.toExponential(digits - 1) : ddToString({ high: value, low }, digits);
}

/** A bound with one digit, rounded up. */
function roundedUp(log: number): string {
  const exponent = Math.floor(log / Math.LN10);
  return fromLog(Math.log(Math.ceil(Math.exp(log - exponent * Math.LN10))) + exponent * Math.LN10, 1);
}

/**
 * A number with the digits that `accuracy` vouches for, and at most `maxDigits`. `logScale` is the logarithm of the
 * size that the error is measured against.
 *
 * One that is lost in its error is written `0 ± bound`. Where nothing is promised, its size is shown with a `?`.
 */
export function trusted(number: Computed, { estimate }: Accuracy, logScale: number, maxDigits = Infinity): string {
  if (!(estimate < 0.5)) return `${scientific(number, Math.min(ROUGH_DIGITS, maxDigits))} ?`;
  if (logScale === -Infinity || (!Number.isFinite(number.value) && !isOutOfRange(number))) return scientific(number, 1);
  const log = logSize(number);
  // The estimate is relative to the true scale, which may be below the computed one.
  const logError = Math.log(estimate / (1 - estimate)) + logScale;
  if (log === -Infinity && logError === -Infinity) return "0";
  // A logarithm rounded to a double has lost as many digits of the number as it has before its point.
  const storage = isOutOfRange(number) ? EPSILON * (Math.abs(log) + 2) : 0;
  const digits = Math.min(maxDigits, rightDigits(Math.exp(logError - log) + storage, number.low !== undefined));
  if (digits > 0) return scientific(number, digits);
  if (logScale === log) return `${scientific(number, Math.min(ROUGH_DIGITS, maxDigits))} ?`;
  const larger = Math.max(log, logError);
  return `0 ± ${roundedUp(larger + Math.log1p(Math.exp(Math.min(log, logError) - larger)))}`;
}
