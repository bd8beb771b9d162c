import type { Matrix } from "@hra/core";
import { identityOrder } from "@hra/core/internal";
import { RotatedBlock, withWorkspace } from "@hra/kernels";
import { Register } from "../wide/register.ts";
import { transposed } from "./bd.ts";
import { applySweep, type WorkingBd } from "./sweep.ts";

/** Rotations of rows j − 1 and j by [c_j s_j; −s_j c_j], taken from the last j down to `first`. */
export interface RotationSweep {
  readonly first: number;
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
}

/**
 * Zeroes a column from row `first` down by Givens rotations, in place; the columns before it must be done. A rotation
 * is an elimination, which just deletes a multiplier, and then a factor J (Koev 2005, section 4.3).
 */
export function rotateColumnAway(bd: WorkingBd, column: number, first: number): RotationSweep {
  const { multipliers } = bd;
  const { entries, nrows } = multipliers;
  const [cosines, sines] = [new Float64Array(nrows), new Float64Array(nrows)];
  if (first >= nrows) return { first, cosines, sines };
  const [tangent, secant] = [new Register(), new Register().set(1)];
  for (let j = nrows - 1; j >= first; j--) {
    // The rotation below has lengthened this entry by its secant.
    tangent.load(entries, multipliers.at(j, column)).timesBy(secant);
    entries.set(multipliers.at(j, column), 0);
    bd.y.set(j, secant.copy(tangent).hypotWithOne());
    cosines[j] = 1 / secant.toNumber();
    sines[j] = tangent.overBy(secant).store(bd.x, j).toNumber();
  }
  applySweep(transposed(bd), first, nrows - 1, column);
  return { first, cosines, sines };
}

/** Multiplies x by Qᵀ in place, where Qᵀ is the sweeps in the order in which they were made. */
export function applyRotations(sweeps: readonly RotationSweep[], x: Float64Array): void {
  for (const { first, cosines, sines } of sweeps) {
    for (let j = x.length - 1; j >= first; j--) {
      const upper = x[j - 1];
      x[j - 1] = cosines[j] * upper + sines[j] * x[j];
      x[j] = cosines[j] * x[j] - sines[j] * upper;
    }
  }
}

/** Q·X for that same Q, with X padded by zero rows to `nrows`. */
export function undoRotations(sweeps: readonly RotationSweep[], X: Matrix, nrows: number): Matrix {
  // The kernel rotates columns, so it gets the transpose.
  return withWorkspace(RotatedBlock.room(X.ncols, nrows), (workspace) => {
    const block = new RotatedBlock(workspace, X.ncols, nrows);
    for (let j = 0; j < X.ncols; j++) for (let i = 0; i < X.nrows; i++) block.set(j, i, X.get(i, j));
    for (const { first, cosines, sines } of [...sweeps].reverse()) {
      for (let j = first; j < nrows; j++) block.rotate(j - 1, j, cosines[j], -sines[j]);
    }
    return block.columns(Array.from(identityOrder(nrows))).transpose();
  });
}
