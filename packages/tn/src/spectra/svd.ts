import { wideBidiagonalSvd, wideSingularValues } from "@hra/bidiagonal/internal";
import type { Matrix, Svd, Values, Wide } from "@hra/core";
import { toSpectrum } from "@hra/core/internal";
import type { MatrixInput } from "@hra/structured";
import { type Bd, transposed } from "../bd/bd.ts";
import { relativeAccuracy } from "../bd/errors.ts";
import { bidiagonalize } from "../bd/reductions.ts";
import { undoRotations } from "../bd/rotations.ts";
import { restoreRows } from "../build/layout.ts";
import { checkCubicWork, checkPlan, type Plan } from "../build/plan.ts";

function isWide({ multipliers }: Bd): boolean {
  return multipliers.nrows < multipliers.ncols;
}

/** The thin singular value decomposition of T. */
export function svdOfBd(bd: Bd): { values: Wide[]; U: Matrix; V: Matrix } {
  if (isWide(bd)) {
    const { values, U, V } = svdOfBd(transposed(bd));
    return { values, U: V, V: U };
  }
  const { diag, upper, left, right } = bidiagonalize(bd);
  const { values, U, V } = wideBidiagonalSvd(diag, upper);
  return { values, U: undoRotations(left, U, bd.multipliers.nrows), V: undoRotations(right, V, diag.length) };
}

export function singularValuesOf({ layout, build }: Plan): Values {
  checkCubicWork(layout.nrows, layout.ncols);
  const bd = build();
  const { diag, upper } = bidiagonalize(isWide(bd) ? transposed(bd) : bd);
  return { ...toSpectrum(wideSingularValues(diag, upper)), accuracy: relativeAccuracy(bd) };
}

export function svdOf({ layout, build }: Plan): Svd & { readonly U: Matrix; readonly V: Matrix } {
  checkCubicWork(layout.nrows, layout.ncols);
  const bd = build();
  const { values, U, V } = svdOfBd(bd);
  return {
    ...toSpectrum(values),
    U: restoreRows(U, layout.rowOrder, layout.rowSigns),
    V: restoreRows(V, layout.columnOrder, layout.columnSigns),
    accuracy: relativeAccuracy(bd),
  };
}

/**
 * The singular values, descending, of a matrix that `decompose` takes.
 *
 * Each has a relative error of about n·ε (n²·ε has been seen), whatever the condition number, and beyond the double
 * range too. (16/3)n³ flops; up to order 2000. Koev (2005), Algorithm 6.1.
 */
export function singularValues(A: MatrixInput): Values {
  return singularValuesOf(checkPlan(A));
}

/**
 * {@link singularValues}, with the thin factors U and V. Each vector is right to about n·ε over the relative gap of its
 * value (Koev 2005, Proposition 7.6). O(mn²); up to order 2000.
 */
export function svd(A: MatrixInput): Svd & { readonly U: Matrix; readonly V: Matrix } {
  return svdOf(checkPlan(A));
}
