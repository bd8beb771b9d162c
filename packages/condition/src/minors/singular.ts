// Whether a determinant is exactly zero, which no rounded arithmetic can tell.
import { type Dyadic, exponentOf, timesPowerOfTwo, toDyadic } from "@hra/core/internal";
import type { Structured } from "../input.ts";
import { determinantOf } from "./adjugate.ts";
import type { Ring } from "./arithmetic.ts";
import { generatorsOf } from "./quasiseparable.ts";

/** A prime of 127 bits with no pattern in them, modulo which the powers of two do not repeat for 2¹²⁵ steps. */
const PRIME = 118774542560066071309099414505787123467n;
/** Every double is an integer times 2^−this. */
const FRACTION_BITS = 1074;
/** Exact minors grow by up to 4000 bits a row, so their cost is quadratic. Up to this order it stays near a second. */
const MAX_EXACT_ORDER = 500;

/** Exact arithmetic modulo a prime. A number that is not zero looks so with a chance of about 2⁻¹²⁶. */
function residues(): Ring<bigint> {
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

function exactSum(x: Dyadic, y: Dyadic): Dyadic {
  if (x.integer === 0n) return y;
  if (y.integer === 0n) return x;
  if (x.exponent < y.exponent) return exactSum(y, x);
  return { integer: (x.integer << BigInt(x.exponent - y.exponent)) + y.integer, exponent: y.exponent };
}

const exact: Ring<Dyadic> = {
  of: toDyadic,
  add: exactSum,
  multiply: (x, y) => ({ integer: x.integer * y.integer, exponent: x.exponent + y.exponent }),
  negate: ({ integer, exponent }) => ({ integer: -integer, exponent }),
};

/** Whether the determinant is zero: in exact arithmetic up to order 500, and above it modulo a prime, in O(n). */
export function isSingular(matrix: Structured): boolean {
  const determinant = <T>(ring: Ring<T>): T => determinantOf(ring, generatorsOf(ring, matrix));
  return matrix.diag.length <= MAX_EXACT_ORDER ? determinant(exact).integer === 0n : determinant(residues()) === 0n;
}
