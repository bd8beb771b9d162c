import { type DoubleDouble, dd, ddAdd, ddDivide, ddMultiply, ddSubtract, type Wide, wide } from "@hra/core";
import { exponentOf, timesPowerOfTwo } from "@hra/core/internal";

export const ONE: DoubleDouble = { high: 1, low: 0 };
export const LN2: DoubleDouble = { high: Math.LN2, low: 2.3190468138462996e-17 };
const LOG_ROOT_TWO_PI: DoubleDouble = { high: 0.9189385332046728, low: -3.8782941580672414e-17 };

/** From here on Stirling's series, cut after these terms, is right to 1e-22. */
const STIRLING_START = 30;
const STIRLING_TAIL = [-1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];

export const plus = (a: DoubleDouble, b: number): DoubleDouble => ddAdd(a, dd(b));
export const times = (a: DoubleDouble, b: number): DoubleDouble => ddMultiply(a, dd(b));
export const negated = (a: DoubleDouble): DoubleDouble => ({ high: 0 - a.high, low: 0 - a.low });

/** e^x to a unit in the last place, however large or small. */
export function wideExp(x: DoubleDouble): Wide {
  const octaves = Math.round(x.high / Math.LN2);
  return wide(Math.exp(ddSubtract(x, times(LN2, octaves)).high), octaves);
}

/** ln x for x > 0, to about 31 digits: ln m = 2·artanh((m − 1)/(m + 1)) for the mantissa m. */
export function ddLog(x: DoubleDouble): DoubleDouble {
  const octaves = exponentOf(x.high * Math.SQRT1_2) + 1;
  const mantissa = dd(timesPowerOfTwo(x.high, -octaves), timesPowerOfTwo(x.low, -octaves));
  const ratio = ddDivide(plus(mantissa, -1), plus(mantissa, 1));
  const square = ddMultiply(ratio, ratio);
  let series = dd(0);
  for (let k = 41; k >= 1; k -= 2) series = ddAdd(ddMultiply(series, square), ddDivide(dd(2), dd(k)));
  return ddAdd(times(LN2, octaves), ddMultiply(ratio, series));
}

/** ln Γ(x) for x > 0, with an absolute error of about 1e-22 + 1e-31·x·ln x, so that its exponential has all 16 digits. */
export function logGamma(x: DoubleDouble): DoubleDouble {
  let [z, rising] = [x, ONE];
  for (; z.high < STIRLING_START; z = plus(z, 1)) rising = ddMultiply(rising, z);
  const tail = STIRLING_TAIL.reduceRight((sum, coefficient) => coefficient + sum / z.high ** 2, 0) / z.high ** 3;
  const leading = ddSubtract(ddMultiply(plus(z, -0.5), ddLog(z)), z);
  const corrections = ddAdd(LOG_ROOT_TWO_PI, plus(ddDivide(ONE, times(z, 12)), tail));
  return ddSubtract(ddAdd(leading, corrections), ddLog(rising));
}

/** ln of the product of Γ at `above` over the product of Γ at `below`. */
export function logGammaRatio(above: readonly DoubleDouble[], below: readonly DoubleDouble[]): DoubleDouble {
  const total = (points: readonly DoubleDouble[]): DoubleDouble => points.map(logGamma).reduce(ddAdd, dd(0));
  return ddSubtract(total(above), total(below));
}
