import type { Wide } from "@hra/core";

/** Sums and products: all that a determinant needs. */
export interface Ring<T> {
  /** A double, exactly. */
  of(x: number): T;
  add(x: T, y: T): T;
  multiply(x: T, y: T): T;
  negate(x: T): T;
}

/** A floating-point arithmetic that neither overflows nor underflows. */
export interface Arithmetic<T> extends Ring<T> {
  /** x, off by 2⁵⁰ rounding errors times `amount` / 2³⁰, for an integer `amount` of 32 bits. */
  disturb(x: T, amount: number): T;
  abs(x: T): T;
  /** The nearest number of 53 bits. */
  round(x: T): Wide;
  list(length: number): List<T>;
}

/** An array of numbers, stored as compactly as their kind allows. */
export interface List<T> {
  readonly get: (index: number) => T;
  readonly set: (index: number, x: T) => void;
}
