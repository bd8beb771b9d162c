import { type DoubleDouble, dd, ddMultiply, ddSubtract, type Wide, wide, wideToNumber } from "@hra/core";
import { exponentOf, timesPowerOfTwo } from "@hra/core/internal";

interface LongWide {
  readonly mantissa: DoubleDouble;
  readonly exponent: number;
}

function scaled({ high, low }: DoubleDouble, exponent: number): DoubleDouble {
  return { high: timesPowerOfTwo(high, exponent), low: timesPowerOfTwo(low, exponent) };
}

function times(a: LongWide, b: LongWide): LongWide {
  const product = ddMultiply(a.mantissa, b.mantissa);
  const shift = exponentOf(product.high);
  return { mantissa: scaled(product, -shift), exponent: a.exponent + b.exponent + shift };
}

/** By repeated squaring, in twice the precision. */
function longPower(base: number, t: number): LongWide {
  const { mantissa, exponent } = wide(base);
  let square: LongWide = { mantissa: dd(mantissa), exponent };
  let result: LongWide = { mantissa: dd(1), exponent: 0 };
  for (let rest = t; rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) result = times(result, square);
    square = times(square, square);
  }
  return result;
}

/** base^t for an integer t ≥ 0, to one rounding. */
export function power(base: number, t: number): Wide {
  const { mantissa, exponent } = longPower(base, t);
  return wide(mantissa.high, exponent);
}

/** base^t − 1 for an integer t ≥ 0, to a few roundings even where base is next to ±1. */
export function powerMinusOne(base: number, t: number): Wide {
  const { mantissa, exponent } = longPower(base, t);
  const rounded = wide(mantissa.high, exponent);
  return Math.abs(wideToNumber(rounded)) > 1e20 ? rounded : wide(ddSubtract(scaled(mantissa, exponent), dd(1)).high);
}
