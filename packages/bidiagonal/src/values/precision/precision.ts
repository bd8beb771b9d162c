import { type Values, wide } from "@hra/core";
import {
  checkChoice,
  checkOptions,
  extLowWord,
  extToWide,
  isNormal,
  timesPowerOfTwo,
  toSpectrum,
} from "@hra/core/internal";
import { dqds } from "../dqds.ts";
import type { Arithmetic } from "../qd-array.ts";
import { checkForAllValues, relativeAccuracy } from "../singular-values.ts";
import { extendedSingularValues, spectrumOf } from "../spectrum.ts";
import { compensatedTransform, doubleDoubleTransform, mixedTransform } from "./transforms.ts";

/** Singular values in two words each. */
export interface HighPrecisionSingularValues extends Values {
  /** Value i is `values[i] + low[i]`. */
  readonly low: Float64Array;
}

/** The options of {@link highPrecisionSingularValues}. */
export interface HighPrecisionOptions {
  /** `"compensated"`, the default and the faster, or `"double-double"`. They are equally accurate. */
  readonly arithmetic?: "compensated" | "double-double";
}

const MAX_ORDER = 100_000;
/** 2⁻¹⁰⁶. The span keeps quotients below 2⁹⁹⁶, past which Dekker's split overflows. */
const HIGH: Arithmetic = { roundoff: 1.232595164407831e-32, span: 740 };
/** 2⁻²⁴. The span keeps quotients below 2¹²⁷. */
const SINGLE: Arithmetic = { roundoff: 1 / 16_777_216, span: 60 };

/**
 * All singular values of a bidiagonal matrix to about 30 digits, descending: value i is `values[i] + low[i]`.
 *
 * Every value has a relative error below n·4e-31, except that the low word of one below 1e-292 underflows, which
 * `accuracy` allows for. O(n²) time and O(n) memory, for n up to 100,000.
 *
 * Li et al. (2023), Algorithms 2 (compensated dqds) and 3 (double-double dqds).
 */
export function highPrecisionSingularValues(
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
  options: HighPrecisionOptions = {},
): HighPrecisionSingularValues {
  checkOptions(options, ["arithmetic"]);
  const arithmetic = checkChoice("arithmetic", options.arithmetic ?? "compensated", ["compensated", "double-double"]);
  const solver = dqds(HIGH, arithmetic === "compensated" ? compensatedTransform : doubleDoubleTransform);
  const found = extendedSingularValues(checkForAllValues(diag, upper, MAX_ORDER), solver);
  const spectrum = toSpectrum(found.map(extToWide));
  const { values } = spectrum;
  const low = Float64Array.from(found, extLowWord);
  const underflow = values.reduce((most, value) => (isNormal(value) ? Number.MIN_VALUE / value : most), 0);
  const { measure, estimate } = relativeAccuracy(values.length, 8 * HIGH.roundoff);
  return { ...spectrum, low, accuracy: { measure, estimate: estimate + underflow } };
}

/**
 * All singular values of a bidiagonal matrix to about 6 digits, descending, with the products and quotients of dqds in
 * single precision. It is slower than `singularValues`: it is here for the study of the method.
 *
 * Every value has a relative error below n·5e-7. O(n²) time and O(n) memory, for n up to 100,000.
 *
 * Li et al. (2023), Algorithm 4.
 */
export function mixedPrecisionSingularValues(diag: ArrayLike<number>, upper: ArrayLike<number>): Values {
  const bands = checkForAllValues(diag, upper, MAX_ORDER);
  const rounded = { diag: bands.diag.map(toSinglePrecision), upper: bands.upper.map(toSinglePrecision) };
  const accuracy = relativeAccuracy(bands.diag.length, 2 * SINGLE.roundoff);
  return { ...spectrumOf(rounded, dqds(SINGLE, mixedTransform)), accuracy };
}

/** |x| rounded to 24 bits, as the algorithm's first line asks, but in the range of doubles. */
function toSinglePrecision(x: number): number {
  const { mantissa, exponent } = wide(Math.abs(x));
  return Math.min(Number.MAX_VALUE, timesPowerOfTwo(Math.fround(mantissa), exponent));
}
