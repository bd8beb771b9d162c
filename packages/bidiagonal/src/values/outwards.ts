import { SMALLEST_NORMAL } from "@hra/core/internal";

/**
 * x·factor for a bound x ≥ 0 that is being moved down or up. Beyond the normal range, where rounding is not relative,
 * it is moved a further step that way.
 */
export function movedOutwards(x: number, factor: number, direction: -1 | 1): number {
  const product = Math.min(x, Number.MAX_VALUE) * factor;
  return product <= SMALLEST_NORMAL ? Math.max(0, product + direction * Number.MIN_VALUE) : product;
}
