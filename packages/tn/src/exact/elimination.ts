import type { Matrix } from "@hra/core";
import { checkLimit, ratioToWide, reportProgress } from "@hra/core/internal";
import type { Bd } from "../bd/bd.ts";
import { fromCauchonForm, hasDecomposition } from "../bd/cauchon-form.ts";
import { Grid } from "../wide/grid.ts";
import { Register } from "../wide/register.ts";
import { integerRows, integerScaling } from "./integers.ts";
import { eliminate, type RationalRow, rest } from "./rational-row.ts";
import { pivotViolation, plainViolation } from "./violations.ts";

/** The largest order, and the largest number of rows or columns beside a shorter side. */
const MAX_ORDER = 128;
const MAX_LENGTH = 10_000;
/** The order at which entries of 64 bits take the most work that is allowed. */
const MAX_EFFORT = 128;

/** Throws `TOO_LARGE` for a shape that exact elimination does not take. */
export function checkExactSize(nrows: number, ncols: number): void {
  const remedy = "describe the matrix by its nodes or its bidiagonal decomposition";
  checkLimit("the order of a matrix for exact elimination", Math.min(nrows, ncols), MAX_ORDER, remedy);
  checkLimit("the longer side of a matrix for exact elimination", Math.max(nrows, ncols), MAX_LENGTH, remedy);
}

/**
 * The Cauchon algorithm (Rasheed, Adm and Garloff 2026, Algorithm 3.1) in exact arithmetic, mirrored so that it starts
 * at the top left corner: Neville elimination that carries on above the diagonal, and steps over zero pivots. Entry (i,
 * j) of the result depends on the leading (i + 1)×(j + 1) block alone, and is correctly rounded. With `stopAtNegative`,
 * the columns after the first with a negative entry are left zero.
 */
export function exactPivots(matrix: Matrix, stopAtNegative: boolean): Grid {
  const { nrows, ncols } = matrix;
  checkExactSize(nrows, ncols);
  const scaling = integerScaling(matrix);
  const what = "the work of exact elimination, as an order with entries of 64 bits,";
  checkLimit(what, scaling.effort, MAX_EFFORT, "the entries of a row or column differ too much in size");

  const pivots = Grid.zeros(nrows, ncols);
  const pivot = new Register();
  let rows = integerRows(matrix, scaling).map((numerators): RationalRow => ({ numerators, denominator: 1n }));
  for (let j = 0; j < ncols; j++) {
    reportProgress("Exact elimination", j / ncols);
    rows.forEach(({ numerators, denominator }, i) => {
      if (numerators[0] === 0n) return;
      const scale = scaling.rowExponents[i] + scaling.columnExponents[j];
      pivot.copy(ratioToWide(numerators[0], denominator)).times(1, scale).store(pivots.entries, pivots.at(i, j));
    });
    if (stopAtNegative && rows.some(({ numerators }) => numerators[0] < 0n)) break;
    rows = eliminateColumn(rows);
  }
  return pivots;
}

/** Each row loses its first entry to the nearest row above that has one. */
function eliminateColumn(rows: readonly RationalRow[]): RationalRow[] {
  let above: RationalRow | undefined;
  return rows.map((row) => {
    if (row.numerators[0] === 0n) return rest(row);
    const reduced = above ? eliminate(row, above) : rest(row);
    above = row;
    return reduced;
  });
}

/** The decomposition of a matrix given by its entries, each within three roundings; or why it has none. */
export function exactBd(matrix: Matrix): Bd | string {
  const obvious = plainViolation(matrix);
  if (obvious) return obvious;
  const pivots = exactPivots(matrix, true);
  const cauchon = pivots.reversed().transposed();
  const violation = pivotViolation(pivots);
  if (violation) return violation;
  if (hasDecomposition(cauchon)) return fromCauchonForm(cauchon, 3);
  return "it has no negative minor, but a zero pivot that leaves it without a bidiagonal decomposition";
}
