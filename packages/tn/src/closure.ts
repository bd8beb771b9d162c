// Operations under which totally nonnegative matrices are closed. They take a matrix that `decompose` takes, with its
// nodes in increasing order, and return a description that every solver takes.
import { HraError, Matrix } from "@hra/core";
import { checkInteger, checkLimit, checkVector, identityOrder, invalid } from "@hra/core/internal";
import type { MatrixInput, TotallyNonnegative } from "@hra/structured";
import { converseBd, multiplyBds, normalized, schurComplementBd, signedInverseBd } from "./bd/algebra.ts";
import { type Bd, cloneBd, transposed } from "./bd/bd.ts";
import { submatrixBd } from "./bd/deletion.ts";
import { triangularize } from "./bd/reductions.ts";
import { undoRotations } from "./bd/rotations.ts";
import { checkPlainBd, checkPlainPlan, checkSquare, notApplicable } from "./build/plan.ts";
import { describeBd } from "./decompose.ts";

/** These operations pass through square factors of the longer side. */
const MAX_SIDE = 2000;

/** A = Q·R. */
export interface Qr {
  /** Orthonormal columns, m×n. */
  readonly Q: Matrix;
  /** Upper triangular and totally nonnegative, n×n. */
  readonly R: TotallyNonnegative<Matrix>;
}

function operand(A: MatrixInput): Bd {
  const { layout, build } = checkPlainPlan(A);
  checkLimit("the longer side of the matrix", Math.max(layout.nrows, layout.ncols), MAX_SIDE);
  return build();
}

function select(bd: Bd, rows: ArrayLike<number>, columns: ArrayLike<number>): Bd {
  const block = submatrixBd(bd, rows, columns);
  if (block) return normalized(block);
  throw notApplicable("the result has a zero leading minor, and so no bidiagonal decomposition");
}

function checkIndices(name: string, value: unknown, count: number): Float64Array {
  const indices = checkVector(name, value);
  indices.forEach((index, k) => {
    checkInteger(`${name}[${k}]`, index, 0, count - 1);
    if (index <= indices[k - 1]) throw invalid(`${name}[${k}]`, index, `above ${name}[${k - 1}]`);
  });
  return indices;
}

/**
 * The transpose of a totally nonnegative matrix: its array is transposed, exactly. O(mn); up to 25 million entries.
 * Koev (2005), section 4.
 */
export function transpose(A: MatrixInput): TotallyNonnegative<Matrix> {
  return describeBd(transposed(checkPlainPlan(A).build()));
}

/**
 * The product A·B of totally nonnegative matrices. Throws `NOT_APPLICABLE` if the inner dimension is below both outer
 * ones.
 *
 * No subtraction, so every entry of its array is accurate. O(n³); sides up to 2000. Koev (2007).
 */
export function product(A: MatrixInput, B: MatrixInput): TotallyNonnegative<Matrix> {
  const [a, b] = [operand(A), operand(B)];
  const inner = a.multipliers.ncols;
  if (inner !== b.multipliers.nrows) {
    throw new HraError("INVALID_INPUT", `A has ${inner} columns and B ${b.multipliers.nrows} rows; they must agree`);
  }
  if (inner < Math.min(a.multipliers.nrows, b.multipliers.ncols)) {
    throw notApplicable(`the product has rank ${inner} only, and so no bidiagonal decomposition`);
  }
  return describeBd(normalized(multiplyBds(a, b)));
}

/**
 * The inverse of a square totally nonnegative matrix with its checkerboard of signs removed: |A⁻¹|, which is totally
 * nonnegative too. No subtraction; O(n³); up to order 2000. Koev (2007).
 */
export function signedInverse(A: MatrixInput): TotallyNonnegative<Matrix> {
  const bd = operand(A);
  checkSquare("signedInverse", [bd.multipliers.nrows, bd.multipliers.ncols]);
  return describeBd(normalized(signedInverseBd(bd)));
}

/**
 * A totally nonnegative matrix with its rows and its columns in reverse order. Throws `NOT_APPLICABLE` if a trailing
 * minor of a rectangular one is zero. No subtraction; O(max(m, n)³); sides up to 2000. Koev (2007).
 */
export function converse(A: MatrixInput): TotallyNonnegative<Matrix> {
  const bd = operand(A);
  const { nrows, ncols } = bd.multipliers;
  const order = Math.max(nrows, ncols);
  const lastOf = (count: number): Int32Array => identityOrder(order).subarray(order - count);
  return describeBd(select(converseBd(cloneBd(bd, order, order)), lastOf(nrows), lastOf(ncols)));
}

/**
 * The block of a totally nonnegative matrix in these rows and columns, both increasing. Throws `NOT_APPLICABLE` if it
 * has a zero leading minor, as a principal block or one of a totally positive matrix never does.
 *
 * No subtraction; O(n²) for each row or column dropped; sides up to 2000. Koev (2007).
 */
export function submatrix(
  A: MatrixInput,
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
): TotallyNonnegative<Matrix> {
  const bd = operand(A);
  const { nrows, ncols } = bd.multipliers;
  return describeBd(select(bd, checkIndices("rows", rows, nrows), checkIndices("columns", columns, ncols)));
}

/**
 * What is left of a totally nonnegative matrix after `steps` steps of Gaussian elimination: the Schur complement of its
 * leading block of that order. No subtraction; O(n³); sides up to 2000. Koev (2007).
 */
export function schurComplement(A: MatrixInput, steps = 1): TotallyNonnegative<Matrix> {
  const bd = operand(A);
  return describeBd(schurComplementBd(bd, checkInteger("steps", steps, 0, bd.pivots.length)));
}

/**
 * The thin QR factorization of a totally nonnegative matrix with m ≥ n.
 *
 * Every entry of the array of R is accurate, and Q is orthonormal to about n·ε. O(mn²); up to order 2000. Koev (2007).
 */
export function qr(A: MatrixInput): Qr {
  const bd = checkPlainBd(A);
  const { nrows, ncols } = bd.multipliers;
  if (nrows < ncols) throw new HraError("INVALID_INPUT", `qr needs m ≥ n, and A is ${nrows}×${ncols}; transpose it`);
  const { R, rotations } = triangularize(bd);
  return { Q: undoRotations(rotations, Matrix.identity(ncols), nrows), R: describeBd(R) };
}
