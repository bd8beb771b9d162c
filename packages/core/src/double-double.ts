import { orderedSumError, productError, quotientRemainder, sumError } from "./error-free.ts";

/** The number `high + low`, where `high` is that sum rounded: about 32 digits for sizes from 1e-292 to 1e308. */
export interface DoubleDouble {
  /** The double nearest to the number. */
  readonly high: number;
  /** What `high` leaves over. */
  readonly low: number;
}

function renormalized(large: number, small: number): DoubleDouble {
  const high = large + small;
  return { high, low: orderedSumError(large, small, high) };
}

/** The exact sum `high + low` of two doubles as a double-double; with one argument, that double. */
export function dd(high: number, low = 0): DoubleDouble {
  const sum = high + low;
  return { high: sum, low: sumError(high, low, sum) };
}

/**
 * a + b, with relative error at most 3·2⁻¹⁰⁶ even where the terms cancel; 20 flops.
 * Joldes, Muller and Popescu (2017), Algorithm 6.
 */
export function ddAdd(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const highs = a.high + b.high;
  const lows = a.low + b.low;
  const middle = sumError(a.high, b.high, highs) + lows;
  const high = highs + middle;
  return renormalized(high, sumError(a.low, b.low, lows) + orderedSumError(highs, middle, high));
}

/** a − b, with the accuracy and cost of {@link ddAdd}. */
export function ddSubtract(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  return ddAdd(a, { high: -b.high, low: -b.low });
}

/** a·b, with relative error at most 7·2⁻¹⁰⁶; 24 flops. Joldes, Muller and Popescu (2017), Algorithm 10. */
export function ddMultiply(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const product = a.high * b.high;
  return renormalized(product, productError(a.high, b.high, product) + (a.high * b.low + a.low * b.high));
}

/** a / b for b ≠ 0, with relative error at most 15·2⁻¹⁰⁶; 27 flops. Dekker (1971), procedure div2. */
export function ddDivide(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const quotient = a.high / b.high;
  return renormalized(quotient, (quotientRemainder(a.high, b.high, quotient) + a.low - quotient * b.low) / b.high);
}

/** √a for a ≥ 0, with relative error at most 4·2⁻¹⁰⁶; one root and 25 flops. Dekker (1971), procedure sqrt2. */
export function ddSqrt(a: DoubleDouble): DoubleDouble {
  if (a.high === 0) return a;
  const root = Math.sqrt(a.high);
  const square = root * root;
  return renormalized(root, (a.high - square - productError(root, root, square) + a.low) / (2 * root));
}

/** −1, 0 or 1 as a is below, equal to or above b. Exact. */
export function ddCompare(a: DoubleDouble, b: DoubleDouble): number {
  if (a.high !== b.high) return a.high < b.high ? -1 : 1;
  if (a.low !== b.low) return a.low < b.low ? -1 : 1;
  return 0;
}
