// Decompositions in closed form, for increasing nodes. Only the nodes themselves are ever subtracted, so each entry is
// accurate; running products make each O(1) on average.
import type { Bd } from "../bd/bd.ts";
import { identityBd } from "../bd/bd.ts";
import { WideArray } from "../wide/array.ts";
import type { Grid } from "../wide/grid.ts";
import { Register } from "../wide/register.ts";

/**
 * Fills in the multipliers below the diagonal for the columns 1/(x + y_0), …, 1/(x + y_{k−1}), 1, x, x², …
 * (Koev 2005, (3.5) and (3.6)).
 */
function fillLower(multipliers: Grid, x: Float64Array, y: Float64Array): void {
  const { entries, nrows, ncols } = multipliers;
  const products = WideArray.filled(nrows, 1);
  const entry = new Register();
  for (let c = 0; c < ncols; c++) {
    for (let r = c + 1; r < nrows; r++) {
      entry.load(products, r);
      if (c > 0) entry.timesSum(x[r], -x[r - c]).overSum(x[r - 1], -x[r - 1 - c]);
      if (c < y.length) {
        const product = entry.overSum(x[r], y[c]).mantissa;
        const { exponent } = entry;
        entry.timesSum(x[r - 1], y[c]).store(products, r);
        entry.set(product, exponent).timesSum(x[r - c - 1], y[c]);
      } else {
        entry.store(products, r);
      }
      entry.store(entries, multipliers.at(r, c));
    }
  }
}

/** The pivots for those same columns: quotients of Cauchy–Vandermonde determinants. */
export function nodalPivots(x: Float64Array, y: Float64Array, count: number): WideArray {
  const pivots = WideArray.filled(count, 0);
  const pivot = new Register();
  for (let r = 0; r < count; r++) {
    pivot.set(1);
    for (let s = 0; s < r; s++) {
      pivot.timesSum(x[r], -x[s]);
      if (s < y.length) pivot.overSum(x[r], y[s]);
      if (r < y.length) pivot.timesSum(y[r], -y[s]).overSum(x[s], y[r]);
    }
    if (r < y.length) pivot.overSum(x[r], y[r]);
    pivot.store(pivots, r);
  }
  return pivots;
}

/** L·D for the columns 1/(x + y_l) and then powers. With no y, this is the matrix of the Newton basis at any nodes. */
export function lowerAndPivots(x: Float64Array, y: Float64Array, ncols: number): Bd {
  const order = Math.min(x.length, ncols);
  const { multipliers } = identityBd(x.length, ncols);
  fillLower(multipliers, x, y);
  return { multipliers, pivots: nodalPivots(x, y, order), roundings: (y.length > 0 ? 4 : 2) * order };
}

/**
 * The matrix with the columns 1/(x + y_l), then the powers of x up to `ncols` columns in all: Cauchy, Cauchy–Vandermonde
 * or, with no y, Vandermonde. Needs x_0 + y_0 > 0, and x_0 ≥ 0 if there are powers beyond the zeroth.
 */
export function cauchyVandermondeBd(x: Float64Array, y: Float64Array, ncols: number): Bd {
  const bd = lowerAndPivots(x, y, ncols);
  const { multipliers } = bd;
  const k = y.length;
  fillLower(multipliers.leading(x.length, k).transposed(), y, x);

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
 * The Bernstein basis on the interval [a, b], at nodes in it (Marco and Martínez 2007, (3.5)–(3.7)). Only the node of the
 * last column's pivot, or a later one, may be b.
 */
export function bernsteinBd(x: Float64Array, degree: number, a = 0, b = 1): Bd {
  const { multipliers, pivots } = lowerAndPivots(x, new Float64Array(0), degree + 1);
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

  // At row r this is the binomial coefficient over the product of b − x_s for s < r.
  const factor = new Register().set(1);
  for (let r = 0; r < pivots.length; r++) {
    if (r > 0)
      factor
        .times(degree - r + 1)
        .over(r)
        .overSum(b, -x[r - 1]);
    entry.load(pivots, r).timesBy(factor);
    ratio.set(1).timesSum(b, -x[r]).overSum(b, -a);
    for (let c = r + 1; c < ncols; c++) entry.timesBy(ratio);
    entry.store(pivots, r);
    for (let c = r + 1; c < ncols; c++) {
      entry
        .set(degree - c + 1)
        .timesSum(x[r], -a)
        .over(c)
        .overSum(b, -x[r])
        .store(entries, multipliers.at(r, c));
    }
  }
  return { multipliers, pivots, roundings: 4 * ncols };
}
