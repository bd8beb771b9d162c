import { hypot, type Wide, wide, wideToNumber } from "@hra/core";

/** The cosines and sines of the multiples of a right angle divided by n, each with relative error near 2⁻⁵³. */
export class Circle {
  private readonly n: number;
  /** The cosines, once around. */
  private readonly table: Float64Array;

  constructor(n: number) {
    const step = Math.PI / (2 * n);
    const inQuadrant = (k: number): number => (2 * k <= n ? Math.cos(k * step) : Math.sin((n - k) * step));
    const inHalf = (k: number): number => (k <= n ? inQuadrant(k) : -inQuadrant(2 * n - k));
    this.n = n;
    this.table = new Float64Array(4 * n).map((_, k) => inHalf(Math.min(k, 4 * n - k)));
  }

  /** cos(kπ / 2n), for any integer k. */
  cos(k: number): number {
    return this.table[Math.abs(k) % (4 * this.n)];
  }

  /** sin(kπ / 2n), for any integer k. */
  sin(k: number): number {
    return this.cos(this.n - k);
  }

  /** Σ terms[j]·cos((first + j·step)π / 2n), for integers `first` and `step` ≥ 0. With first − n, the sum of sines. */
  cosineSum(terms: Float64Array, first: number, step: number): number {
    const { table } = this;
    const turn = table.length;
    const stride = step % turn;
    let sum = 0;
    for (let j = 0, k = ((first % turn) + turn) % turn; j < terms.length; j++) {
      sum += terms[j] * table[k];
      k += k + stride < turn ? stride : stride - turn;
    }
    return sum;
  }
}

/** The complex number modulus·(c + i·s), where c² + s² = 1. */
export interface Polar {
  readonly modulus: Wide;
  readonly c: number;
  readonly s: number;
}

/** real + i·imag in polar form, for 0 < |imag| ≤ 2. */
export function polar(real: Wide, imag: number): Polar {
  const { mantissa, exponent } = real;
  if (exponent > 500) return { modulus: wide(Math.abs(mantissa), exponent), c: Math.sign(mantissa), s: 0 };
  const modulus = hypot(wideToNumber(real), imag);
  return { modulus: wide(modulus), c: wideToNumber(real) / modulus, s: imag / modulus };
}
