import { type Accuracy, type Wide, wide, wideCompare, wideDivide, wideToNumber } from "@hra/core";
import { EPSILON } from "@hra/core/internal";

/** A computed eigenvalue's distance from 0, and a bound on its distance from the true one. */
export interface Disc {
  readonly size: Wide;
  readonly radius: Wide;
}

/** A relative bound worse than this gives way to a normwise one that is clearly better. */
const USEFUL_RELATIVE_ERROR = 1e-3;

/** The error against the true value, from the error against the computed one. */
function againstTruth(radius: Wide, size: Wide): number {
  if (radius.mantissa === 0) return 0;
  const share = size.mantissa === 0 ? Infinity : Math.abs(wideToNumber(wideDivide(radius, size)));
  return share < 1 ? (share / (1 - share)) * (1 + 4 * EPSILON) : Infinity;
}

function largest(numbers: readonly Wide[]): Wide {
  const sizes = numbers.map(({ mantissa, exponent }) => ({ mantissa: Math.abs(mantissa), exponent }));
  return sizes.reduce((most, size) => (wideCompare(size, most) > 0 ? size : most), wide(0));
}

/** What the discs promise, once a relative error of `rounding` is added to each value. */
export function accuracyOf(discs: readonly Disc[], rounding: number): Accuracy {
  const relative = discs.reduce((worst, { radius, size }) => Math.max(worst, againstTruth(radius, size)), 0);
  const normwise = againstTruth(largest(discs.map(({ radius }) => radius)), largest(discs.map(({ size }) => size)));
  return relative <= Math.max(USEFUL_RELATIVE_ERROR, 16 * normwise)
    ? { measure: "relative", estimate: relative * (1 + rounding) + rounding }
    : { measure: "normwise", estimate: normwise * (1 + rounding) + rounding };
}
