// Decompositions in closed form, for increasing nodes. Only the nodes themselves are ever subtracted, so each entry is
// accurate; running products make each O(1) on average.
import { type Bd, identityBd } from "../bd/bd.ts";
import { WideArray } from "../wide/array.ts";
import { CompensatedProduct } from "../wide/compensated-product.ts";
import type { Grid } from "../wide/grid.ts";
import { Register } from "../wide/register.ts";

/** A compensated product is rounded once; the rest allows for scaling a row and a column. */
const PIVOT_ROUNDINGS = 4;

/**
 * Fills in the multipliers below the diagonal for the columns 1/(x + y_0), …, 1/(x + y_{k−1}), 1, x, x², …
 * (Koev 2005, (3.5) and (3.6)).
 */
function fillLower(multipliers: Grid, x: Float64Array, y: Float64Array): void {
  const { entries, nrows, ncols } = multipliers;
  const products = WideArray.filled(nrows, 1);
  const [entry, product] = [new Register(), new Register()];
  for (let c = 0; c < ncols; c++) {
    for (let r = c + 1; r < nrows; r++) {
      entry.load(products, r);
      if (c > 0) entry.timesSum(x[r], -x[r - c]).overSum(x[r - 1], -x[r - 1 - c]);
      product.copy(entry);
      if (c < y.length) {
        entry.overSum(x[r], y[c]);
        product.copy(entry).timesSum(x[r - 1], y[c]);
        entry.timesSum(x[r - c - 1], y[c]);
      }
      product.store(products, r);
      entry.store(entries, multipliers.at(r, c));
    }
  }
}

/** Pivot r for those same columns: a quotient of Cauchy–Vandermonde determinants. */
function nodalPivot(x: Float64Array, y: Float64Array, r: number): CompensatedProduct {
  const pivot = new CompensatedProduct();
  for (let s = 0; s < r; s++) {
    pivot.times(x[r], -x[s]);
    if (s < y.length) pivot.over(x[r], y[s]);
    if (r < y.length) pivot.times(y[r], -y[s]).over(x[s], y[r]);
  }
  return r < y.length ? pivot.over(x[r], y[r]) : pivot;
}

/** L·D for the columns 1/(x + y_l) and then powers. With no y, this is the matrix of the Newton basis at any nodes. */
export function lowerAndPivots(x: Float64Array, y: Float64Array, ncols: number): Bd {
  const bd = identityBd(x.length, ncols, (y.length > 0 ? 4 : 2) * Math.min(x.length, ncols));
  fillLower(bd.multipliers, x, y);
  for (let r = 0; r < bd.pivots.length; r++) nodalPivot(x, y, r).store(bd.pivots, r);
  return { ...bd, pivotRoundings: PIVOT_ROUNDINGS };
}

/**
 * The matrix with the columns 1/(x + y_l), then the powers of x up to `ncols` columns in all: Cauchy,
 * Cauchy–Vandermonde or, with no y, Vandermonde. Needs x_0 + y_0 > 0, and x_0 ≥ 0 if there are powers beyond the
 * zeroth.
 */
export function cauchyVandermondeBd(x: Float64Array, y: Float64Array, ncols: number): Bd {
  const bd = lowerAndPivots(x, y, ncols);
  const { multipliers } = bd;
  const k = y.length;
  fillLower(multipliers.block(x.length, k).transposed(), y, x);

  const [entry, product] = [new Register(), new Register().set(1)];
  for (let c = k; c < ncols; c++) {
    for (let r = 0; r < Math.min(c, x.length); r++) {
      if (c - r > k) entry.set(x[r]);
      else entry.set(1).timesSum(x[r], y[c - r - 1]);
      if (c === k && r > 0) entry.timesBy(product.timesSum(x[r - 1], y[k - 1]).overSum(y[k - 1], -y[k - 1 - r]));
      entry.store(multipliers.entries, multipliers.at(r, c));
    }
  }
  return bd;
}

/**
 * The Bernstein basis on the interval [a, b], at nodes in it (Marco and Martínez 2007, (3.5)–(3.7)). Only the node of
 * the last column's pivot, or a later one, may be b.
 */
export function bernsteinBd(x: Float64Array, degree: number, a = 0, b = 1): Bd {
  const noPoles = new Float64Array(0);
  const bd = identityBd(x.length, degree + 1, 4 * (degree + 1));
  const { multipliers, pivots } = bd;
  fillLower(multipliers, x, noPoles);
  const { entries, nrows, ncols } = multipliers;
  const [entry, ratio, power] = [new Register(), new Register(), new Register()];
  for (let r = 1; r < nrows; r++) {
    ratio
      .set(1)
      .timesSum(b, -x[r])
      .overSum(b, -x[r - 1]);
    power.set(1);
    for (let c = degree; c >= 0; c--, power.timesBy(ratio)) {
      if (c >= r) continue;
      entry
        .load(entries, multipliers.at(r, c))
        .timesBy(power)
        .timesSum(b, -x[r - c - 1])
        .overSum(b, -x[r - 1]);
      entry.store(entries, multipliers.at(r, c));
    }
  }

  for (let r = 0; r < pivots.length; r++) {
    const pivot = nodalPivot(x, noPoles, r);
    for (let s = 0; s < r; s++)
      pivot
        .times(degree - s)
        .over(s + 1)
        .over(b, -x[s]);
    for (let c = r + 1; c < ncols; c++) {
      pivot.times(b, -x[r]).over(b, -a);
      entry
        .set(degree - c + 1)
        .timesSum(x[r], -a)
        .over(c)
        .overSum(b, -x[r])
        .store(entries, multipliers.at(r, c));
    }
    pivot.store(pivots, r);
  }
  return { ...bd, pivotRoundings: PIVOT_ROUNDINGS };
}
