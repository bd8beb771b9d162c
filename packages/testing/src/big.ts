/** A binary floating-point number `mantissa · 2^exponent` of any length and any range. */
export interface Big {
  readonly mantissa: bigint;
  readonly exponent: number;
}

export const ZERO: Big = { mantissa: 0n, exponent: 0 };
export const ONE: Big = { mantissa: 1n, exponent: 0 };

/** The number of bits of |x|, overstated by at most 3. */
function length(x: bigint): number {
  return 4 * (x < 0n ? -x : x).toString(16).length;
}

/** A double, an integer, or a decimal string (to 400 bits) as a big number. */
export function big(x: number | bigint | string | Big): Big {
  if (typeof x === "object") return x;
  if (typeof x === "bigint") return { mantissa: x, exponent: 0 };
  if (typeof x === "string") return parse(x);
  if (!Number.isFinite(x)) throw new RangeError(`${x} is no finite number`);
  let exponent = 0;
  for (; !Number.isInteger(x); x *= 65536) exponent -= 16;
  for (; Math.abs(x) > 1e30; x /= 65536) exponent += 16;
  return { mantissa: BigInt(x), exponent };
}

function parse(text: string): Big {
  const match = /^([-+]?\d+)\.?(\d*)(?:e([-+]?\d+))?$/i.exec(text);
  if (!match) throw new RangeError(`"${text}" is no decimal number`);
  const shift = Number(match[3] ?? 0) - match[2].length;
  const [digits, power] = [BigInt(match[1] + match[2]), 10n ** BigInt(Math.abs(shift))];
  return shift >= 0 ? big(digits * power) : new Arithmetic(400).div(big(digits), big(power));
}

export const isZero = (a: Big): boolean => a.mantissa === 0n;
export const sign = (a: Big): number => (a.mantissa > 0n ? 1 : a.mantissa < 0n ? -1 : 0);
export const neg = (a: Big): Big => ({ mantissa: -a.mantissa, exponent: a.exponent });
export const abs = (a: Big): Big => (a.mantissa < 0n ? neg(a) : a);
/** a·2^k. */
export const shift = (a: Big, k: number): Big => ({ mantissa: a.mantissa, exponent: a.exponent + k });

/** log₂|a| to double precision, whatever the range; −Infinity for 0. */
export function log2(a: Big): number {
  const dropped = Math.max(0, length(a.mantissa) - 80);
  return Math.log2(Math.abs(Number(a.mantissa >> BigInt(dropped)))) + dropped + a.exponent;
}

/** The nearest double. */
export function toNumber(a: Big): number {
  const dropped = Math.max(0, length(a.mantissa) - 160);
  let value = Number(a.mantissa >> BigInt(dropped));
  let exponent = Math.max(-1400, Math.min(1100, a.exponent + dropped));
  for (; Math.abs(exponent) > 500; exponent -= 500 * Math.sign(exponent)) value *= 2 ** (500 * Math.sign(exponent));
  return value * 2 ** exponent;
}

/** a + b, exactly. */
export function exactSum(a: Big, b: Big): Big {
  if (isZero(a) || isZero(b)) return isZero(a) ? b : a;
  const [high, low] = a.exponent >= b.exponent ? [a, b] : [b, a];
  return { mantissa: (high.mantissa << BigInt(high.exponent - low.exponent)) + low.mantissa, exponent: low.exponent };
}

/** a·b, exactly. */
export function exactProduct(a: Big, b: Big): Big {
  return { mantissa: a.mantissa * b.mantissa, exponent: a.exponent + b.exponent };
}

/** −1, 0 or 1, exactly. */
export const compare = (a: Big, b: Big): number => sign(exactSum(a, neg(b)));

/**
 * Floating-point arithmetic that keeps at least `bits` bits. It rounds to odd, so that a term too small to keep still
 * leaves a trace: otherwise two precisions could drop the same term, and agree on a wrong answer.
 */
export class Arithmetic {
  readonly bits: number;
  // A result's length is found by comparing with these, which is far quicker than printing it.
  private readonly limits: bigint[] = [];
  private readonly negatedLimits: bigint[] = [];

  constructor(bits: number) {
    this.bits = bits;
    for (let excess = 64; excess <= bits + 256; excess += 64) this.limits.push(1n << BigInt(bits + excess));
    this.negatedLimits = this.limits.map((limit) => -limit);
  }

  round(a: Big): Big {
    const { mantissa } = a;
    let [low, high] = [0, this.limits.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (mantissa < this.limits[middle] && mantissa > this.negatedLimits[middle]) high = middle;
      else low = middle + 1;
    }
    if (low === 0) return a;
    const dropped = low < this.limits.length ? 64 * low : length(mantissa) - this.bits - 4;
    const kept = mantissa < 0n ? -((-mantissa >> BigInt(dropped)) | 1n) : (mantissa >> BigInt(dropped)) | 1n;
    return { mantissa: kept, exponent: a.exponent + dropped };
  }

  add(a: Big, b: Big): Big {
    const isFar = Math.abs(a.exponent - b.exponent) > 2 * this.bits + 4096 && !isZero(a) && !isZero(b);
    const gap = isFar ? log2(a) - log2(b) : 0;
    if (Math.abs(gap) > this.bits + 128) {
      const larger = gap > 0 ? a : b;
      return this.round(exactSum(larger, shift(ONE, Math.floor(log2(larger)) - this.bits - 128)));
    }
    return this.round(exactSum(a, b));
  }

  sub(a: Big, b: Big): Big {
    return this.add(a, neg(b));
  }

  mul(a: Big, b: Big): Big {
    return this.round(exactProduct(a, b));
  }

  div(a: Big, b: Big): Big {
    const extra = Math.max(0, this.bits + 8 + length(b.mantissa) - length(a.mantissa));
    return this.round({
      mantissa: (a.mantissa << BigInt(extra)) / b.mantissa,
      exponent: a.exponent - b.exponent - extra,
    });
  }

  sqrt(a: Big): Big {
    if (a.mantissa < 0n) throw new RangeError("the square root of a negative number");
    if (isZero(a)) return a;
    let extra = Math.max(0, 2 * this.bits + 8 - length(a.mantissa));
    if ((a.exponent - extra) % 2 !== 0) extra++;
    return { mantissa: integerRoot(a.mantissa << BigInt(extra)), exponent: (a.exponent - extra) / 2 };
  }

  /** a^k for an integer k ≥ 0. */
  pow(a: Big, k: number): Big {
    if (k === 0) return ONE;
    const half = this.pow(a, Math.floor(k / 2));
    return k % 2 === 0 ? this.mul(half, half) : this.mul(a, this.mul(half, half));
  }

  dot(x: readonly Big[], y: readonly Big[]): Big {
    return x.reduce((sum, entry, i) => this.add(sum, this.mul(entry, y[i])), ZERO);
  }
}

/** √n within a few units, by one Newton step from the root of its upper half. */
function integerRoot(n: bigint): bigint {
  const size = length(n);
  if (size <= 96) return BigInt(Math.floor(Math.sqrt(Number(n))));
  const dropped = BigInt((size >> 2) - 4);
  const guess = integerRoot(n >> (2n * dropped)) << dropped;
  return (guess + n / guess) >> 1n;
}
