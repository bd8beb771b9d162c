import { measuredDeterminant, outOfRange, power, powerMinusOne, productOf } from "@hra/cauchy/internal";
import {
  Matrix,
  type MeasuredDeterminant,
  type Wide,
  wide,
  wideDivide,
  wideMultiply,
  wideSubtract,
  wideToNumber,
} from "@hra/core";
import { checkFinite, checkInteger, checkLimit } from "@hra/core/internal";
import { checkSize, type Rrd, type SymmetricRrd } from "../rrd.ts";
import { factorMonomial } from "./monomial.ts";
import { eliminationError } from "./schur.ts";

/** The decomposition of a symmetric Vandermonde matrix. */
export interface SymmetricVandermondeRrd extends SymmetricRrd {
  /** A left inverse of X, with every entry as accurate as those of X. */
  readonly inverse: Matrix;
}

const MAX_DETERMINANT_ORDER = 100_000;

/** Whether the triangular factor is well conditioned for this base, at every order. */
export function revealsRank(a: number): boolean {
  return Math.abs(a) <= 2 / 3 || Math.abs(a) >= 3 / 2 || Math.abs(a) === 1;
}

function list<Item>(length: number, item: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => item(index));
}

function negative({ mantissa, exponent }: Wide): Wide {
  return { mantissa: -mantissa, exponent };
}

/** The pivots a^(i(i − 1)/2)·(a − 1)·…·(aⁱ − 1) of elimination without exchanges. */
function pivotsOf(a: number, n: number): Wide[] {
  let product = wide(1);
  return list(n, (i) => {
    if (i > 0) product = wideMultiply(product, powerMinusOne(a, i));
    return wideMultiply(product, power(a, (i * (i - 1)) / 2));
  });
}

/**
 * The triangular decomposition X·diag(d)·Xᵀ of the matrix with entries a^(i·j), from closed formulas. Where |a| > 1
 * it is that of the matrix with its rows and columns reversed, put back in order.
 *
 * Every entry has relative error O(nε) for any a, and the rank is exact. X is well conditioned, so that this reveals
 * the rank, unless 2/3 < |a| < 3/2. O(n²), for n up to 3000. Dopico and Koev (2006), formulas (10) to (14).
 */
export function symmetricVandermondeRrd(a: number, n: number): SymmetricVandermondeRrd {
  checkFinite("a", a);
  checkSize(checkInteger("n", n, 0), n);
  // Reversing the matrix is the same as scaling row and column i by a^(−(n − 1)i), and all by a^((n − 1)²).
  const step = Math.abs(a) > 1 ? n - 1 : 0;
  const shrinking = list(n, (i) => wideDivide(wide(1), power(a, step * i)));
  const d = pivotsOf(a, n)
    .filter(({ mantissa }) => mantissa !== 0)
    .map((pivot, i) => productOf([pivot, power(a, step * step), shrinking[i], shrinking[i]]));
  const rank = d.length;
  const gaps = list(n + 1, (t) => powerMinusOne(a, t));
  const inverting = list(n, (t) => wideMultiply(wide(t % 2 === 0 ? 1 : -1), power(a, (t * (t - 1)) / 2)));
  const [X, inverse] = [new Matrix(n, rank), new Matrix(rank, n)];
  const placeOf = (i: number): number => (step > 0 ? n - 1 - i : i);
  for (let i = 0; i < n; i++) {
    let binomial = wide(1);
    for (let j = 0; j <= Math.min(i, rank - 1); j++) {
      if (j > 0) binomial = wideMultiply(binomial, wideDivide(gaps[i - j + 1], gaps[j]));
      const entry = wideMultiply(binomial, shrinking[i - j]);
      X.set(placeOf(i), j, wideToNumber(entry));
      if (i < rank) inverse.set(i, placeOf(j), wideToNumber(wideMultiply(entry, inverting[i - j])));
    }
  }
  if (!X.data.every(Number.isFinite) || !inverse.data.every(Number.isFinite)) {
    throw outOfRange("the triangular factor", 'for a base this near ±1 use eig with method "signed-svd"');
  }
  return { X, d, rank, error: eliminationError(rank), inverse };
}

/** A rank-revealing decomposition of the matrix with entries a^(i·j) for any a: symmetric where that is possible. */
export function factorSymmetricVandermonde(a: number, n: number): SymmetricRrd | Rrd {
  if (revealsRank(a) || n === 0) return symmetricVandermondeRrd(a, n);
  checkSize(n, n);
  // The nodes aⁱ crowd together, so their differences come from a^t − 1, never from rounded nodes.
  const [nodes, gaps] = [list(n, (i) => power(a, i)), list(n, (t) => powerMinusOne(a, t))];
  const gap = (i: number, k: number): Wide => (i < k ? negative(gap(k, i)) : wideMultiply(nodes[k], gaps[i - k]));
  const offset = (i: number, target: number): Wide =>
    nodes[i].mantissa * target > 0
      ? wideMultiply(wide(target), powerMinusOne(Math.abs(a), i))
      : wideSubtract(nodes[i], wide(target));
  return factorMonomial({ count: n, power: (i, t) => power(a, i * t), offset, gap }, n);
}

/** The determinant of the matrix with entries a^(i·j), in O(n log n). */
export function symmetricVandermondeDeterminant(a: number, n: number): MeasuredDeterminant {
  checkLimit("the order", n, MAX_DETERMINANT_ORDER);
  return measuredDeterminant(productOf(pivotsOf(a, n)), n * (n + 3));
}
