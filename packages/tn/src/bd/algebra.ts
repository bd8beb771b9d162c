// Decompositions of products, inverses and converses (Koev 2007). Each is built from sweeps, and so never subtracts.
import { reportProgress } from "@hra/core/internal";
import type { Grid } from "../wide/grid.ts";
import { Register } from "../wide/register.ts";
import { type Bd, cloneBd, identityBd, scaleColumns, transposed } from "./bd.ts";
import { applySweep, mergeIntoLower, withWorkingCopy } from "./sweep.ts";

/** Overwrites the multipliers below the diagonal with those of `source`, as far as it has them. */
function copyLower(target: Grid, source: Grid): void {
  for (let j = 0; j < Math.min(target.ncols, source.ncols); j++) {
    for (let i = j + 1; i < target.nrows; i++) target.entries.copy(target.at(i, j), source.entries, source.at(i, j));
  }
}

/** The unit lower triangular factor L. */
function lowerFactor({ multipliers }: Bd): Bd {
  const lower = identityBd(multipliers.nrows, multipliers.nrows);
  copyLower(lower.multipliers, multipliers);
  return lower;
}

/** A·L·D, where B = L·D·U. */
function timesLowerAndPivots(a: Bd, { multipliers, pivots }: Bd): Bd {
  const { entries, nrows, ncols } = multipliers;
  const product = withWorkingCopy(a, (bd) => {
    for (let c = 0; c < Math.min(nrows - 1, ncols); c++) {
      reportProgress("Multiplying decompositions", c / ncols);
      for (let j = c + 1; j < nrows; j++) bd.x.copy(j, entries, multipliers.at(j, c));
      applySweep(bd, c + 1, nrows - 1);
    }
    return cloneBd(bd, a.multipliers.nrows, ncols);
  });
  return scaleColumns(product, pivots);
}

/** A·B, where the inner dimension is not the only smallest one. */
export function multiplyBds(a: Bd, b: Bd): Bd {
  // First A·L_B·D_B = L·D·U; then D·U·U_B is the transpose of another product with a lower triangular factor.
  const partial = timesLowerAndPivots(a, b);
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
  return multiplyBds(scaleColumns(upper, reciprocals), invertedLower(bd));
}

/** The converse of U, which is lower triangular: each row of multipliers, reversed, is one sweep. */
function reversedUpper({ multipliers }: Bd): Bd {
  const n = multipliers.nrows;
  return withWorkingCopy(identityBd(n, n), (lower) => {
    for (let i = n - 2; i >= 0; i--) {
      for (let j = 1; j < n - i; j++) lower.x.copy(j, multipliers.entries, multipliers.at(i, n - j));
      mergeIntoLower(lower, 1, n - 1 - i);
    }
    return cloneBd(lower);
  });
}

/** A square A with its rows and columns in reverse order. */
export function converseBd(bd: Bd): Bd {
  const upper = transposed(reversedUpper(transposed(bd)));
  const pivots = bd.pivots.clone();
  for (let k = 0; k < pivots.length; k++) pivots.copy(k, bd.pivots, pivots.length - 1 - k);
  return multiplyBds(scaleColumns(upper, pivots), reversedUpper(bd));
}

/** The block of L from row and column k on, which is the product of the same blocks of the factors C_c. */
function trailingLower(source: Grid, k: number): Grid {
  const order = source.nrows - k;
  return withWorkingCopy(identityBd(order, order), (lower) => {
    for (let c = 0; c < Math.min(source.nrows - 1, source.ncols); c++) {
      const first = Math.max(1, c + 1 - k);
      for (let j = first; j < order; j++) lower.x.copy(j, source.entries, source.at(j + k, c));
      mergeIntoLower(lower, first, order - 1);
    }
    return lower.multipliers.clone();
  });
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
