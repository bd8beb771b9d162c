import { HraError, Matrix, wideToNumber } from "@hra/core";
import { checkLimit, isNormal, UNIT_ROUNDOFF } from "@hra/core/internal";
import { type Checked, checkMatrix } from "./check.ts";
import type { MatrixInput } from "./descriptions.ts";
import { entryRule } from "./entries.ts";
import { sizeOf } from "./shape.ts";

/** A matrix's entries as doubles. Each is off by at most `relativeError` times its size, plus `absoluteError`. */
export interface Expansion {
  /** For a dense matrix this is its own `rows`, not a copy. */
  readonly entries: Matrix;
  /** 0 where the description stores its entries. */
  readonly relativeError: number;
  /** 0 unless an entry underflowed or is a sum that may have cancelled. */
  readonly absoluteError: number;
}

/** The most multiplications of wide numbers to spend on the entries: a minute or two. */
const MAX_WORK = 1_000_000_000;

/** About how many multiplications one entry takes. A power takes one for each bit of its exponent. */
function workOfEntry(matrix: Checked): number {
  const [nrows, ncols] = sizeOf(matrix);
  const bits = (exponent: number): number => Math.ceil(Math.log2(exponent + 1));
  switch (matrix.type) {
    case "tn":
      return Math.max(nrows, ncols);
    case "rrd":
    case "symmetric-rrd":
      return matrix.d.length;
    case "vandermonde":
    case "cauchy-vandermonde":
      return bits(ncols);
    case "symmetric-vandermonde":
    case "bernstein-vandermonde":
      return 2 * bits(ncols);
    case "generalized-vandermonde":
      return bits(matrix.exponents[ncols - 1] ?? 0);
    default:
      return 1;
  }
}

/** The entries of a checked matrix, with bounds on their errors. Throws `NOT_APPLICABLE` if one overflows. */
export function expand(matrix: Checked): Expansion {
  if (matrix.type === "dense") return { entries: matrix.rows, relativeError: 0, absoluteError: 0 };
  const [nrows, ncols] = sizeOf(matrix);
  const work = nrows * ncols * workOfEntry(matrix);
  checkLimit(`the work of multiplying out this ${nrows}×${ncols} ${matrix.type} matrix`, work, MAX_WORK);
  const entries = new Matrix(nrows, ncols);
  if (matrix.type === "bidiagonal" || matrix.type === "tridiagonal") {
    for (let i = 0; i < nrows; i++) entries.set(i, i, matrix.diag[i]);
    for (let i = 1; i < nrows; i++) {
      entries.set(i, i - 1, matrix.lower?.[i - 1] ?? 0);
      entries.set(i - 1, i, matrix.upper?.[i - 1] ?? 0);
    }
    return { entries, relativeError: 0, absoluteError: 0 };
  }

  const rule = entryRule(matrix);
  let underflow = 0;
  for (let j = 0; j < ncols && nrows > 0; j++) {
    rule.column(j).forEach((entry, i) => {
      const value = wideToNumber(entry);
      if (!Number.isFinite(value)) {
        const cause = `entry (${i}, ${j}) of this ${matrix.type} matrix is beyond the double range`;
        throw new HraError("NOT_APPLICABLE", `${cause}, so it has no dense form; scale it, or use a structured method`);
      }
      if (entry.mantissa !== 0 && !isNormal(value)) underflow = Number.MIN_VALUE;
      entries.set(i, j, value);
    });
  }
  return {
    entries,
    relativeError: rule.roundings * UNIT_ROUNDOFF,
    absoluteError: underflow + (rule.cancellation?.() ?? 0),
  };
}

/**
 * The entries of any matrix, rounded to doubles.
 *
 * Each is within a few roundings of the truth (O(n) of them for `tn` and Bernstein matrices), unless it underflows or
 * cancels by more than 16 digits. That is still enough to destroy the small eigenvalues of a Hilbert matrix: give the
 * solvers the description, not this. O(mn), times log n for powers and n for the factored types; at most 2²⁸ entries
 * and 10⁹ such steps.
 */
export function toDense(matrix: MatrixInput): Matrix {
  return expand(checkMatrix(matrix)).entries;
}
