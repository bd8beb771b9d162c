import type { Matrix } from "@hra/core";
import type { Checked } from "./check.ts";

/** The same matrix under its narrowest type: a dense or tridiagonal one may be exactly tridiagonal or bidiagonal. */
export function narrowest(matrix: Checked): Checked {
  if (matrix.type === "dense" && isTridiagonal(matrix.rows)) return narrowest(threeBands(matrix.rows));
  if (matrix.type !== "tridiagonal") return matrix;
  const { lower, diag, upper } = matrix;
  if (lower.every((entry) => entry === 0)) return { type: "bidiagonal", diag, upper };
  if (upper.every((entry) => entry === 0)) return { type: "bidiagonal", diag, lower };
  return matrix;
}

/** A bidiagonal or tridiagonal matrix with all three of its bands. */
export function asTridiagonal(matrix: Checked<"bidiagonal" | "tridiagonal">): Checked<"tridiagonal"> {
  const zeros = (): Float64Array => new Float64Array(Math.max(0, matrix.diag.length - 1));
  return { type: "tridiagonal", lower: matrix.lower ?? zeros(), diag: matrix.diag, upper: matrix.upper ?? zeros() };
}

function isTridiagonal({ nrows, ncols, data }: Matrix): boolean {
  if (nrows !== ncols) return false;
  for (let j = 0; j < ncols; j++) {
    for (let i = 0; i < nrows; i++) if (Math.abs(i - j) > 1 && data[i + j * nrows] !== 0) return false;
  }
  return true;
}

function threeBands(matrix: Matrix): Checked<"tridiagonal"> {
  const band = (down: number, right: number): Float64Array =>
    new Float64Array(Math.max(0, matrix.nrows - down - right)).map((_, k) => matrix.get(k + down, k + right));
  return { type: "tridiagonal", lower: band(1, 0), diag: band(0, 0), upper: band(0, 1) };
}
