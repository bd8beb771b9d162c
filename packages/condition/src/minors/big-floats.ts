import { wide } from "@hra/core";
import { bitLength, type Dyadic, exponentOf, toDyadic } from "@hra/core/internal";
import type { Arithmetic } from "./arithmetic.ts";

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
