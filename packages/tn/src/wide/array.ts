import { type Wide, wide } from "@hra/core";
import { timesPowerOfTwo } from "@hra/core/internal";

const NO_EXPONENTS: Float64Array = /* @__PURE__ */ new Float64Array(0);

/** Numbers `mantissas[i] · 2^exponents[i]`. An exponent is 0 wherever the number fits well in a double. */
export class WideArray {
  readonly mantissas: Float64Array;
  /** Empty until one is needed. */
  private exponents = NO_EXPONENTS;
  /** How many exponents are not 0. */
  private wideCount = 0;

  /** An array on `mantissas`, which it keeps without copying. */
  constructor(mantissas: Float64Array) {
    this.mantissas = mantissas;
  }

  static filled(length: number, value: number): WideArray {
    const mantissas = new Float64Array(length);
    return new WideArray(value === 0 ? mantissas : mantissas.fill(value));
  }

  get length(): number {
    return this.mantissas.length;
  }

  /** Whether every exponent is 0, so that loops may work on the mantissas alone. */
  get isPlain(): boolean {
    return this.wideCount === 0;
  }

  isZero(i: number): boolean {
    return this.mantissas[i] === 0;
  }

  set(i: number, mantissa: number, exponent = 0): void {
    this.mantissas[i] = mantissa;
    if (exponent === 0 && this.wideCount === 0) return;
    if (this.exponents === NO_EXPONENTS) this.exponents = new Float64Array(this.length);
    this.wideCount += (exponent === 0 ? 0 : 1) - (this.exponents[i] === 0 ? 0 : 1);
    this.exponents[i] = exponent;
  }

  fill(value: number, start = 0, end: number = this.length): void {
    if (this.isPlain) this.mantissas.fill(value, start, end);
    else for (let i = start; i < end; i++) this.set(i, value);
  }

  copy(i: number, source: WideArray, k: number): void {
    this.set(i, source.mantissas[k], source.exponentAt(k));
  }

  exponentAt(i: number): number {
    return this.wideCount === 0 ? 0 : this.exponents[i];
  }

  wideAt(i: number): Wide {
    return wide(this.mantissas[i], this.exponentAt(i));
  }

  /** Entry i times 2^shift, rounded to a double. */
  numberAt(i: number, shift = 0): number {
    const exponent = this.exponentAt(i) + shift;
    return exponent === 0 ? this.mantissas[i] : timesPowerOfTwo(this.mantissas[i], exponent);
  }

  /** The binary exponent of the largest entry; 0 if all are zero. */
  topExponent(): number {
    let top = -Infinity;
    for (let i = 0; i < this.length; i++) if (!this.isZero(i)) top = Math.max(top, this.wideAt(i).exponent);
    return top === -Infinity ? 0 : top;
  }

  /** The entries times 2^shift, rounded to doubles. */
  toNumbers(shift = 0): Float64Array {
    const numbers = new Float64Array(this.length);
    for (let i = 0; i < numbers.length; i++) numbers[i] = this.numberAt(i, shift);
    return numbers;
  }

  toWides(): Wide[] {
    return Array.from(this.mantissas, (_, i) => this.wideAt(i));
  }

  /** A copy, cut or padded with zeros to `length`. */
  clone(length: number = this.length): WideArray {
    const clone = WideArray.filled(length, 0);
    for (let i = 0; i < Math.min(length, this.length); i++) clone.copy(i, this, i);
    return clone;
  }
}
