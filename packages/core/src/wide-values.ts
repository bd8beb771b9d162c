import { isNormal } from "./floating-point.ts";
import type { Spectrum } from "./results.ts";
import { type Wide, wide } from "./wide.ts";

/** Values that are not negative, as wide numbers. One outside the double range has only the digits of its logarithm. */
export function wideValuesOf({ values, logValues }: Spectrum): Wide[] {
  return Array.from(values, (value, i) => {
    if (isNormal(value) || !logValues || logValues[i] === -Infinity) return wide(value);
    const exponent = Math.round(logValues[i] / Math.LN2);
    return wide(Math.exp(logValues[i] - exponent * Math.LN2), exponent);
  });
}
