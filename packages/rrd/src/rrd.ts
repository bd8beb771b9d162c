import { Matrix, type MatrixLike, toMatrix, type Wide, wide } from "@hra/core";
import { checkFinite, checkInteger, checkLimit, gatherColumns, invalid, isArrayLike, norm2 } from "@hra/core/internal";

/** The symmetric matrix X · diag(d) · Xᵀ, as the solvers take it. */
export interface SymmetricRrdLike {
  /** The factor, with a column for each entry of d; the better conditioned, the more accurate the results. */
  readonly X: MatrixLike;
  /** The diagonal, of any signs and sizes. */
  readonly d: ArrayLike<number | Wide>;
  /** The relative error in each entry of d and, in the 2-norm, in each factor with columns of length 1; 0 by default. */
  readonly error?: number;
}

/** The matrix X · diag(d) · Yᵀ, as the solvers take it. */
export interface RrdLike extends SymmetricRrdLike {
  /** The right factor, with a column for each entry of d; X by default. */
  readonly Y?: MatrixLike;
}

/** A symmetric rank-revealing decomposition X · diag(d) · Xᵀ. */
export interface SymmetricRrd {
  /** The factor, with `rank` columns. */
  readonly X: Matrix;
  /** The diagonal, without zeros. Its entries are wide, as they leave the double range at modest orders. */
  readonly d: readonly Wide[];
  /** The rank of the matrix. */
  readonly rank: number;
  /** The relative error in each entry of d and, in the 2-norm, in each factor with columns of length 1. */
  readonly error: number;
}

/** A rank-revealing decomposition X · diag(d) · Yᵀ. */
export interface Rrd extends SymmetricRrd {
  /** The right factor, with `rank` columns. */
  readonly Y: Matrix;
}

/** A decomposition of either kind. */
export type AnyRrd = SymmetricRrd & Partial<Rrd>;

const MAX_RANK = 3000;
const MAX_ROWS = 1_000_000;
const MAX_FACTOR_ENTRIES = 10_000_000;

/** Throws `TOO_LARGE` unless factors of so many rows, and `rank` columns, are within the limits. */
export function checkSize(nrows: number, ncols: number, rank: number = Math.min(nrows, ncols)): void {
  checkLimit("the order of a rank-revealing decomposition", rank, MAX_RANK);
  checkLimit("the number of rows in a factor", Math.max(nrows, ncols), MAX_ROWS);
  checkLimit("the number of entries in a factor", Math.max(nrows, ncols) * Math.max(1, rank), MAX_FACTOR_ENTRIES);
}

function checkPivot(entry: number | Wide, k: number): Wide {
  if (typeof entry !== "object" || entry === null) return wide(checkFinite(`d[${k}]`, entry));
  const exponent = checkInteger(`d[${k}].exponent`, entry.exponent, -1e14, 1e14);
  return wide(checkFinite(`d[${k}].mantissa`, entry.mantissa), exponent);
}

function checkFactor(name: string, value: MatrixLike, ncols: number): Matrix {
  // The factors are only read, so a sound `Matrix` needs no copy.
  const factor = value instanceof Matrix && Number.isFinite(norm2(value.data)) ? value : toMatrix(value, name);
  if (factor.nrows === 0 || factor.ncols === ncols) return factor;
  throw invalid(`the number of columns of ${name}`, factor.ncols, `the length of d, ${ncols}`);
}

/** The checked decomposition, without the terms that are 0. Where Y is absent it is X itself. */
export function checkRrd(input: RrdLike): Rrd {
  if (typeof input !== "object" || input === null) throw invalid("rrd", input, "an object with fields X and d");
  if (!isArrayLike(input.d)) throw invalid("d", input.d, "an array of numbers");
  checkSize(0, 0, input.d.length);
  const d = Array.from(input.d, checkPivot);
  const X = checkFactor("X", input.X, d.length);
  const Y = input.Y === undefined ? X : checkFactor("Y", input.Y, d.length);
  checkSize(X.nrows, Y.nrows, d.length);
  const error = checkFinite("error", input.error ?? 0);
  if (error < 0) throw invalid("error", error, "0 or more");
  const terms = [...d.keys()].filter(
    (k) => d[k].mantissa !== 0 && X.column(k).some(Boolean) && Y.column(k).some(Boolean),
  );
  if (terms.length === d.length && d.length > 0) return { X, d, Y, rank: d.length, error };
  const left = gatherColumns(X, terms);
  return { X: left, d: terms.map((k) => d[k]), Y: Y === X ? left : gatherColumns(Y, terms), rank: terms.length, error };
}

/** {@link checkRrd} for a decomposition that must be symmetric. */
export function checkSymmetricRrd(input: SymmetricRrdLike): SymmetricRrd {
  const { X, Y, ...rest } = checkRrd(input);
  if (X !== Y && !areEqual(X, Y))
    throw invalid("Y", Y, "absent or equal to X; for a symmetric matrix with another Y use signedSvd");
  return { X, ...rest };
}

/** Whether two matrices have the same shape and entries. */
export function areEqual(A: Matrix, B: Matrix): boolean {
  return A.nrows === B.nrows && A.ncols === B.ncols && A.data.every((entry, k) => entry === B.data[k]);
}
