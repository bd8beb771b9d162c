// Koev's (2005) Algorithm 4.4 moves one factor J_j(x, y) from the right of a decomposition to its place, through a chain
// of dependent divisions. Here all the factors of a sweep cross one bidiagonal factor before any goes on to the next.
// The operations are the same, but neighbours along a diagonal do not wait for each other, and so run in SIMD lanes.
// The kernels do that in doubles; where they stop, at the edge of the range, the loops here go on with exponents.
//
// Nothing is subtracted anywhere in this file: that is what keeps every entry accurate.
import { type BulgeChaseKernels, bulgeChaseKernels, withWorkspace } from "@hra/kernels";
import { WideArray } from "../wide/array.ts";
import { Grid } from "../wide/grid.ts";
import { HUGE, Register, TINY } from "../wide/register.ts";
import type { Bd } from "./bd.ts";

/**
 * A decomposition that is being transformed, and the sweep J_last⋯J_first that is next. J_j is the identity but for the
 * block [y_j 0; x_j 1/y_j] in rows and columns j − 1 and j, with x_j ≥ 0 and y_j ≥ 1.
 */
export interface WorkingBd extends Bd {
  readonly x: WideArray;
  readonly y: WideArray;
  readonly kernels: BulgeChaseKernels;
}

/** Runs `work` on a copy in the kernels' memory, stored by diagonals. Whatever `work` returns must not hold on to it. */
export function withWorkingCopy<Result>(original: Bd, work: (bd: WorkingBd) => Result): Result {
  const { nrows, ncols } = original.multipliers;
  const [room, bulges] = [Grid.roomByDiagonals(nrows, ncols), Math.max(nrows, ncols) + 2];
  return withWorkspace(room + 2 * bulges, (workspace) => {
    const reserve = (length: number): WideArray => new WideArray(workspace.view(workspace.allocate(length), length));
    const [x, y] = [reserve(bulges), reserve(bulges)];
    y.fill(1);
    const multipliers = Grid.byDiagonals(reserve(room), nrows, ncols).assign(original.multipliers);
    const kernels = workspace.load(bulgeChaseKernels);
    return work({ multipliers, pivots: original.pivots.clone(), roundings: original.roundings, x, y, kernels });
  });
}

/** Where an array of the working copy starts in the kernels' memory. */
const placeOf = ({ mantissas }: WideArray): number => mantissas.byteOffset / Float64Array.BYTES_PER_ELEMENT;

/**
 * Multiplies the matrix on the right by the sweep, in O(mn), and resets the sweep to the identity. The multipliers above
 * the diagonal must be zero in the first `clearedRows` rows, wherever the sweep would meet them.
 */
export function applySweep(bd: WorkingBd, first: number, last: number, clearedRows = 0): void {
  crossUpperFactors(bd, first, last, clearedRows);
  crossPivots(bd, first, last);
  mergeIntoLower(bd, first, last);
}

/** Takes the bulges through U, by (4.9). */
function crossUpperFactors(
  { multipliers, x, y, kernels }: WorkingBd,
  first: number,
  last: number,
  clearedRows: number,
): void {
  const { entries: u, nrows, ncols } = multipliers;
  const [uAt, xAt, yAt] = [placeOf(u), placeOf(x), placeOf(y)];
  const [scaled, grown] = [new Register(), new Register()];
  const lastColumn = Math.min(last + 1, ncols - 1);
  for (let d = lastColumn - clearedRows; d >= Math.max(1, first - nrows); d--) {
    // U_d has its entry of column j at base + j.
    const base = multipliers.at(-d, 0);
    const end = Math.min(lastColumn, nrows - 1 + d);
    let j = Math.max(first - 1, d + clearedRows);
    if (u.isPlain && x.isPlain && y.isPlain) j = kernels.crossUpper(uAt + base, xAt, yAt, j, end, TINY, HUGE);
    for (; j <= end; j++) {
      if (u.isZero(base + j)) continue;
      scaled.load(u, base + j).timesAt(y, j + 1);
      grown.copy(scaled).timesAt(x, j).plusAt(y, j);
      scaled
        .timesAt(y, j - 1)
        .overAt(y, j)
        .overBy(grown)
        .store(u, base + j);
      grown.store(y, j);
    }
  }
}

/** Takes the bulges through D, by (4.11), which leaves each y in the pivots. */
function crossPivots({ pivots, x, y }: WorkingBd, first: number, last: number): void {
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
  y.fill(1);
}

/**
 * Multiplies L on the right by E_last(x_last)⋯E_first(x_first), by (4.14)–(4.16), and resets x. A bulge moves down a row
 * with each factor that it crosses.
 */
export function mergeIntoLower({ multipliers, x, kernels }: WorkingBd, first: number, last: number): void {
  const { entries: l, nrows } = multipliers;
  const [lAt, xAt] = [placeOf(l), placeOf(x)];
  const [sum, ratio, entry] = [new Register(), new Register(), new Register()];
  for (let d = 1; d <= nrows - first; d++) {
    // L_d has its entry of column j at base + j.
    const base = multipliers.at(d, 0);
    let j = Math.min(last, nrows - d);
    if (j === nrows - d) {
      // This bulge has reached the last row, where it ends.
      sum
        .load(l, base + j - 1)
        .plusAt(x, j)
        .store(l, base + j - 1);
      j--;
    }
    if (l.isPlain && x.isPlain) j = kernels.crossLower(lAt + base, xAt, first, j, TINY, HUGE);
    for (; j >= first; j--) {
      if (x.isZero(j)) continue;
      sum.load(l, base + j - 1).plusAt(x, j);
      ratio.load(l, base + j).overBy(sum);
      entry
        .copy(ratio)
        .timesAt(l, base + j - 1)
        .store(l, base + j);
      ratio.timesAt(x, j).store(x, j);
      sum.store(l, base + j - 1);
    }
  }
  x.fill(0, first, last + 1);
}
