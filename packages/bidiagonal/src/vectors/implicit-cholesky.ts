import { givens, HraError, Matrix, type MatrixLike, toMatrix } from "@hra/core";
import { checkFinite, checkLimit, checkVector, invalid, reportProgress } from "@hra/core/internal";
import { otherLeg } from "./generalized-givens.ts";
import { createSweep, sweep } from "./oqds/sweep.ts";

const MAX_DENSE_ORDER = 8000;

/** An upper bidiagonal matrix. */
export interface UpperBidiagonal {
  /** The n entries of the diagonal. */
  readonly diag: Float64Array;
  /** The n − 1 entries above it. */
  readonly upper: Float64Array;
}

function overflow(): HraError {
  return new HraError("NOT_APPLICABLE", "R overflows; scale L and shift down");
}

function tooLargeShift(shift: number): HraError {
  return new HraError(
    "NOT_APPLICABLE",
    `shift is ${shift}, above the smallest singular value or within rounding of it; take a smaller one`,
  );
}

/**
 * The upper bidiagonal R with RᵀR = LᵀL − shift²·I, for the lower bidiagonal L, by rotations and without forming LᵀL.
 *
 * R is exact but for a few roundings in each entry of L and of R, so tiny singular values keep their digits; O(n), for
 * n up to 10⁸. Throws `NOT_APPLICABLE` if the shift exceeds L's smallest singular value. von Matt (1994), Algorithm 4.
 */
export function bidiagonalImplicitCholesky(
  diag: ArrayLike<number>,
  lower: ArrayLike<number>,
  shift: number,
): UpperBidiagonal {
  const alpha = checkVector("diag", diag);
  const beta = checkVector("lower", lower, Math.max(0, alpha.length - 1));
  const result = createSweep(alpha.length);
  const size = Math.abs(checkFinite("shift", shift));
  if (alpha.length > 0 && !sweep(alpha, beta, 0, alpha.length - 1, size, result)) throw tooLargeShift(shift);
  if (!result.diag.every(Number.isFinite)) throw overflow();
  return { diag: result.diag, upper: result.off };
}

/**
 * The upper triangular R with RᵀR = LᵀL − shift²·I, for a lower triangular L, by rotations and without forming LᵀL.
 *
 * The transformation is orthogonal, so R is exact for an L that differs by about n·ε of each column's norm; n³ flops,
 * for n up to 8000. Throws `NOT_APPLICABLE` if the shift exceeds L's smallest singular value. von Matt (1994),
 * Algorithm 3.
 */
export function implicitCholesky(L: MatrixLike, shift: number): Matrix {
  // Transposed, so that the rows being rotated are consecutive in memory.
  const rows = checkLowerTriangular(toMatrix(L, "L")).transpose();
  const size = Math.abs(checkFinite("shift", shift));
  const n = rows.ncols;
  const result = new Matrix(n, n);
  const rotation = givens(1, 0);
  for (let j = 0; j < n; j++) {
    const pivotRow = result.column(j);
    if (!(Math.abs(rows.get(j, j)) >= size)) throw tooLargeShift(shift);
    pivotRow[j] = otherLeg(Math.abs(rows.get(j, j)), size);
    for (let i = j + 1; i < n; i++) {
      const row = rows.column(i);
      const { c, s, r } = givens(pivotRow[j], row[j], rotation);
      pivotRow[j] = r;
      for (let k = j + 1; k <= i; k++) {
        const x = pivotRow[k];
        pivotRow[k] = c * x + s * row[k];
        row[k] = c * row[k] - s * x;
      }
    }
    if (!pivotRow.every(Number.isFinite)) throw overflow();
    reportProgress("implicit Cholesky", 1 - (1 - (j + 1) / n) ** 3);
  }
  return result.transpose();
}

function checkLowerTriangular(L: Matrix): Matrix {
  if (L.nrows !== L.ncols) throw new HraError("INVALID_INPUT", `L is ${L.nrows}×${L.ncols}; it must be square`);
  checkLimit("the order of L", L.nrows, MAX_DENSE_ORDER);
  for (let j = 0; j < L.ncols; j++) {
    for (let i = 0; i < j; i++) {
      if (L.get(i, j) !== 0) throw invalid(`L[${i}][${j}]`, L.get(i, j), "0, as L is lower triangular");
    }
  }
  return L;
}
