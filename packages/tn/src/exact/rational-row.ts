/** Rational numbers over one positive denominator. */
export interface RationalRow {
  readonly numerators: readonly bigint[];
  readonly denominator: bigint;
}

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** The quotients, or undefined if one of the divisions leaves a remainder. */
function divideExactly(integers: readonly bigint[], divisor: bigint): bigint[] | undefined {
  const quotients = integers.map((integer) => integer / divisor);
  return quotients.every((quotient, j) => quotient * divisor === integers[j]) ? quotients : undefined;
}

/** The row without its first entry. */
export function rest({ numerators, denominator }: RationalRow): RationalRow {
  return { numerators: numerators.slice(1), denominator };
}

/**
 * The row, less the multiple of `pivotRow` that cancels its first entry, and without that entry. The pivot is not 0.
 */
export function eliminate(row: RationalRow, pivotRow: RationalRow): RationalRow {
  const sign = pivotRow.numerators[0] < 0n ? -1n : 1n;
  const [pivot, head] = [sign * pivotRow.numerators[0], sign * row.numerators[0]];
  const scaled = row.numerators.slice(1).map((entry, j) => pivot * entry - head * pivotRow.numerators[j + 1]);
  // Until a zero is met the integers are minors, and Sylvester's identity names their common factor.
  const minors = divideExactly(scaled, row.denominator);
  if (minors) return { numerators: minors, denominator: pivot };
  const denominator = pivot * row.denominator;
  const common = scaled.reduce((divisor, entry) => gcd(entry, divisor), denominator);
  return { numerators: scaled.map((entry) => entry / common), denominator: denominator / common };
}
