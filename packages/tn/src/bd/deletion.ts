import { reportProgress } from "@hra/core/internal";
import { WideArray } from "../wide/array.ts";
import type { Grid } from "../wide/grid.ts";
import { Register } from "../wide/register.ts";
import { type Bd, cloneBd, transposed } from "./bd.ts";
import { mergeIntoLower, type WorkingBd, withWorkingCopy } from "./sweep.ts";

/** 2^−this stands for an infinitesimal: no product of a decomposition's true entries comes near its square root. */
const INFINITESIMAL = 2 ** 36;

/**
 * The decomposition of the block in these rows and columns; undefined if it has none, for a leading minor is zero.
 *
 * A block on the way there may have none either. So zeros become infinitesimal, which makes the matrix totally
 * positive, and what is still infinitesimal at the end becomes zero again. The multipliers stay finite if the pivots
 * do.
 */
export function submatrixBd(original: Bd, rows: ArrayLike<number>, columns: ArrayLike<number>): Bd | undefined {
  const positive = cloneBd(original);
  const { entries } = positive.multipliers;
  for (let k = 0; k < entries.length; k++) if (entries.isZero(k)) entries.set(k, 1, -INFINITESIMAL);
  const block = transposed(keepColumns(transposed(keepColumns(positive, columns)), rows));
  for (const array of [block.multipliers.entries, block.pivots]) {
    for (let k = 0; k < array.length; k++) if (array.exponentAt(k) < -INFINITESIMAL / 2) array.set(k, 0);
  }
  return block.pivots.doubles.includes(0) ? undefined : block;
}

/**
 * The decomposition of the columns `kept`, which increase. No leading minor may vanish as the others go, last first.
 * No subtraction; O(mn) for each column dropped, where n are kept, and O(m²) more for one before column m.
 */
export function keepColumns(original: Bd, kept: ArrayLike<number>): Bd {
  const { nrows } = original.multipliers;
  const width = kept.length === 0 ? 0 : kept[kept.length - 1] + 1;
  return withWorkingCopy(original, (bd) => {
    let ncols = width;
    for (let column = width - 1, next = kept.length - 1; column >= 0; column--) {
      reportProgress("Deleting columns", 1 - column / width);
      if (column === kept[next]) next--;
      else deleteColumn({ ...bd, multipliers: bd.multipliers.block(nrows, ncols--) }, column);
    }
    // One deletion can round just as the last did: 0.2 roundings for each, in every pivot, have been measured.
    return { ...cloneBd(bd, nrows, ncols), roundings: bd.roundings + width - ncols };
  });
}

/**
 * Deleting column k multiplies by a lower bidiagonal S, with ones on the diagonal before column k and below it from
 * there on. S crosses the upper factors and the pivots, and then joins the lower ones (Koev 2007). The last column is
 * left over.
 */
function deleteColumn(bd: WorkingBd, k: number): void {
  const { multipliers, pivots } = bd;
  const { nrows, ncols } = multipliers;
  // Entry (j, j) of S is at j − k.
  const diagonal = WideArray.filled(ncols - k, 0);
  for (let d = ncols - 1; d >= Math.max(1, k - nrows + 1); d--) crossUpperFactor(multipliers, d, diagonal, k);

  const entry = new Register();
  for (let j = k; j < Math.min(nrows, ncols - 1); j++) {
    entry
      .load(pivots, j)
      .timesAt(diagonal, j - k)
      .store(pivots, j);
    if (j + 1 === nrows) break;
    entry
      .load(pivots, j + 1)
      .overAt(pivots, j)
      .store(bd.x, j + 1);
    mergeIntoLower(bd, j + 1, j + 1);
  }
}

/** U_d·S = S′·U_d′, by the differential qd recurrence. */
function crossUpperFactor(multipliers: Grid, d: number, diagonal: WideArray, k: number): void {
  const { entries: u, nrows, ncols } = multipliers;
  const [carry, sum, ratio, entry] = [new Register(), new Register(), new Register(), new Register()];
  if (d <= k)
    entry
      .load(u, multipliers.at(k - d, k))
      .timesAt(diagonal, 0)
      .store(u, multipliers.at(k - d, k));
  let j = Math.max(k, d - 1);
  carry.load(diagonal, j - k);
  for (; j <= Math.min(ncols - 2, d + nrows - 2); j++) {
    const at = multipliers.at(j + 1 - d, j + 1);
    sum
      .copy(carry)
      .plusAt(u, at)
      .store(diagonal, j - k);
    ratio.load(diagonal, j + 1 - k);
    if (u.isZero(at)) {
      carry.copy(ratio);
    } else {
      entry.load(u, at).timesBy(ratio.overBy(sum)).store(u, at);
      carry.timesBy(ratio);
    }
  }
  carry.store(diagonal, j - k);
}
