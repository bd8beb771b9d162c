// Koev's (2005) Algorithm 4.4 moves one factor J_j(x, y) from the right of a decomposition to its place, through a chain
// of dependent divisions. Here all the factors of a sweep cross one bidiagonal factor before any goes on to the next.
// The operations are the same, but neighbours along a diagonal do not wait for each other's quotients.
//
// Nothing is subtracted anywhere in this file: that is what keeps every entry accurate.
import { WideArray } from "../wide/array.ts";
import type { Grid } from "../wide/grid.ts";
import { HUGE, Register, TINY } from "../wide/register.ts";
import type { Bd } from "./bd.ts";

/**
 * The product J_last⋯J_first, where J_j is the identity but for the block [y_j 0; x_j 1/y_j] in rows and columns j − 1
 * and j. Always x ≥ 0 and y ≥ 1; outside first…last, x is 0 and y is 1.
 */
export interface Sweep {
  readonly first: number;
  readonly last: number;
  readonly x: WideArray;
  readonly y: WideArray;
}

/** A sweep whose factors are all the identity, to be filled in. */
export function emptySweep(first: number, last: number): Sweep {
  return { first, last, x: WideArray.filled(last + 3, 0), y: WideArray.filled(last + 3, 1) };
}

/** The sweep E_{m−1}⋯E_first with the multipliers in one column. */
export function columnSweep(multipliers: Grid, column: number, first: number = column + 1): Sweep {
  const sweep = emptySweep(first, multipliers.nrows - 1);
  for (let j = first; j <= sweep.last; j++) sweep.x.copy(j, multipliers.entries, multipliers.at(j, column));
  return sweep;
}

/**
 * Multiplies the matrix on the right by the sweep, in place, and uses the sweep up. The multipliers above the diagonal
 * must be zero in the first `clearedRows` rows, wherever the sweep would meet them. O(mn).
 */
export function applySweep(bd: Bd, sweep: Sweep, clearedRows = 0): void {
  const { multipliers } = bd;
  const { nrows, ncols } = multipliers;
  const lastColumn = Math.min(sweep.last + 1, ncols - 1);
  for (let d = lastColumn - clearedRows; d >= Math.max(1, sweep.first - nrows); d--) {
    const [start, end] = [Math.max(sweep.first - 1, d + clearedRows), Math.min(lastColumn, nrows - 1 + d)];
    const isPlain = multipliers.entries.isPlain && sweep.x.isPlain && sweep.y.isPlain;
    const reached = isPlain ? crossUpperFactor(multipliers, d, sweep, start, end) : start;
    if (reached <= end) crossUpperFactorWidely(multipliers, d, sweep, reached, end);
  }
  crossPivots(bd.pivots, sweep);
  mergeIntoLower(multipliers, sweep);
}

/** Takes the bulges j = start…end through U_d, by (4.9). Returns the first j that doubles cannot hold. */
function crossUpperFactor(multipliers: Grid, d: number, sweep: Sweep, start: number, end: number): number {
  const u = multipliers.entries.mantissas;
  const x = sweep.x.mantissas;
  const y = sweep.y.mantissas;
  const step = multipliers.down + multipliers.across;
  let previous = y[start - 1];
  let j = start;
  for (let at = multipliers.at(j - d, j); j <= end; j++, at += step) {
    const scaled = u[at] * y[j + 1];
    const grown = y[j] + scaled * x[j];
    const entry = (scaled * previous) / (y[j] * grown);
    if (!(scaled > TINY && entry > TINY && entry < HUGE) && (scaled !== 0 || entry !== 0)) break;
    u[at] = entry;
    y[j] = previous = grown;
  }
  return j;
}

function crossUpperFactorWidely(multipliers: Grid, d: number, { x, y }: Sweep, start: number, end: number): void {
  const u = multipliers.entries;
  const [scaled, grown] = [new Register(), new Register()];
  for (let j = start; j <= end; j++) {
    const at = multipliers.at(j - d, j);
    if (u.isZero(at)) continue;
    scaled.load(u, at).timesAt(y, j + 1);
    grown.copy(scaled).timesAt(x, j).plusAt(y, j);
    scaled
      .timesAt(y, j - 1)
      .overAt(y, j)
      .overBy(grown)
      .store(u, at);
    grown.store(y, j);
  }
}

/** Takes the bulges through D, by (4.11), which leaves each y in the pivots. */
function crossPivots(pivots: WideArray, { first, last, x, y }: Sweep): void {
  const pivot = new Register();
  for (let j = Math.min(last, pivots.length - 1); j >= first - 1; j--) {
    pivot
      .load(pivots, j)
      .timesAt(y, j + 1)
      .overAt(y, j)
      .store(pivots, j);
    if (j >= first)
      pivot
        .timesAt(x, j)
        .overAt(pivots, j - 1)
        .store(x, j);
  }
}

/** Multiplies L on the right by E_last(x_last)⋯E_first(x_first): each bulge moves down a row as it crosses a factor. */
export function mergeIntoLower(multipliers: Grid, { first, last, x }: Sweep): void {
  const { nrows, entries } = multipliers;
  const sum = new Register();
  for (let d = 1; d <= nrows - first; d++) {
    let top = Math.min(last, nrows - d);
    if (top === nrows - d) {
      // This bulge has reached the last row, where it ends.
      sum
        .load(entries, multipliers.at(nrows - 1, top - 1))
        .plusAt(x, top)
        .store(entries, multipliers.at(nrows - 1, top - 1));
      top--;
    }
    const reached = entries.isPlain && x.isPlain ? crossLowerFactor(multipliers, d, x, top, first) : top;
    if (reached >= first) crossLowerFactorWidely(multipliers, d, x, reached, first);
  }
}

/** Takes the bulges j = top…first through L_d, by (4.14)–(4.16). Returns the first j that doubles cannot hold. */
function crossLowerFactor(multipliers: Grid, d: number, bulges: WideArray, top: number, first: number): number {
  const l = multipliers.entries.mantissas;
  const x = bulges.mantissas;
  const step = multipliers.down + multipliers.across;
  let j = top;
  for (let at = multipliers.at(j + d, j); j >= first; j--, at -= step) {
    if (x[j] === 0) continue;
    const before = l[at - step];
    const sum = before + x[j];
    const ratio = l[at] / sum;
    const entry = ratio * before;
    const bulge = ratio * x[j];
    const fits = ratio > TINY && ratio < HUGE && bulge > TINY && (entry > TINY || before === 0);
    if (!fits && (l[at] !== 0 || sum > HUGE)) break;
    l[at - step] = sum;
    l[at] = entry;
    x[j] = bulge;
  }
  return j;
}

function crossLowerFactorWidely(multipliers: Grid, d: number, x: WideArray, top: number, first: number): void {
  const l = multipliers.entries;
  const [sum, ratio, entry] = [new Register(), new Register(), new Register()];
  for (let j = top; j >= first; j--) {
    if (x.isZero(j)) continue;
    const [at, before] = [multipliers.at(j + d, j), multipliers.at(j + d - 1, j - 1)];
    sum.load(l, before).plusAt(x, j);
    ratio.load(l, at).overBy(sum);
    entry.copy(ratio).timesAt(l, before).store(l, at);
    ratio.timesAt(x, j).store(x, j);
    sum.store(l, before);
  }
}
