import { type Wide, wide } from "@hra/core";
import { toDyadic } from "@hra/core/internal";

/** The number `integer · 2^exponent`. A nonzero integer has from `bits` to `bits` + 32 bits. */
export interface Long {
  readonly integer: bigint;
  readonly exponent: number;
}

export const ZERO: Long = { integer: 0n, exponent: 0 };

export const negated = ({ integer, exponent }: Long): Long => ({ integer: -integer, exponent });
export const scaled = ({ integer, exponent }: Long, k: number): Long => ({ integer, exponent: exponent + k });

/** Floating-point arithmetic with a chosen number of bits, 64 or more. */
export class LongArithmetic {
  readonly bits: number;
  readonly one: Long;
  private readonly shift: bigint;
  private readonly least: bigint;
  private readonly most: bigint;

  constructor(bits: number) {
    this.bits = bits;
    this.shift = BigInt(bits);
    this.least = 1n << this.shift;
    this.most = this.least << 32n;
    this.one = { integer: this.least, exponent: -bits };
  }

  fromWide({ mantissa, exponent }: Wide): Long {
    const dyadic = toDyadic(mantissa);
    return this.normalized(dyadic.integer << this.shift, dyadic.exponent + exponent - this.bits);
  }

  toWide({ integer, exponent }: Long): Wide {
    return wide(Number(integer >> (this.shift - 64n)), exponent + this.bits - 64);
  }

  plus(a: Long, b: Long): Long {
    if (a.integer === 0n || b.integer === 0n) return a.integer === 0n ? b : a;
    if (a.exponent < b.exponent) return this.plus(b, a);
    return this.normalized(a.integer + (b.integer >> BigInt(a.exponent - b.exponent)), a.exponent);
  }

  minus(a: Long, b: Long): Long {
    return this.plus(a, negated(b));
  }

  times(a: Long, b: Long): Long {
    return this.normalized((a.integer * b.integer) >> this.shift, a.exponent + b.exponent + this.bits);
  }

  over(a: Long, b: Long): Long {
    return this.normalized((a.integer << (this.shift + 32n)) / b.integer, a.exponent - b.exponent - this.bits - 32);
  }

  private normalized(integer: bigint, exponent: number): Long {
    if (integer === 0n) return ZERO;
    if (integer < 0n) return negated(this.normalized(-integer, exponent));
    for (; integer >= this.most; exponent += 32) integer >>= 32n;
    for (; integer < this.least; exponent -= 32) integer <<= 32n;
    return { integer, exponent };
  }
}
