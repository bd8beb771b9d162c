import { type Matrix, type MatrixLike, toMatrix } from "@hra/core";
import { reportProgress } from "@hra/core/internal";
import type { MatrixInput, TotallyNonnegative } from "@hra/structured";
import { normalized } from "./bd/algebra.ts";
import { fromCauchonForm, hasDecomposition, toCauchonForm } from "./bd/cauchon-form.ts";
import { checkCubicWork, checkPlainBd, notApplicable } from "./build/plan.ts";
import { describeBd } from "./decompose.ts";
import { exactPivots } from "./exact/elimination.ts";
import { pivotViolation, plainViolation } from "./exact/violations.ts";
import { Grid } from "./wide/grid.ts";
import { Register } from "./wide/register.ts";

/** What the minors of a matrix are like. */
export interface Classification {
  /** Whether no minor is negative. */
  readonly totallyNonnegative: boolean;
  /** Whether every minor is positive. */
  readonly totallyPositive: boolean;
  /** For a square totally nonnegative matrix: whether it has an inverse. */
  readonly nonsingular?: boolean;
  /** For a matrix that is not totally nonnegative: where it fails, such as "entry (0, 2) is negative". */
  readonly violation?: string;
}

/**
 * Tests a matrix of any shape and rank for total nonnegativity and total positivity.
 *
 * The arithmetic is exact, so the answer is that for the very doubles given. O(n³) operations on integers of O(n)
 * words; up to order 128, unless an entry or a 2×2 minor is negative. Rasheed, Adm and Garloff (2026), Theorem 3.1.
 */
export function classify(rows: MatrixLike): Classification {
  const matrix = toMatrix(rows);
  const failure = (violation: string): Classification => ({
    totallyNonnegative: false,
    totallyPositive: false,
    violation,
  });
  const obvious = plainViolation(matrix);
  if (obvious) return failure(obvious);
  const pivots = exactPivots(matrix, true);
  const violation = pivotViolation(pivots);
  if (violation) return failure(violation);
  const { nrows, ncols } = matrix;
  return {
    totallyNonnegative: true,
    totallyPositive: matrix.data.every((_, k) => !pivots.isZero(k % nrows, Math.floor(k / nrows))),
    ...(nrows === ncols && { nonsingular: hasDecomposition(pivots.reversed().transposed()) }),
  };
}

/**
 * The matrix Ã that the Cauchon algorithm makes of any matrix A.
 *
 * The algorithm subtracts, so it runs in exact arithmetic, and each entry is correctly rounded. O(n³) operations on
 * integers of O(n) words; up to order 128. Rasheed, Adm and Garloff (2026), Algorithm 3.1.
 */
export function cauchon(rows: MatrixLike): Matrix {
  const mirrored = Grid.of(toMatrix(rows)).reversed().transposed().toMatrix("the matrix");
  return exactPivots(mirrored, false).transposed().reversed().toMatrix("the Cauchon matrix");
}

/**
 * The matrix A that the Cauchon algorithm takes to the given Ã.
 *
 * For Ã ≥ 0 nothing is subtracted, and each entry has a relative error of about n·ε. O(m²n); up to order 2000. Rasheed,
 * Adm and Garloff (2026), Algorithm 3.2.
 */
export function restoration(rows: MatrixLike): Matrix {
  const A = Grid.of(toMatrix(rows));
  const { entries, nrows, ncols } = A;
  checkCubicWork(nrows, Math.max(nrows, ncols));
  const [ratio, entry] = [new Register(), new Register()];
  for (let k = 1; k < nrows; k++) {
    reportProgress("Restoring", (k / nrows) ** 2);
    // `next` is the nearest column to the right with a nonzero in row k. It has been restored already.
    for (let j = ncols - 1, next = -1; j >= 0; j--) {
      if (A.isZero(k, j)) continue;
      if (next >= 0) {
        ratio.load(entries, A.at(k, j)).overAt(entries, A.at(k, next));
        for (let i = 0; i < k; i++) {
          entry.load(entries, A.at(i, next)).timesBy(ratio).plusAt(entries, A.at(i, j)).store(entries, A.at(i, j));
        }
      }
      next = j;
    }
  }
  return A.toMatrix("the restored matrix");
}

/**
 * The Cauchon matrix G̃ of G = (A^#)ᵀ, the mirror image of A in its antidiagonal, from the bidiagonal decomposition of
 * A.
 *
 * No subtraction, so each entry has a relative error of about n·ε. O(mn), or O(n³) if the zeros must first be
 * brought to the pattern of Neville elimination; up to order 2000. Rasheed, Adm and Garloff (2026), Algorithm 3.4.
 */
export function bdToCauchon(A: MatrixInput): Matrix {
  return toCauchonForm(normalized(checkPlainBd(A))).toMatrix("the Cauchon matrix");
}

/**
 * The inverse of {@link bdToCauchon}: the description of A, from G̃.
 *
 * One rounding in each entry; O(mn). Rasheed, Adm and Garloff (2026), Algorithm 3.3.
 */
export function cauchonToBd(rows: MatrixLike): TotallyNonnegative<Matrix> {
  const matrix = toMatrix(rows);
  const negative = matrix.data.findIndex((entry) => entry < 0);
  if (negative >= 0) {
    throw notApplicable(`entry (${negative % matrix.nrows}, ${Math.floor(negative / matrix.nrows)}) is negative`);
  }
  const G = Grid.of(matrix);
  if (!hasDecomposition(G)) throw notApplicable("the zeros are not those of a matrix with a bidiagonal decomposition");
  return describeBd(fromCauchonForm(G, 1));
}
