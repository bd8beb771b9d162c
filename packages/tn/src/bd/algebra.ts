// Decompositions of products, inverses and converses (Koev 2007). Each is built from sweeps, and so never subtracts.
import { reportProgress } from "@hra/core/internal";
import type { Grid } from "../wide/grid.ts";
import { Register } from "../wide/register.ts";
import { type Bd, cloneBd, identityBd, scaleRows, transposed } from "./bd.ts";
import { applySweep, columnSweep, emptySweep, mergeIntoLower } from "./sweep.ts";

/** Overwrites the multipliers below the diagonal with those of `source`, as far as it has them. */
function copyLower(target: Grid, source: Grid): void {
  for (let j = 0; j < Math.min(target.ncols, source.ncols); j++) {
    for (let i = j + 1; i < target.nrows; i++) target.entries.copy(target.at(i, j), source.entries, source.at(i, j));
  }
}

/** The first `ncols` columns of the unit lower triangular factor L. */
export function lowerFactor({ multipliers }: Bd, ncols: number = multipliers.nrows): Bd {
  const lower = identityBd(multipliers.nrows, ncols);
  copyLower(lower.multipliers, multipliers);
  return lower;
}

/** A·L·D, where B = L·D·U. Uses `a` up. */
function timesLowerAndPivots(a: Bd, b: Bd): Bd {
  const { nrows, ncols } = b.multipliers;
  for (let c = 0; c < Math.min(nrows - 1, ncols); c++) {
    reportProgress("Multiplying decompositions", c / ncols);
    applySweep(a, columnSweep(b.multipliers, c));
  }
  const product = cloneBd(a, a.multipliers.nrows, ncols);
  scaleRows(transposed(product), b.pivots);
  return product;
}

/** A·B, where the inner dimension is not the only smallest one. */
export function multiplyBds(a: Bd, b: Bd): Bd {
  // First A·L_B·D_B = L·D·U; then D·U·U_B is the transpose of another product with a lower triangular factor.
  const partial = timesLowerAndPivots(cloneBd(a), b);
  const product = transposed(timesLowerAndPivots(lowerFactor(transposed(b)), transposed(partial)));
  copyLower(product.multipliers, partial.multipliers);
  return product;
}

/** J·L⁻¹·J, with J = diag(±1): the inverse of L_d is the factor of one column, so diagonals become columns. */
function invertedLower({ multipliers }: Bd): Bd {
  const n = multipliers.nrows;
  const inverse = identityBd(n, n);
  const target = inverse.multipliers;
  for (let d = 1; d < n; d++) {
    for (let i = d; i < n; i++) target.entries.copy(target.at(i, d - 1), multipliers.entries, multipliers.at(i, i - d));
  }
  return inverse;
}

/** J·A⁻¹·J for a square A. */
export function signedInverseBd(bd: Bd): Bd {
  const upper = transposed(invertedLower(transposed(bd)));
  const reciprocals = bd.pivots.clone();
  const pivot = new Register();
  for (let k = 0; k < reciprocals.length; k++) pivot.set(1).overAt(bd.pivots, k).store(reciprocals, k);
  scaleRows(transposed(upper), reciprocals);
  return multiplyBds(upper, invertedLower(bd));
}

/** The converse of U, which is lower triangular: each row of multipliers, reversed, is one sweep. */
function reversedUpper({ multipliers }: Bd): Bd {
  const n = multipliers.nrows;
  const lower = identityBd(n, n);
  for (let i = n - 2; i >= 0; i--) {
    const sweep = emptySweep(1, n - 1 - i);
    for (let j = 1; j <= sweep.last; j++) sweep.x.copy(j, multipliers.entries, multipliers.at(i, n - j));
    mergeIntoLower(lower.multipliers, sweep);
  }
  return lower;
}

/** A square A with its rows and columns in reverse order. */
export function converseBd(bd: Bd): Bd {
  const upper = transposed(reversedUpper(transposed(bd)));
  const pivots = bd.pivots.clone();
  for (let k = 0; k < pivots.length; k++) pivots.copy(k, bd.pivots, pivots.length - 1 - k);
  scaleRows(transposed(upper), pivots);
  return multiplyBds(upper, reversedUpper(bd));
}

/** The block of L from row and column k on, which is the product of the same blocks of the factors C_c. */
function trailingLower(source: Grid, k: number): Grid {
  const order = source.nrows - k;
  const { multipliers } = identityBd(order, order);
  for (let c = 0; c < Math.min(source.nrows - 1, source.ncols); c++) {
    const sweep = emptySweep(Math.max(1, c + 1 - k), order - 1);
    for (let j = sweep.first; j <= sweep.last; j++) sweep.x.copy(j, source.entries, source.at(j + k, c));
    mergeIntoLower(multipliers, sweep);
  }
  return multipliers;
}

/** The Schur complement of the leading k×k block: the product of the trailing blocks of L, D and U. */
export function schurComplementBd({ multipliers, pivots, roundings }: Bd, k: number): Bd {
  const complement = identityBd(multipliers.nrows - k, multipliers.ncols - k, roundings);
  for (let i = 0; i < complement.pivots.length; i++) complement.pivots.copy(i, pivots, k + i);
  copyLower(complement.multipliers, trailingLower(multipliers, k));
  copyLower(complement.multipliers.transposed(), trailingLower(multipliers.transposed(), k));
  return complement;
}

/** Whether below each zero multiplier there are only zeros, as Neville elimination leaves them. */
export function hasNevillePattern(multipliers: Grid): boolean {
  for (let j = 0; j < multipliers.ncols; j++) {
    for (let i = j + 2; i < multipliers.nrows; i++) {
      if (multipliers.isZero(i - 1, j) && !multipliers.isZero(i, j)) return false;
    }
  }
  return true;
}

/** The one array for this matrix that has the pattern of Neville elimination on both sides of the diagonal. */
export function normalized(bd: Bd): Bd {
  if (hasNevillePattern(bd.multipliers) && hasNevillePattern(bd.multipliers.transposed())) return bd;
  // Multiplying the factors into the identity, one by one, keeps that pattern.
  return schurComplementBd(bd, 0);
}
