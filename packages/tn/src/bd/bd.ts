import { wideCompare } from "@hra/core";
import { WideArray } from "../wide/array.ts";
import { Grid } from "../wide/grid.ts";
import { Register } from "../wide/register.ts";

/**
 * The bidiagonal decomposition of an m×n matrix (Koev 2005, section 4), with indices from 0.
 *
 * Let E_j(x) be the identity with x at (j, j − 1), and B the multipliers. The matrix is L·D·U, with the pivots in D,
 * and L is either of two equal products:
 * - by columns, C_0·C_1⋯, where C_c = E_{m−1}(B(m − 1, c))⋯E_{c+1}(B(c + 1, c));
 * - by diagonals, L_{m−1}⋯L_1, where L_d is unit lower bidiagonal and holds the entries B(k + d, k).
 *
 * Uᵀ is made from Bᵀ in the same way.
 */
export interface Bd {
  /** The diagonal of this array is not used. */
  readonly multipliers: Grid;
  /** Apart from the multipliers, as they leave the double range much sooner. */
  readonly pivots: WideArray;
  /** The relative error of each entry, in roundings. */
  readonly roundings: number;
}

/** The decomposition of the m×n identity. */
export function identityBd(nrows: number, ncols: number, roundings = 0): Bd {
  return { multipliers: Grid.zeros(nrows, ncols), pivots: WideArray.filled(Math.min(nrows, ncols), 1), roundings };
}

/** The decomposition stored in one array, with the pivots on its diagonal. It shares that array. */
export function splitPivots(array: Grid, roundings: number): Bd {
  const pivots = WideArray.filled(Math.min(array.nrows, array.ncols), 0);
  for (let k = 0; k < pivots.length; k++) pivots.copy(k, array.entries, array.at(k, k));
  return { multipliers: array, pivots, roundings };
}

/** A new array with the multipliers, and the pivots on its diagonal. */
export function joinPivots({ multipliers, pivots }: Bd): Grid {
  const array = multipliers.clone();
  for (let k = 0; k < pivots.length; k++) array.entries.copy(array.at(k, k), pivots, k);
  return array;
}

/** The decomposition of the transpose, as a view: changing one changes the other. */
export function transposed<Kind extends Bd>(bd: Kind): Kind {
  return { ...bd, multipliers: bd.multipliers.transposed() };
}

/** A copy. A smaller shape gives the leading submatrix; a larger one adds zero multipliers and unit pivots. */
export function cloneBd(bd: Bd, nrows: number = bd.multipliers.nrows, ncols: number = bd.multipliers.ncols): Bd {
  const pivots = bd.pivots.clone(Math.min(nrows, ncols));
  pivots.doubles.fill(1, bd.pivots.length);
  return { multipliers: bd.multipliers.clone(nrows, ncols), pivots, roundings: bd.roundings };
}

/** Multiplies row i of the matrix by scales[i] > 0, in place. The result shares its arrays, and counts the roundings. */
export function scaleRows(bd: Bd, scales: WideArray): Bd {
  const { multipliers, pivots } = bd;
  const { entries, nrows, ncols } = multipliers;
  const [ratio, entry] = [new Register(), new Register()];
  for (let i = 0; i < Math.min(nrows, scales.length); i++) {
    if (i < ncols) entry.load(pivots, i).timesAt(scales, i).store(pivots, i);
    if (i > 0) ratio.load(scales, i).overAt(scales, i - 1);
    for (let j = 0; j < Math.min(i, ncols); j++) {
      entry.load(entries, multipliers.at(i, j)).timesBy(ratio).store(entries, multipliers.at(i, j));
    }
  }
  return { ...bd, roundings: bd.roundings + 2 };
}

/** {@link scaleRows} for the columns. */
export function scaleColumns(bd: Bd, scales: WideArray): Bd {
  return transposed(scaleRows(transposed(bd), scales));
}

/** Whether the array is its own transpose, and so the matrix too. */
export function isSymmetric({ multipliers }: Bd): boolean {
  const { entries, nrows, ncols } = multipliers;
  if (nrows !== ncols) return false;
  for (let j = 0; j < ncols; j++) {
    for (let i = j + 1; i < nrows; i++) {
      if (wideCompare(entries.wideAt(multipliers.at(i, j)), entries.wideAt(multipliers.at(j, i))) !== 0) return false;
    }
  }
  return true;
}
