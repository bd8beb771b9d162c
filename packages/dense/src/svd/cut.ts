import { type Accuracy, type Values, type Wide, wideDivide, wideToNumber } from "@hra/core";
import { EPSILON, isNormal, wideValuesOf } from "@hra/core/internal";
import { againstTruth } from "./accuracy.ts";

/** One singular value, with a bound on its error over the computed value. */
export interface BoundedValue {
  readonly size: Wide;
  readonly error: number;
}

/** The values in a form that does not overflow or underflow, each with its own error. */
export function boundedValues(spectrum: Values): BoundedValue[] {
  const { measure, estimate } = spectrum.accuracy;
  const share = againstTruth(estimate);
  const isRelative = measure === "relative" || share === 0 || share === Infinity;
  return wideValuesOf(spectrum).map((size, i, [largest]) => {
    const ofLogarithm = isNormal(spectrum.values[i]) ? 0 : 2 * EPSILON * Math.abs(size.exponent);
    return { size, error: ofLogarithm + (isRelative ? share : share * quotient(largest, size)) };
  });
}

/** a / b as a double; Infinity for b = 0. */
export function quotient(a: Wide, b: Wide): number {
  return b.mantissa === 0 ? Infinity : wideToNumber(wideDivide(a, b));
}

/** Where a spectrum is cut into the values that count and those that count as 0. */
export interface Cut {
  readonly rank: number;
  /** How many values might belong on the other side. */
  readonly doubtful: number;
  /** The least value that counts. */
  readonly last?: BoundedValue;
  /** The sine of the angle by which the spaces on either side may be off (Wedin 1972; Li 1998). */
  readonly angle: number;
}

/** Without a tolerance, a value counts if it is this many times its own error. */
const SIGNIFICANT = 2;

/**
 * Cuts at `tolerance` times the largest value. Without one it keeps each value that is surely not 0. Without one, or
 * with 0, the aim is the exact rank, and `exactRank` is asked if a value is in doubt. `length` is the longer side of
 * the matrix.
 */
export function cutSpectrum(
  spectrum: Values,
  length: number,
  tolerance: number | undefined,
  exactRank: () => number | undefined,
): Cut {
  const values = boundedValues(spectrum);
  const { rank, doubtful } = tolerance
    ? countAbove(values, spectrum.accuracy, tolerance)
    : countNonzero(values, tolerance === 0 ? 0 : length * EPSILON, exactRank);
  if (rank === 0) return { rank, doubtful, angle: doubtful > 0 ? Infinity : 0 };
  const last = values[rank - 1];
  const gap = rank < values.length ? 1 - quotient(values[rank].size, last.size) : 1;
  const angle = (2 * last.error + (4 + length) * EPSILON) / gap;
  return { rank, doubtful, last, angle: angle < 1 && (tolerance === undefined || doubtful === 0) ? angle : Infinity };
}

type Count = Pick<Cut, "rank" | "doubtful">;

/** Each value over the largest. */
function sharesOf(values: readonly BoundedValue[]): number[] {
  return values.map(({ size }) => (size.mantissa === 0 ? 0 : quotient(size, values[0].size)));
}

function countAbove(values: readonly BoundedValue[], { measure, estimate }: Accuracy, tolerance: number): Count {
  const shares = sharesOf(values);
  const isClear = (share: number, i: number): boolean =>
    (i === 0 && estimate < 1) ||
    Math.abs(share - tolerance) > 2 * estimate * (tolerance + (measure === "normwise" ? 1 : share));
  return {
    rank: shares.filter((share) => share > tolerance).length,
    doubtful: shares.length - shares.filter(isClear).length,
  };
}

/**
 * With `noise` 0 every value counts that might not be 0. Otherwise it is the share at which values without any bound
 * are cut.
 */
function countNonzero(values: readonly BoundedValue[], noise: number, exactRank: () => number | undefined): Count {
  const nonzero = values.filter(({ size }) => size.mantissa !== 0);
  const sure = nonzero.filter(({ error }) => SIGNIFICANT * error < 1).length;
  const doubtful = values.filter(({ error }) => SIGNIFICANT * error >= 1).length;
  if (doubtful === 0) return { rank: sure, doubtful };
  const exact = exactRank();
  let rank = sure || sharesOf(values).filter((share) => share > noise).length;
  if (noise === 0) rank = Math.min(nonzero.length, exact ?? Infinity);
  return { rank, doubtful: rank === exact ? 0 : doubtful };
}
