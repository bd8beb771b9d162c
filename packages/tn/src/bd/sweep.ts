// Koev's (2005) Algorithm 4.4 moves one factor J_j(x, y) from the right of a decomposition to its place, through a
// chain of dependent divisions. Here all the factors of a sweep cross one bidiagonal factor before any goes on to the
// next. The operations are the same, but neighbours along a diagonal do not wait for each other, and so run in SIMD
// lanes. The kernels do that in doubles; a bulge at which they stop, at the edge of the range, is taken here with
// exponents.
//
// Nothing is subtracted anywhere in this file: that is what keeps every entry accurate.
import { type BulgeChaseKernels, bulgeChaseKernels, withWorkspace } from "@hra/kernels";
import { WideArray } from "../wide/array.ts";
import { Grid } from "../wide/grid.ts";
import { HUGE, isSafe, Register, TINY } from "../wide/register.ts";
import type { Bd } from "./bd.ts";
import { Growth } from "./growth.ts";

/**
 * A decomposition that is being transformed, and the sweep J_last⋯J_first that is next. J_j is the identity but for the
 * block [y_j 0; x_j 1/y_j] in rows and columns j − 1 and j, with x_j ≥ 0 and y_j ≥ 1.
 */
export interface WorkingBd extends Bd {
  readonly x: WideArray;
  readonly y: Growth;
  readonly kernels: BulgeChaseKernels;
}

/**
 * Runs `work` on a copy in the kernels' memory, stored by diagonals. Whatever `work` returns must not hold on to it.
 */
export function withWorkingCopy<Result>(original: Bd, work: (bd: WorkingBd) => Result): Result {
  const { nrows, ncols } = original.multipliers;
  const [room, bulges] = [Grid.roomByDiagonals(nrows, ncols), Math.max(nrows, ncols) + 1];
  return withWorkspace(room + 4 * bulges, (workspace) => {
    const reserve = (length: number): Float64Array => workspace.view(workspace.allocate(length), length);
    const x = new WideArray(reserve(bulges));
    const y = new Growth(x, () => reserve(bulges));
    const multipliers = Grid.byDiagonals(new WideArray(reserve(room)), nrows, ncols).assign(original.multipliers);
    const kernels = workspace.load(bulgeChaseKernels);
    return work({ multipliers, pivots: original.pivots.clone(), roundings: original.roundings, x, y, kernels });
  });
}

/** Where an array of the working copy starts in the kernels' memory. */
const placeOf = (array: Float64Array): number => array.byteOffset / Float64Array.BYTES_PER_ELEMENT;

/**
 * Multiplies the matrix on the right by the sweep, in O(mn), and resets the sweep to the identity. The multipliers
 * above the diagonal must be zero in the first `clearedRows` rows, wherever the sweep would meet them.
 */
export function applySweep(bd: WorkingBd, first: number, last: number, clearedRows = 0): void {
  crossUpperFactors(bd, first, last, clearedRows);
  crossPivots(bd, first, last);
  mergeIntoLower(bd, first, last);
}

/** Takes the bulges through U, by (4.9). */
function crossUpperFactors(bd: WorkingBd, first: number, last: number, clearedRows: number): void {
  const { multipliers, y, kernels } = bd;
  const { entries, nrows, ncols } = multipliers;
  const [u, slopes, curvatures, growth] = [entries.doubles, y.slopes, y.curvatures, y.mantissas].map(placeOf);
  const lastColumn = Math.min(last + 1, ncols - 1);
  y.begin();
  for (let d = lastColumn - clearedRows; d >= Math.max(1, first - nrows); d--) {
    // U_d has its entry of column j at base + j.
    const base = multipliers.at(-d, 0);
    const end = Math.min(lastColumn, nrows - 1 + d);
    let isRescaled = false;
    for (let j = Math.max(first - 1, d + clearedRows); j <= end; ) {
      j = kernels.crossUpper(u + base, slopes, growth, curvatures, j, end, TINY, HUGE);
      if (j > end) break;
      if (!isRescaled && y.rescale(j)) isRescaled = true;
      else crossUpperEntry(bd, base + j, j++);
    }
  }
}

function crossUpperEntry({ multipliers: { entries: u }, x, y }: WorkingBd, at: number, j: number): void {
  const [previous, own, next] = [y.at(j - 1), y.at(j), y.at(j + 1)];
  const scaled = new Register().load(u, at).timesBy(next);
  const grown = new Register().copy(scaled).timesAt(x, j).plus(own.mantissa, own.exponent);
  scaled.timesBy(previous).overBy(own).overBy(grown).store(u, at);
  y.update(j, grown);
}

/** Takes the bulges through D, by (4.11), which leaves each y in the pivots. */
function crossPivots(bd: WorkingBd, first: number, last: number): void {
  const [d, x, y] = [bd.pivots.doubles, bd.x.doubles, bd.y.mantissas];
  for (let j = Math.min(last, d.length - 1); j >= first; j--) {
    const pivot = (d[j] * y[j + 1]) / y[j];
    const product = pivot * x[j];
    const bulge = product / d[j - 1];
    if (!bd.y.isScaled && isSafe(pivot) && isSafe(product) && isSafe(bulge)) {
      d[j] = pivot;
      x[j] = bulge;
    } else {
      const above = j - 1;
      rescalePivot(bd, j).timesAt(bd.x, j).overAt(bd.pivots, above).store(bd.x, j);
    }
  }
  if (first <= d.length) rescalePivot(bd, first - 1);
  bd.y.reset();
}

function rescalePivot({ pivots, y }: WorkingBd, j: number): Register {
  const [own, next] = [y.at(j), y.at(j + 1)];
  return new Register().load(pivots, j).timesBy(next).overBy(own).store(pivots, j);
}

/**
 * Multiplies L on the right by E_last(x_last)⋯E_first(x_first), by (4.14)–(4.16), and resets x. A bulge moves down a
 * row with each factor that it crosses.
 */
export function mergeIntoLower({ multipliers, x, kernels }: WorkingBd, first: number, last: number): void {
  const { entries, nrows } = multipliers;
  const [l, bulges] = [entries.doubles, x.doubles].map(placeOf);
  const sum = new Register();
  for (let d = 1; d <= nrows - first; d++) {
    // L_d has its entry of column j at base + j.
    const base = multipliers.at(d, 0);
    const ending = nrows - d;
    if (ending <= last) {
      // This bulge has reached the last row.
      const at = base + ending - 1;
      sum.load(entries, at).plusAt(x, ending).store(entries, at);
    }
    for (let j = Math.min(last, ending - 1); j >= first; j--) {
      j = kernels.crossLower(l + base, bulges, first, j, TINY, HUGE);
      if (j >= first) crossLowerEntry(entries, base + j, x, j);
    }
  }
  x.doubles.fill(0, first, last + 1);
}

function crossLowerEntry(l: WideArray, at: number, x: WideArray, j: number): void {
  const before = at - 1;
  const sum = new Register().load(l, before).plusAt(x, j);
  const ratio = new Register().load(l, at).overBy(sum);
  new Register().copy(ratio).timesAt(l, before).store(l, at);
  ratio.timesAt(x, j).store(x, j);
  sum.store(l, before);
}
