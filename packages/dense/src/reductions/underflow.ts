import { SMALLEST_NORMAL } from "@hra/core/internal";

/**
 * What sines too small for a double can cost the smallest of these descending singular values, against itself. It
 * matters only where they span about 300 decades.
 */
export function lostSineError(values: Float64Array): number {
  const smallest = values[values.length - 1];
  return smallest === 0 ? Infinity : values.length * SMALLEST_NORMAL * (values[0] / smallest);
}
