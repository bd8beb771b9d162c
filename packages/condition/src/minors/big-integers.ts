import { wide } from "@hra/core";
import { bitLength, type Dyadic, exponentOf, timesPowerOfTwo, toDyadic } from "@hra/core/internal";
import type { Arithmetic, Ring } from "./arithmetic.ts";

/** The number, cut to `bits` bits or one more. */
function truncated(integer: bigint, exponent: number, bits: number): Dyadic {
  const nearest = Number(integer);
  const excess = Math.max(0, (Number.isFinite(nearest) ? exponentOf(nearest) : bitLength(integer)) - bits);
  return { integer: integer >> BigInt(excess), exponent: exponent + excess };
}

/** Floating point with mantissas of any number of bits. */
export function bigFloats(bits: number): Arithmetic<Dyadic> {
  const add = (x: Dyadic, y: Dyadic): Dyadic => {
    if (x.integer === 0n) return y;
    if (y.integer === 0n) return x;
    if (x.exponent < y.exponent) return add(y, x);
    const distance = x.exponent - y.exponent;
    return distance > 2 * bits ? x : truncated((x.integer << BigInt(distance)) + y.integer, y.exponent, bits);
  };
  return {
    of: toDyadic,
    add,
    multiply: (x, y) => truncated(x.integer * y.integer, x.exponent + y.exponent, bits),
    negate: ({ integer, exponent }) => ({ integer: -integer, exponent }),
    disturb: (x, amount) => add(x, truncated(x.integer * BigInt(amount), x.exponent - bits + 50 - 30, bits)),
    abs: ({ integer, exponent }) => ({ integer: integer < 0n ? -integer : integer, exponent }),
    round(x) {
      const { integer, exponent } = truncated(x.integer, x.exponent, 128);
      return wide(Number(integer), exponent);
    },
    list(length) {
      const items = new Array<Dyadic>(length);
      return {
        get: (index) => items[index],
        set(index, x) {
          items[index] = x;
        },
      };
    },
  };
}

/** A prime of 127 bits with no pattern in them, modulo which the powers of two do not repeat for 2¹²⁵ steps. */
const PRIME = 118774542560066071309099414505787123467n;
/** Every double is an integer times 2^−this. */
const FRACTION_BITS = 1074;

/** Exact arithmetic modulo a prime. A number that is not zero looks so with a chance of about 2⁻¹²⁶. */
export function residues(): Ring<bigint> {
  let power = 1n;
  for (let k = 0; k < FRACTION_BITS; k++) power = (power % 2n === 0n ? power : power + PRIME) / 2n;
  const powers: bigint[] = [];
  for (let k = -FRACTION_BITS; k < 1024; k++, power = (2n * power) % PRIME) powers.push(power);
  return {
    of(x) {
      const exponent = Math.max(exponentOf(x) - 52, -FRACTION_BITS);
      return (BigInt(timesPowerOfTwo(x, -exponent)) * powers[exponent + FRACTION_BITS]) % PRIME;
    },
    add: (x, y) => (x + y) % PRIME,
    multiply: (x, y) => (x * y) % PRIME,
    negate: (x) => -x,
  };
}
