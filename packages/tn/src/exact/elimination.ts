import type { Matrix } from "@hra/core";
import { bitLength, checkLimit, type Dyadic, ratioToWide, reportProgress, toDyadic } from "@hra/core/internal";
import type { Bd } from "../bd/bd.ts";
import { fromCauchonForm, hasDecomposition } from "../bd/cauchon-form.ts";
import { Grid } from "../wide/grid.ts";
import { Register } from "../wide/register.ts";
import { eliminate, type RationalRow, rest } from "./rational-row.ts";

/** The largest order, and the largest number of rows or columns beside a shorter side. */
const MAX_ORDER = 128;
const MAX_LENGTH = 10_000;
/** The order at which entries of 64 bits take the most work that is allowed. */
const MAX_EFFORT = 128;

/** A matrix as integers: entry (i, j) is `rows[i][j] · 2^(rowExponents[i] + columnExponents[j])`. */
interface IntegerMatrix {
  readonly rows: bigint[][];
  readonly rowExponents: number[];
  readonly columnExponents: number[];
}

/** Throws `TOO_LARGE` for a shape that exact elimination does not take. */
export function checkExactSize(nrows: number, ncols: number): void {
  const remedy = "describe the matrix by its nodes or its bidiagonal decomposition";
  checkLimit("the order of a matrix for exact elimination", Math.min(nrows, ncols), MAX_ORDER, remedy);
  checkLimit("the longer side of a matrix for exact elimination", Math.max(nrows, ncols), MAX_LENGTH, remedy);
}

/**
 * Scaling a row or a column scales just that line of the Cauchon matrix (Theorem 4.1), so powers of two stay outside.
 */
function toIntegers(matrix: Matrix): IntegerMatrix {
  const dyadics = matrix.toArray().map((row) => row.map(toDyadic));
  const least = (line: Dyadic[], offsets: number[]): number => {
    const exponents = line.flatMap(({ integer, exponent }, k) =>
      integer === 0n ? [] : [exponent - (offsets[k] ?? 0)],
    );
    return exponents.length === 0 ? 0 : Math.min(...exponents);
  };
  const rowExponents = dyadics.map((row) => least(row, []));
  const columnExponents = Array.from({ length: matrix.ncols }, (_, j) =>
    least(
      dyadics.map((row) => row[j]),
      rowExponents,
    ),
  );
  const rows = dyadics.map((row, i) =>
    row.map(({ integer, exponent }, j) => integer << BigInt(exponent - rowExponents[i] - columnExponents[j])),
  );
  return { rows, rowExponents, columnExponents };
}

/** The order of the square matrix with 64-bit entries that would be as much work: mnp products of p-fold length. */
function effortOf({ rows, columnExponents }: IntegerMatrix): number {
  const [m, n] = [rows.length, columnExponents.length];
  const words = rows.reduce((most, row) => Math.max(most, ...row.map((entry) => bitLength(entry) / 64)), 1);
  return Math.round((m * n * Math.min(m, n) ** 3 * words ** 2) ** (1 / 5));
}

/** The work of {@link exactBd}, as the order of a square matrix with 64-bit entries. O(mn). */
export function exactEffort(matrix: Matrix): number {
  return effortOf(toIntegers(matrix));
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
  const integers = toIntegers(matrix);
  const what = "the work of exact elimination, as an order with entries of 64 bits,";
  checkLimit(what, effortOf(integers), MAX_EFFORT, "the entries of a row or column differ too much in size");

  const pivots = Grid.zeros(nrows, ncols);
  const pivot = new Register();
  let rows = integers.rows.map((numerators): RationalRow => ({ numerators, denominator: 1n }));
  for (let j = 0; j < ncols; j++) {
    reportProgress("Exact elimination", j / ncols);
    rows.forEach(({ numerators, denominator }, i) => {
      if (numerators[0] === 0n) return;
      const scale = integers.rowExponents[i] + integers.columnExponents[j];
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

/** A negative entry or a negative 2×2 minor of neighbours, if doubles can tell of one. O(mn), and far less if so. */
export function plainViolation({ nrows, ncols, data }: Matrix): string | undefined {
  for (let j = 0; j < ncols; j++) {
    for (let i = 0, at = j * nrows; i < nrows; i++, at++) {
      if (data[at] < 0) return `entry (${i}, ${j}) is negative`;
      // Rounding keeps the order of two products, or makes them equal.
      if (i > 0 && j > 0 && data[at - nrows - 1] * data[at] < data[at - 1] * data[at - nrows]) {
        return `the minor in rows ${i - 1}, ${i} and columns ${j - 1}, ${j} is negative`;
      }
    }
  }
  return undefined;
}

/** Where the pivots show a negative minor: they must be nonnegative, and a Cauchon matrix (Theorem 3.1). */
export function pivotViolation(pivots: Grid): string | undefined {
  const { nrows, ncols, entries } = pivots;
  const within = (i: number, j: number): string => `a minor within rows 0 to ${i} and columns 0 to ${j} is negative`;
  // For each row, the lowest nonzero entry that stands under one of its zeros so far; 0 for none.
  const blocker = new Int32Array(nrows);
  for (let j = 0; j < ncols; j++) {
    let lowest = 0;
    for (let i = 0; i < nrows; i++) {
      if (entries.mantissaAt(pivots.at(i, j)) < 0) return within(i, j);
      if (pivots.isZero(i, j)) continue;
      if (blocker[i] > 0) return within(blocker[i], j);
      lowest = i;
    }
    for (let i = 0; i < lowest; i++) if (pivots.isZero(i, j)) blocker[i] ||= lowest;
  }
  return undefined;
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
