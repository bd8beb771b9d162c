/** Which eigenvalues to return; all by default. */
export interface Subset {
  /** Only the first k values in ascending order. */
  readonly smallest?: number;
  /** Only the last k values in ascending order. */
  readonly largest?: number;
}

/** The subset's places among n ascending values: first ≤ index < end. */
export function rangeOf({ smallest, largest }: Subset, n: number): { first: number; end: number } {
  return { first: Math.max(0, n - (largest ?? n)), end: Math.min(n, smallest ?? n) };
}

/** The integers first ≤ index < end. */
export function indicesIn({ first, end }: { first: number; end: number }): number[] {
  return Array.from({ length: end - first }, (_, k) => first + k);
}
