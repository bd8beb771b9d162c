// Complete pivoting on a positive definite tridiagonal matrix without a subtraction: Dopico and Koev (2006), §5.2.
import { productOf } from "@hra/cauchy/internal";
import { Matrix, type Wide, wide, wideAdd, wideCompare, wideDivide, wideMultiply, wideToNumber } from "@hra/core";
import { reportProgress } from "@hra/core/internal";

/** T = L·diag(pivots)·Lᵀ, where L is unit lower bidiagonal with `multipliers` ≥ 0 below its diagonal. */
interface TridiagonalLdl {
  readonly pivots: readonly Wide[];
  readonly multipliers: readonly Wide[];
}

/** Algorithm 3, in one pass: the pivots of the principal submatrix on the ascending indices `kept`. */
function submatrixPivots({ pivots: d, multipliers: l }: TridiagonalLdl, kept: readonly number[]): Wide[] {
  // The share of the last pivot that is due to the rows left out. After such a row it is all of it.
  let share = wide(1);
  return kept.map((j, k) => {
    if (kept[k - 1] !== j - 1) share = wide(1);
    const excess = j === 0 ? wide(0) : productOf([l[j - 1], l[j - 1], d[j - 1], share]);
    const pivot = wideAdd(d[j], excess);
    share = wideDivide(excess, pivot);
    return pivot;
  });
}

/** Algorithm 4: the size of the minor on ascending rows and columns. It is wide, as it underflows long before a pivot. */
function minor(T: TridiagonalLdl, rows: readonly number[], columns: readonly number[]): Wide {
  const offDiagonal = (i: number, j: number): Wide =>
    Math.abs(i - j) > 1 ? wide(0) : wideMultiply(T.pivots[Math.min(i, j)], T.multipliers[Math.min(i, j)]);
  const shared = rows.filter((i, k) => i === columns[k]);
  const others = rows.flatMap((i, k) => (i === columns[k] ? [] : [offDiagonal(i, columns[k])]));
  return productOf([...submatrixPivots(T, shared), ...others]);
}

/** The size of entry (i, j) of the Schur complement. Only the eliminated indices next to it, `run`, have a part in it. */
function schurEntry(T: TridiagonalLdl, run: readonly number[], i: number, j: number): Wide {
  const including = (index: number): number[] => [...run, index].sort((a, b) => a - b);
  return wideDivide(minor(T, including(i), including(j)), minor(T, run, run));
}

/** The integers strictly between two others, but for `skipped`. */
function between(low: number, high: number, skipped = -1): number[] {
  return Array.from({ length: high - low - 1 }, (_, k) => low + 1 + k).filter((index) => index !== skipped);
}

/**
 * Algorithm 5: T = X·diag(d)·Xᵀ, with every entry a quotient of minors. Each Schur complement is tridiagonal again, so
 * a step changes only the pivot's two neighbours, and the whole takes O(n²).
 */
export function pivotTridiagonal(T: TridiagonalLdl): { X: Matrix; d: Wide[] } {
  const n = T.pivots.length;
  const left = between(-1, n);
  const diagonalAt = (place: number): Wide =>
    schurEntry(T, between(left[place - 1] ?? -1, left[place + 1] ?? n, left[place]), left[place], left[place]);
  const diagonal = left.map(diagonalAt);
  const X = new Matrix(n, n);
  const d = T.pivots.map((_, k) => {
    reportProgress("elimination", k / n);
    const place = diagonal.reduce((best, entry, p) => (wideCompare(entry, diagonal[best]) > 0 ? p : best), 0);
    const [i, pivot] = [left[place], diagonal[place]];
    X.set(i, k, 1);
    for (const j of [left[place - 1], left[place + 1]].filter((index) => index !== undefined)) {
      const run = between(Math.min(i, j), Math.max(i, j));
      X.set(j, k, (-1) ** run.length * wideToNumber(wideDivide(schurEntry(T, run, i, j), pivot)));
    }
    left.splice(place, 1);
    diagonal.splice(place, 1);
    for (const neighbour of [place - 1, place]) if (neighbour in left) diagonal[neighbour] = diagonalAt(neighbour);
    return pivot;
  });
  return { X, d };
}
