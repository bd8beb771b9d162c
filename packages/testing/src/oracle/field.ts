import { Arithmetic, type Big, big, exactProduct, exactSum, isZero, log2, neg } from "../big.ts";

/** The arithmetic that entries and eliminations are written in, so that they run on big numbers and on residues. */
export interface Field<T> {
  of(x: number): T;
  add(a: T, b: T): T;
  sub(a: T, b: T): T;
  mul(a: T, b: T): T;
  div(a: T, b: T): T;
  /** How good a pivot this is; −Infinity for 0. */
  weight(a: T): number;
}

/** Big numbers, rounded to `bits` bits. */
export function rounded(bits: number): Field<Big> {
  const arithmetic = new Arithmetic(bits);
  return {
    of: big,
    add: (a, b) => arithmetic.add(a, b),
    sub: (a, b) => arithmetic.sub(a, b),
    mul: (a, b) => arithmetic.mul(a, b),
    div: (a, b) => arithmetic.div(a, b),
    weight: (a) => (isZero(a) ? -Infinity : log2(a)),
  };
}

/** Big numbers whose sums and products are exact. */
export function unrounded(bits: number): Field<Big> {
  return { ...rounded(bits), add: exactSum, sub: (a, b) => exactSum(a, neg(b)), mul: exactProduct };
}

/** 2⁶⁴ − 59. */
const PRIME = 18446744073709551557n;

function residuePower(base: bigint, exponent: bigint): bigint {
  let result = 1n;
  for (; exponent > 0n; exponent >>= 1n, base = (base * base) % PRIME) {
    if (exponent & 1n) result = (result * base) % PRIME;
  }
  return result;
}

/**
 * Residues modulo a 64-bit prime. Every quantity of a problem is rational, so this tells which are exactly 0, as no
 * rounded arithmetic can; it errs only where the prime happens to divide one.
 */
export const residues: Field<bigint> = {
  of(x) {
    const { mantissa, exponent } = big(x);
    const scale = residuePower(exponent < 0 ? (PRIME + 1n) / 2n : 2n, BigInt(Math.abs(exponent)));
    return (((mantissa % PRIME) + PRIME) * scale) % PRIME;
  },
  add: (a, b) => (a + b) % PRIME,
  sub: (a, b) => (a + PRIME - b) % PRIME,
  mul: (a, b) => (a * b) % PRIME,
  div: (a, b) => (a * residuePower(b, PRIME - 2n)) % PRIME,
  weight: (a) => (a === 0n ? -Infinity : 0),
};

export const vanishes = <T>(field: Field<T>, a: T): boolean => field.weight(a) === -Infinity;

const LEAST_BITS = 256;
const MOST_BITS = 1 << 18;

/** Doubles the precision until `attempt` is content with it. */
export function atEnoughBits<Result>(attempt: (bits: number) => Result | undefined, least = LEAST_BITS): Result {
  for (let bits = Math.max(LEAST_BITS, Math.ceil(least)); bits <= MOST_BITS; bits *= 2) {
    const result = attempt(bits);
    if (result !== undefined) return result;
  }
  throw new RangeError(`the oracle needs more than ${MOST_BITS} bits`);
}
