import type { Accuracy } from "@hra/core";
import { isNormal, maxAbs } from "@hra/core/internal";
import type { WideArray } from "../wide/array.ts";

/** Computed values, and what each would be had no term cancelled: value i is off by at most `error · sizes[i]`. */
export interface Bounded {
  readonly values: WideArray;
  readonly sizes: WideArray;
  readonly error: number;
}

/** Rounds to doubles. The claim is relative if nothing cancelled and all is in range, and otherwise normwise. */
export function roundBounded({ values, sizes, error }: Bounded): { numbers: Float64Array; accuracy: Accuracy } {
  const numbers = values.toNumbers();
  const isIntact = (x: number, i: number): boolean =>
    sizes.isZero(i) || (isNormal(x) && Math.abs(x) === sizes.numberAt(i));
  if (numbers.every(isIntact)) return { numbers, accuracy: { measure: "relative", estimate: error } };

  const largest = maxAbs(numbers);
  const shift = -values.topExponent();
  const share = (error * maxAbs(sizes.toNumbers(shift))) / maxAbs(values.toNumbers(shift)) + Number.MIN_VALUE / largest;
  const estimate = share < 1 && largest < Infinity ? share / (1 - share) : Infinity;
  return { numbers, accuracy: { measure: "normwise", estimate } };
}
