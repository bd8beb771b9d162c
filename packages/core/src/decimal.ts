import { checkFinite, checkInteger, invalid } from "./checks.ts";
import { type DoubleDouble, dd } from "./double-double.ts";
import { bitLength, ratioToWide, toDyadic } from "./dyadic.ts";
import { wideToNumber } from "./wide.ts";

type Ratio = readonly [numerator: bigint, denominator: bigint];

function timesPower([numerator, denominator]: Ratio, base: bigint, exponent: number): Ratio {
  const power = base ** BigInt(Math.abs(exponent));
  return exponent >= 0 ? [numerator * power, denominator] : [numerator, denominator * power];
}

function plus([numerator, denominator]: Ratio, x: number): Ratio {
  const { integer, exponent } = toDyadic(x);
  const [top, bottom] = timesPower([integer, 1n], 2n, exponent);
  return [numerator * bottom + top * denominator, denominator * bottom];
}

/**
 * The double-double nearest to a decimal such as `"3.14159265358979323846264338327950288"` or `"-1e-30"`.
 * Both words are correctly rounded, through exact integer arithmetic. Throws `INVALID_INPUT` for any other text.
 */
export function ddParse(text: string): DoubleDouble {
  const match = typeof text === "string" && /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i.exec(text.trim());
  const high = match ? Number(text) : Number.NaN;
  if (!match || !Number.isFinite(high)) throw invalid("text", text, "a decimal number within the double range");
  if (high === 0) return { high, low: 0 };
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  const exact = timesPower([BigInt(sign + whole + fraction), 1n], 10n, Number(exponent) - fraction.length);
  return dd(high, wideToNumber(ratioToWide(...plus(exact, -high))));
}

/**
 * A double-double in scientific notation with `digits` significant digits (1 to 100), such as `"1.50e-3"`.
 * Correctly rounded, through exact integer arithmetic.
 */
export function ddToString(a: DoubleDouble, digits = 32): string {
  checkInteger("digits", digits, 1, 100);
  const [numerator, denominator] = plus(plus([0n, 1n], checkFinite("high", a.high)), checkFinite("low", a.low));
  if (numerator === 0n) return (0).toExponential(digits - 1);
  const size: Ratio = [numerator < 0n ? -numerator : numerator, denominator];
  const figuresAt = (exponent: number): string => {
    const [top, bottom] = timesPower(size, 10n, digits - 1 - exponent);
    return String((2n * top + bottom) / (2n * bottom));
  };
  // The guess from the lengths in bits is never too large, and at most two too small.
  let exponent = Math.floor((bitLength(numerator) - bitLength(denominator) - 1) * Math.log10(2));
  while (figuresAt(exponent).length > digits) exponent++;
  const figures = figuresAt(exponent);
  const mantissa = digits === 1 ? figures : `${figures[0]}.${figures.slice(1)}`;
  return `${numerator < 0n ? "-" : ""}${mantissa}e${exponent < 0 ? "" : "+"}${exponent}`;
}
