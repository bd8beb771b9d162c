import { bitLength, type Dyadic, toDyadic } from "@hra/core/internal";
import type { Bands } from "./bands.ts";

/** A prime, modulo which no power of two that doubles can reach is 1. */
const PRIME = 1_000_000_000_000_000_003n;
/** The most bits that the exact recurrence may produce, summed over its steps: about a second's work. */
const BIT_BUDGET = 4e9;
const ROWS_BETWEEN_AUDITS = 256;

/** The diagonal of μI − C and the products of facing entries, in units that make them integers. */
interface IntegerBands {
  readonly gaps: readonly bigint[];
  readonly products: readonly bigint[];
}

function toIntegers({ lower, diag, upper }: Bands, mu: number): IntegerBands {
  const entries = Array.from([mu, ...diag], toDyadic);
  const products = Array.from(lower, (entry, i): Dyadic => {
    const [b, c] = [toDyadic(entry), toDyadic(upper[i])];
    return { integer: b.integer * c.integer, exponent: b.exponent + c.exponent };
  });
  const least = (numbers: readonly Dyadic[]): number =>
    numbers.reduce((bound, { integer, exponent }) => (integer === 0n ? bound : Math.min(bound, exponent)), 2048);
  const unit = Math.min(least(entries), least(products) >> 1);
  const [shift, ...integers] = entries.map(({ integer, exponent }) => integer << BigInt(exponent - unit));
  return {
    gaps: integers.map((entry) => shift - entry),
    products: products.map(({ integer, exponent }) => integer << BigInt(exponent - 2 * unit)),
  };
}

/** Receives the leading minors of μI − C, or their derivatives, from order 1 on. */
type MinorListener = (minor: bigint) => void;

/**
 * How many Taylor coefficients at μ of the characteristic polynomial vanish under `reduce`, from the constant one on
 * and `most` at most. Where the integers outgrow their budget, the number proven by then.
 */
function vanishingCoefficients(
  { gaps, products }: IntegerBands,
  most: number,
  reduce: (x: bigint) => bigint,
  listener?: MinorListener,
): number {
  const n = gaps.length;
  // minors[j] is a coefficient of the leading minor of order j. Each pass replaces it by the next coefficient.
  const minors = new Array<bigint>(n).fill(0n);
  let bits = 0;
  for (let order = 0; order < most; order++) {
    let [before, current] = [0n, order === 0 ? 1n : 0n];
    for (let j = 0; j < n; j++) {
      const next = reduce(gaps[j] * current - (j > 0 ? products[j - 1] * before : 0n) + minors[j]);
      if (order + 1 < most) minors[j] = current;
      [before, current] = [current, next];
      listener?.(current);
      if (j % ROWS_BETWEEN_AUDITS === 0) bits += ROWS_BETWEEN_AUDITS * (bitLength(before) + bitLength(current));
      if (bits > BIT_BUDGET) return order;
    }
    if (current !== 0n) return order;
  }
  return most;
}

/** A pass modulo a prime, in O(n), rules out most matrices before the exact one starts. */
function multiplicityAt(bands: Bands, mu: number, listener?: MinorListener): number {
  const integers = toIntegers(bands, mu);
  const most = vanishingCoefficients(integers, listener ? 1 : bands.diag.length, (x) => x % PRIME);
  return vanishingCoefficients(integers, most, (x) => x, listener);
}

/**
 * The algebraic multiplicity of μ as an eigenvalue, by the three-term recurrence and its derivatives in exact
 * arithmetic. It is never too large, and too small only where the integers grow to millions of bits.
 */
export function exactMultiplicity(bands: Bands, mu: number): number {
  return multiplicityAt(bands, mu);
}

/** For an unreduced symmetrizable block that is proven singular, the number of its negative eigenvalues. */
export function exactZeroIndex(block: Bands): number | undefined {
  let [sign, changes] = [1n, 0];
  const isSingular = multiplicityAt(block, 0, (minor) => {
    if (minor * sign < 0n) [sign, changes] = [-sign, changes + 1];
  });
  // The minors of −C change sign once for each positive eigenvalue.
  return isSingular ? block.diag.length - 1 - changes : undefined;
}
