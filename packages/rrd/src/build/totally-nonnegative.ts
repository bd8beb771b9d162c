import { HraError, type MatrixLike } from "@hra/core";
import { checkMatrix } from "@hra/structured/internal";
import {
  type Bd,
  bidiagonalForm,
  isSymmetric,
  type Plan,
  planOf,
  restoreRows,
  roundingError,
  transposed,
  tridiagonalForm,
} from "@hra/tn/internal";
import { multiply } from "../graded.ts";
import { checkSize, type Rrd, type SymmetricRrd } from "../rrd.ts";
import { pivotBidiagonal } from "./bidiagonal.ts";
import { pivotTridiagonal } from "./tridiagonal.ts";

function checkBd(bd: MatrixLike): Plan {
  return planOf(checkMatrix({ type: "tn", bd })) as Plan;
}

/** The claim for the values that come of a decomposition, shared between its two factors. */
function factorError(bd: Bd): number {
  return roundingError(bd) / 2;
}

function factorTall(bd: Bd): Rrd {
  const { diag, upper, left, right } = bidiagonalForm(bd);
  const { X, d, Y } = pivotBidiagonal(diag, upper);
  return { X: multiply(left, X), d, Y: multiply(right, Y), rank: d.length, error: factorError(bd) };
}

/** {@link totallyNonnegativeRrd} of a matrix that is totally nonnegative once its rows and columns are laid out. */
export function factorPlan({ layout, build }: Plan): Rrd {
  checkSize(layout.nrows, layout.ncols);
  const isWide = layout.nrows < layout.ncols;
  const bd = build();
  const { X, Y, ...rest } = factorTall(isWide ? transposed(bd) : bd);
  return {
    X: restoreRows(isWide ? Y : X, layout.rowOrder, layout.rowSigns),
    Y: restoreRows(isWide ? X : Y, layout.columnOrder, layout.columnSigns),
    ...rest,
  };
}

/**
 * A rank-revealing decomposition of the totally nonnegative matrix with the bidiagonal decomposition `bd`.
 *
 * d has relative error of a modest multiple of nε in each entry, and X and Y in each column. O(mn²), up to order 3000.
 * Rotations to bidiagonal form, then complete pivoting: Dopico and Koev (2006), section 5.1.
 */
export function totallyNonnegativeRrd(bd: MatrixLike): Rrd {
  return factorPlan(checkBd(bd));
}

/**
 * A symmetric rank-revealing decomposition of the totally nonnegative matrix with the symmetric bidiagonal
 * decomposition `bd`.
 *
 * d has relative error of a modest multiple of nε in each entry, and X in each column. O(n³), up to order 3000.
 * Rotations to tridiagonal form, then complete pivoting by minors: Dopico and Koev (2006), Algorithms 2 to 5.
 */
export function symmetricTotallyNonnegativeRrd(bd: MatrixLike): SymmetricRrd {
  const { layout, build } = checkBd(bd);
  checkSize(layout.nrows, layout.ncols);
  const decomposition = build();
  if (!isSymmetric(decomposition)) {
    throw new HraError("NOT_APPLICABLE", "bd is not symmetric, so neither is the matrix; use totallyNonnegativeRrd");
  }
  const { Q, ...tridiagonal } = tridiagonalForm(decomposition);
  const { X, d } = pivotTridiagonal(tridiagonal);
  return { X: multiply(Q, X), d, rank: d.length, error: factorError(decomposition) };
}
