import type { CauchyScales } from "@hra/cauchy";
import { type CauchyForm, checkCauchy, wideAbs, wideSum } from "@hra/cauchy/internal";
import {
  productError,
  sumError,
  type Wide,
  wide,
  wideCompare,
  wideDivide,
  wideMultiply,
  wideToNumber,
} from "@hra/core";
import { reportProgress } from "@hra/core/internal";
import { checkSize, type Rrd, type SymmetricRrd } from "../rrd.ts";
import { DIAGONAL_SHARE, pivotAxes } from "./block-pivot.ts";
import { type CauchyTerms, eliminateCompletely, eliminationError, fromColumns, SchurComplement } from "./schur.ts";

function termsOf({ x, y, rowScale, colScale }: CauchyForm): CauchyTerms {
  checkSize(x.length, y.length);
  return {
    rowScale,
    colScale,
    sum: (i, j) => wideSum(x[i], y[j]),
    rowGap: (i, k) => wideSum(x[i], -x[k]),
    columnGap: (j, k) => wideSum(y[j], -y[k]),
  };
}

/** {@link cauchyRrd} of a checked matrix. */
export function factorCauchy(form: CauchyForm): Rrd {
  const { X, d, Y, rank, error } = eliminateCompletely(termsOf(form));
  return { X, d, Y, rank, error };
}

/**
 * A rank-revealing decomposition of the m×n matrix with entries rowScale[i] · colScale[j] / (x[i] + y[j]).
 *
 * Every entry of X, d and Y has relative error O(nε), for any real nodes, and the rank is exact. O(mn²), for
 * min(m, n) up to 3000. Complete pivoting with the multiplicative update of Demmel (1999).
 */
export function cauchyRrd(x: ArrayLike<number>, y: ArrayLike<number>, scales: CauchyScales = {}): Rrd {
  return factorCauchy(checkCauchy(x, y, scales));
}

/** Whether a·b = c·d exactly. */
function haveEqualProducts(a: Wide, b: Wide, c: Wide, d: Wide): boolean {
  const low = (p: Wide, q: Wide): Wide =>
    wide(productError(p.mantissa, q.mantissa, p.mantissa * q.mantissa), p.exponent + q.exponent);
  return wideCompare(wideMultiply(a, b), wideMultiply(c, d)) === 0 && wideCompare(low(a, b), low(c, d)) === 0;
}

/** Whether the matrix is symmetric by its form: y is x plus a constant, and the scales are proportional, exactly. */
export function isSymmetricCauchy({ x, y, rowScale, colScale }: CauchyForm): boolean {
  const shift = (i: number): number => x[i] - y[i];
  const remainder = (i: number): number => sumError(x[i], -y[i], shift(i));
  const k = Math.max(
    0,
    rowScale.findIndex(({ mantissa }) => mantissa !== 0),
  );
  const fits = (i: number): boolean =>
    shift(i) === shift(0) &&
    remainder(i) === remainder(0) &&
    haveEqualProducts(rowScale[i], colScale[k], rowScale[k], colScale[i]);
  return x.length === y.length && x.every((_, i) => fits(i));
}

/** The index of the largest diagonal entry. */
function largestOnDiagonal(schur: SchurComplement, n: number): number {
  const sizes = Array.from({ length: n }, (_, i) => wideAbs(schur.entry(i, i)));
  return sizes.reduce((best, size, i) => (wideCompare(size, sizes[best]) > 0 ? i : best), 0);
}

/** The two terms of a 2×2 pivot, turned to its eigenvectors. */
function blockTerms(schur: SchurComplement, i: number, j: number): { column: Float64Array; pivot: Wide }[] {
  const unit = wide(1, schur.entry(i, j).exponent);
  const [left, right] = [schur.column(i, unit), schur.column(j, unit)];
  return pivotAxes(left[i], left[j], right[j]).map(({ value, first, second }) => {
    const column = left.map((entry, k) => (first * entry + second * right[k]) / value);
    [column[i], column[j]] = [first, second];
    return { column, pivot: wide(value, unit.exponent) };
  });
}

/** {@link symmetricCauchyRrd} of a checked matrix that {@link isSymmetricCauchy}. */
export function factorSymmetricCauchy(form: CauchyForm): SymmetricRrd {
  const n = form.x.length;
  const schur = new SchurComplement(termsOf(form));
  const terms: { column: Float64Array; pivot: Wide }[] = [];
  for (let place = schur.largest(); place; place = schur.largest()) {
    reportProgress("elimination", terms.length / n);
    const k = largestOnDiagonal(schur, n);
    const pivot = schur.entry(k, k);
    const isSingle = Math.abs(wideToNumber(wideDivide(pivot, schur.entry(...place)))) >= DIAGONAL_SHARE;
    terms.push(...(isSingle ? [{ column: schur.column(k, pivot), pivot }] : blockTerms(schur, ...place)));
    for (const index of isSingle ? [k] : place) schur.eliminate(index, index);
  }
  const X = fromColumns(
    n,
    terms.map(({ column }) => column),
  );
  return { X, d: terms.map(({ pivot }) => pivot), rank: terms.length, error: eliminationError(terms.length) };
}

/**
 * A symmetric rank-revealing decomposition of the matrix with entries scale[i] · scale[j] / (x[i] + x[j]).
 *
 * d has relative error O(nε) in each entry and X in each column, for any real nodes, and the rank is exact. O(n³), for
 * n up to 3000. Bunch–Parlett pivoting with multiplicative updates: Dopico and Koev (2006), Algorithm 1.
 */
export function symmetricCauchyRrd(x: ArrayLike<number>, scale?: ArrayLike<number>): SymmetricRrd {
  return factorSymmetricCauchy(checkCauchy(x, x, { rowScale: scale, colScale: scale }));
}
