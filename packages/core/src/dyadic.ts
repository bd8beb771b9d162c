import { exponentOf, timesPowerOfTwo } from "./floating-point.ts";
import { type Wide, wide } from "./wide.ts";

/** The number `integer · 2^exponent`, exactly. Every finite double is one. */
export interface Dyadic {
  readonly integer: bigint;
  readonly exponent: number;
}

/** A finite double as an odd integer times a power of two; zero has exponent 0. */
export function toDyadic(x: number): Dyadic {
  if (x === 0) return { integer: 0n, exponent: 0 };
  let exponent = exponentOf(x) - 52;
  let integer = timesPowerOfTwo(x, -exponent);
  for (; integer % 2 === 0; integer /= 2) exponent++;
  return { integer: BigInt(integer), exponent };
}

/** The number of bits of |x|. */
export function bitLength(x: bigint): number {
  const hex = (x < 0n ? -x : x).toString(16);
  return 4 * (hex.length - 1) + 32 - Math.clz32(Number.parseInt(hex[0], 16));
}

/** numerator / denominator, correctly rounded. */
export function ratioToWide(numerator: bigint, denominator: bigint): Wide {
  const shift = 66 - bitLength(numerator) + bitLength(denominator);
  const top = shift > 0 ? numerator << BigInt(shift) : numerator;
  const bottom = shift > 0 ? denominator : denominator << BigInt(-shift);
  const quotient = top / bottom;
  // An extra odd bit stands for the remainder, so that a near tie rounds the right way.
  const sticky = quotient * bottom === top ? 0n : quotient < 0n ? -1n : 1n;
  return wide(Number(2n * quotient + sticky), -shift - 1);
}
