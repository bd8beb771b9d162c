/** 2⁻⁵³: the largest relative error of one rounding. */
export const UNIT_ROUNDOFF = 1.1102230246251565e-16;
/** 2⁻⁵²: the distance from 1 to the next double. */
export const EPSILON = 2.220446049250313e-16;
/** 2⁻¹⁰²²: below it, doubles lose digits. */
export const SMALLEST_NORMAL = 2.2250738585072014e-308;

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** 2^k exactly, for an integer −1022 ≤ k ≤ 1023. The language does not promise that `2 ** k` is exact. */
export function powerOfTwo(k: number): number {
  bits.setUint32(0, (k + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** The integer e with 2^e ≤ |x| < 2^(e+1), for finite x, subnormal too; 0 for x = 0. */
export function exponentOf(x: number): number {
  bits.setFloat64(0, x);
  const biased = (bits.getUint32(0) >>> 20) & 0x7ff;
  if (biased !== 0) return biased - 1023;
  return x === 0 ? 0 : exponentOf(x * powerOfTwo(64)) - 64;
}

/** x·2^k for any integer k, rounded once; exact unless the result is subnormal or overflows. */
export function timesPowerOfTwo(x: number, k: number): number {
  if (k >= -1022 && k <= 1023) return x * powerOfTwo(k);
  if (x === 0 || !Number.isFinite(x)) return x;
  const own = exponentOf(x);
  const mantissa = x * powerOfTwo(-(own >> 1)) * powerOfTwo((own >> 1) - own);
  const exponent = Math.max(-1080, Math.min(1030, own + k));
  return mantissa * powerOfTwo(exponent >> 1) * powerOfTwo(exponent - (exponent >> 1));
}

/** Whether x is finite and carries all 53 bits. Zero is not normal. */
export function isNormal(x: number): boolean {
  const size = Math.abs(x);
  return size >= SMALLEST_NORMAL && size <= Number.MAX_VALUE;
}
