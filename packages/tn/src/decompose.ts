import type { Matrix } from "@hra/core";
import { reportProgress } from "@hra/core/internal";
import type { MatrixInput, TotallyNonnegative } from "@hra/structured";
import { normalized } from "./bd/algebra.ts";
import { type Bd, joinPivots, transposed } from "./bd/bd.ts";
import type { Layout } from "./build/layout.ts";
import { checkPlainBd, checkPlan } from "./build/plan.ts";
import { Grid } from "./wide/grid.ts";
import { Register } from "./wide/register.ts";

/** The bidiagonal decomposition of the totally nonnegative T that a matrix is laid over. */
export interface Decomposition extends Layout {
  /** The array BD(T): the pivots of Neville elimination on its diagonal, and the multipliers off it. */
  readonly bd: Matrix;
}

/** A = L·diag(pivots)·U, with p = min(m, n). */
export interface Ldu {
  /** Unit lower trapezoidal, m×p. */
  readonly L: Matrix;
  /** The p pivots. */
  readonly pivots: Float64Array;
  /** Unit upper trapezoidal, p×n. */
  readonly U: Matrix;
}

/** The description that holds a decomposition. Throws `NOT_APPLICABLE` if an entry is beyond the double range. */
export function describeBd(bd: Bd): TotallyNonnegative<Matrix> {
  return { type: "tn", bd: joinPivots(bd).toMatrix("the bidiagonal decomposition") };
}

/**
 * The bidiagonal decomposition of a matrix, after sorting its nodes and taking out signs. It takes:
 *
 * - Vandermonde and generalized Vandermonde matrices whose nodes have one sign; Cauchy matrices, scaled or not, whose
 *   x[i] + y[j] have one sign; Cauchy–Vandermonde matrices with nonnegative nodes and positive nodes[i] + y[j];
 *   Bernstein–Vandermonde matrices with nodes in [0, 1]. The nodes are distinct. Each entry is within five roundings.
 *   O(mn), up to 25 million entries. For a generalized Vandermonde matrix, error and cost grow with the last exponent.
 * - A totally nonnegative matrix given by its entries, with nonzero leading minors, up to order 128. The elimination is
 *   exact, and each entry of the result is within three roundings. O(n³) operations on integers of O(n) words.
 * - A `tn` description, whose zeros it brings to the pattern that Neville elimination leaves.
 *
 * Throws `NOT_APPLICABLE` for any other matrix, naming the node or the minor at fault, and where an entry of the result
 * is beyond the double range, which the solvers do not mind. Koev (2005), section 3; Marco and Martínez (2007), Theorem
 * 3.3.
 */
export function decompose(A: MatrixInput): Decomposition {
  const { layout, build } = checkPlan(A);
  return { bd: describeBd(normalized(build())).bd, ...layout };
}

/** The first min(m, n) columns of L = C_0·C_1⋯, each as the factors C_c applied to a column of the identity. */
function entriesOfLower({ multipliers, pivots }: Bd): Grid {
  const L = Grid.zeros(multipliers.nrows, pivots.length);
  const entry = new Register();
  for (let j = 0; j < L.ncols; j++) {
    reportProgress("Multiplying out the factors", j / L.ncols);
    L.entries.set(L.at(j, j), 1);
    for (let c = j; c >= 0; c--) {
      entry.set(1);
      for (let i = j + 1; i < L.nrows; i++) {
        entry.timesAt(multipliers.entries, multipliers.at(i, c));
        entry.plusAt(L.entries, L.at(i, j)).store(L.entries, L.at(i, j));
      }
    }
  }
  return L;
}

/**
 * The LDU factorization without pivoting, of a totally nonnegative matrix with its nodes in increasing order.
 *
 * Every entry has a relative error of about n·ε; `NOT_APPLICABLE` is thrown if one is beyond the double range.
 * O(mn·min(m, n)); up to order 2000. Demmel and Koev (2005), section 6.
 */
export function ldu(A: MatrixInput): Ldu {
  const bd = checkPlainBd(A);
  const { bd: array } = describeBd(bd);
  return {
    L: entriesOfLower(bd).toMatrix("L"),
    pivots: bd.pivots.doubles.map((_, k) => array.get(k, k)),
    U: entriesOfLower(transposed(bd)).transposed().toMatrix("U"),
  };
}
