import { type Accuracy, type Wide, wide } from "@hra/core";
import { isNormal, maxAbs, timesPowerOfTwo } from "@hra/core/internal";

/** Numbers of any size: entry k is `mantissas[k] · 2^exponents[k]`, with a mantissa of size in [1, 2), or 0. */
export interface WideVector {
  readonly mantissas: Float64Array;
  readonly exponents: Float64Array;
}

export function tabulate(length: number, entry: (k: number) => Wide): WideVector {
  const vector = { mantissas: new Float64Array(length), exponents: new Float64Array(length) };
  for (let k = 0; k < length; k++) {
    const { mantissa, exponent } = entry(k);
    vector.mantissas[k] = mantissa;
    vector.exponents[k] = mantissa === 0 ? -Infinity : exponent;
  }
  return vector;
}

export function entryOf({ mantissas, exponents }: WideVector, k: number): Wide {
  return { mantissa: mantissas[k], exponent: mantissas[k] === 0 ? 0 : exponents[k] };
}

/** The size of the largest entry. */
export function largestOf({ mantissas, exponents }: WideVector): Wide {
  const top = exponents.reduce((most, exponent) => Math.max(most, exponent), -Infinity);
  return wide(maxAbs(mantissas.filter((_, k) => exponents[k] === top)), top);
}

/** The largest difference between entries, each against the size of x's own entry or of its largest. */
export function distance(x: WideVector, y: WideVector, measure: Accuracy["measure"]): number {
  const largest = largestOf(x);
  let worst = 0;
  for (let k = 0; k < x.mantissas.length; k++) {
    if (x.mantissas[k] === 0 && y.mantissas[k] === 0) continue;
    const { mantissa, exponent } = measure === "relative" ? entryOf(x, k) : largest;
    if (mantissa === 0) return Infinity;
    const own = timesPowerOfTwo(x.mantissas[k], x.exponents[k] - exponent);
    const other = timesPowerOfTwo(y.mantissas[k], y.exponents[k] - exponent);
    worst = Math.max(worst, Math.abs((own - other) / mantissa));
  }
  return worst;
}

/** Rounds wide results to doubles, and keeps track of what that costs. */
export class Narrowing {
  private largest = 0;
  private leftRange = false;

  /** mantissa · 2^exponent, rounded. */
  round(mantissa: number, exponent: number): number {
    if (mantissa === 0) return 0;
    const value = timesPowerOfTwo(mantissa, exponent);
    this.largest = Math.max(this.largest, Math.abs(value));
    this.leftRange ||= !isNormal(value);
    return value;
  }

  /** The accuracy of the doubles so far, given that of the wide numbers. */
  accuracy(before: Accuracy): Accuracy {
    if (!this.leftRange) return before;
    const loss = this.largest === Infinity ? Infinity : Number.MIN_VALUE / this.largest;
    return { measure: "normwise", estimate: before.estimate + loss };
  }
}
