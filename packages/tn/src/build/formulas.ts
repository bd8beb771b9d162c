// Decompositions in closed form, for increasing nodes. Only the nodes themselves are ever subtracted, and running
// products make each entry O(1) on average. The products are compensated: on regular nodes their roundings would repeat
// down a column, and n of them in each entry could add up to n² in a result.
import { type Bd, identityBd } from "../bd/bd.ts";
import { CompensatedProduct } from "../wide/compensated-product.ts";
import type { Grid } from "../wide/grid.ts";

/** The y of a matrix without Cauchy columns. */
export const NO_POLES: Float64Array = /* @__PURE__ */ new Float64Array(0);

/**
 * Fills in the multipliers below the diagonal for the columns 1/(x + y_0), …, 1/(x + y_{k−1}), 1, x, x², …
 * (Koev 2005, (3.5) and (3.6)).
 */
function fillLower(multipliers: Grid, x: Float64Array, y: Float64Array): void {
  const { entries, nrows, ncols } = multipliers;
  const [running, entry] = [new CompensatedProduct(), new CompensatedProduct()];
  for (let r = 1; r < nrows; r++) {
    running.reset();
    for (let c = 0; c < Math.min(r, ncols); c++) {
      if (c > 0) running.times(x[r], -x[r - c]).over(x[r - 1], -x[r - 1 - c]);
      if (c < y.length) {
        entry.copy(running.over(x[r], y[c])).times(x[r - c - 1], y[c]);
        running.times(x[r - 1], y[c]);
      }
      (c < y.length ? entry : running).rounded().store(entries, multipliers.at(r, c));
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
  const bd = identityBd(x.length, ncols, 1);
  fillLower(bd.multipliers, x, y);
  for (let r = 0; r < bd.pivots.length; r++) nodalPivot(x, y, r).rounded().store(bd.pivots, r);
  return bd;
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

  const [running, entry] = [new CompensatedProduct(), new CompensatedProduct()];
  for (let c = k; c < ncols; c++) {
    for (let r = 0; r < Math.min(c, x.length); r++) {
      const at = multipliers.at(r, c);
      if (c - r > k) {
        multipliers.entries.set(at, x[r]);
        continue;
      }
      // Only the first column of powers has a running product.
      if (c === k && r > 0) entry.copy(running.times(x[r - 1], y[k - 1]).over(y[k - 1], -y[k - 1 - r]));
      else entry.reset();
      entry.times(x[r], y[c - r - 1]);
      entry.rounded().store(multipliers.entries, at);
    }
  }
  return bd;
}

/** Turns the lower multipliers of the powers into those of the Bernstein basis on an interval that ends at b. */
function weighLowerByBernstein(multipliers: Grid, x: Float64Array, b: number): void {
  const { entries, nrows, ncols } = multipliers;
  const [power, weight] = [new CompensatedProduct(), new CompensatedProduct()];
  for (let r = 1; r < nrows; r++) {
    power.reset().over(b, -x[r - 1]);
    for (let c = ncols - 1; c >= 0; c--) {
      if (c < r) {
        const at = multipliers.at(r, c);
        weight.copy(power).times(b, -x[r - c - 1]);
        weight.rounded().timesAt(entries, at).store(entries, at);
      }
      power.times(b, -x[r]).over(b, -x[r - 1]);
    }
  }
}

/**
 * The Bernstein basis on the interval [a, b], at nodes in it (Marco and Martínez 2007, (3.5)–(3.7)). Only the node of
 * the last column's pivot, or a later one, may be b.
 */
export function bernsteinBd(x: Float64Array, degree: number, a = 0, b = 1): Bd {
  const bd = identityBd(x.length, degree + 1, 3);
  const { multipliers, pivots } = bd;
  fillLower(multipliers, x, NO_POLES);
  weighLowerByBernstein(multipliers, x, b);

  const [odds, entry] = [new CompensatedProduct(), new CompensatedProduct()];
  for (let r = 0; r < pivots.length; r++) {
    const pivot = nodalPivot(x, NO_POLES, r);
    for (let s = 0; s < r; s++) {
      pivot.times(degree - s).over(s + 1);
      pivot.over(b, -x[s]);
    }
    if (r < degree) odds.reset().times(x[r], -a).over(b, -x[r]);
    for (let c = r + 1; c <= degree; c++) {
      pivot.times(b, -x[r]).over(b, -a);
      entry.copy(odds).times(degree - c + 1);
      entry.over(c).rounded().store(multipliers.entries, multipliers.at(r, c));
    }
    pivot.rounded().store(pivots, r);
  }
  return bd;
}
