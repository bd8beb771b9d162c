import type { Bands } from "../bands.ts";
import { add, divide, type Extended, extended, multiply, sizeTimes, subtract } from "./extended.ts";

/** A matrix by all that its eigenvalues depend on: the diagonal, and the exact products of facing entries. */
export interface ExtendedBlock {
  readonly diag: readonly Extended[];
  readonly products: readonly Extended[];
}

/** The exponent of the number that stands for a zero pivot: far below any eigenvalue of a matrix of doubles. */
const VANISHING = -1e10;

/** The matrix in extended numbers, exactly. */
export function toExtendedBlock({ lower, diag, upper }: Bands): ExtendedBlock {
  return {
    diag: Array.from(diag, (entry) => extended(entry)),
    products: Array.from(lower, (entry, i) => multiply(extended(entry), extended(upper[i]))),
  };
}

/** The matrix with its rows and columns in the opposite order. */
export function reversed({ diag, products }: ExtendedBlock): ExtendedBlock {
  return { diag: [...diag].reverse(), products: [...products].reverse() };
}

/** The pivots of T − x·I from the top down, each moved by `bias` times the sizes of its two terms. None is 0. */
export function pivotsAt({ diag, products }: ExtendedBlock, x: Extended, bias = 0): Extended[] {
  const pivots: Extended[] = [];
  for (let i = 0; i < diag.length; i++) {
    const shifted = subtract(diag[i], x);
    const coupling = i > 0 ? divide(products[i - 1], pivots[i - 1]) : extended(0);
    let pivot = subtract(shifted, coupling);
    if (bias !== 0) pivot = add(pivot, add(sizeTimes(shifted, bias), sizeTimes(coupling, bias)));
    pivots.push(pivot.high === 0 ? extended(bias < 0 ? -1 : 1, VANISHING) : pivot);
  }
  return pivots;
}
