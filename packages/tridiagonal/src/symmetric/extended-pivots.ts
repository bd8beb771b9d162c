import { sumError } from "@hra/core";
import {
  type Extended,
  extAdd,
  extDivide,
  extended,
  extMultiply,
  extSizeTimes,
  extSubtract,
  isModerate,
  orderedSumError,
  scaledProductError,
} from "@hra/core/internal";
import type { Bands } from "../bands.ts";
import { ExtendedVector } from "./extended-vector.ts";

/** A matrix by all that its eigenvalues depend on: the diagonal, and the exact products of facing entries. */
export interface ExtendedBlock {
  readonly diag: ExtendedVector;
  /** Entry i joins rows i and i + 1. */
  readonly products: ExtendedVector;
}

/** The exponent of the number that stands for a zero pivot: far below any eigenvalue of a matrix of doubles. */
const VANISHING = -1e10;

/** The matrix in extended numbers, exactly. */
export function toExtendedBlock({ lower, diag, upper }: Bands): ExtendedBlock {
  const products = new ExtendedVector(lower.length);
  for (let i = 0; i < lower.length; i++) products.set(i, extMultiply(extended(lower[i]), extended(upper[i])));
  return { diag: ExtendedVector.from(diag), products };
}

function pivotOf(shifted: Extended, coupling: Extended, bias: number): Extended {
  const pivot = extAdd(
    extSubtract(shifted, coupling),
    extAdd(extSizeTimes(shifted, bias), extSizeTimes(coupling, bias)),
  );
  return pivot.high === 0 ? extended(bias < 0 ? -1 : 1, VANISHING) : pivot;
}

/**
 * The pivots of T − x·I, from the top (`step` 1) or from the bottom (−1), each moved by `bias` times the sizes of its
 * two terms. None is 0. The rounding errors of one come to less than 31·2⁻¹⁰⁶ times those sizes.
 */
export function pivotsAt({ diag, products }: ExtendedBlock, x: Extended, bias = 0, step = 1): ExtendedVector {
  const n = diag.length;
  const pivots = new ExtendedVector(n);
  const first = step > 0 ? 0 : n - 1;
  pivots.set(first, pivotOf(extSubtract(diag.get(first), x), extended(0), bias));
  const { high, low, exponent } = pivots;
  const { high: xHigh, low: xLow, exponent: xExponent } = x;
  for (let i = first + step; i >= 0 && i < n; i += step) {
    const before = i - step;
    const link = step > 0 ? before : i;
    // With no exponent in play, the same arithmetic on plain doubles allocates nothing and is many times faster.
    if (xExponent === 0 && exponent[before] === 0 && diag.exponent[i] === 0 && products.exponent[link] === 0) {
      const rough = diag.high[i] - xHigh;
      const rest = sumError(diag.high[i], -xHigh, rough) - xLow;
      const shifted = rough + rest;
      const coupling = products.high[link] / high[before];
      const back = coupling * high[before];
      const remainder = products.high[link] - back - scaledProductError(coupling, high[before], back);
      const couplingLow = (remainder + products.low[link] - coupling * low[before]) / high[before];
      const lean = orderedSumError(rough, rest, shifted) + bias * (Math.abs(shifted) + Math.abs(coupling));
      const head = shifted - coupling;
      const tail = sumError(shifted, -coupling, head) + lean - couplingLow;
      high[i] = head + tail;
      low[i] = sumError(head, tail, high[i]);
      if (isModerate(high[i])) continue;
    }
    pivots.set(i, pivotOf(extSubtract(diag.get(i), x), extDivide(products.get(link), pivots.get(before)), bias));
  }
  return pivots;
}
