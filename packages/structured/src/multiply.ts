import { compensatedDot, type Matrix } from "@hra/core";
import { checkVector } from "@hra/core/internal";
import { asTridiagonal } from "./bands.ts";
import { type Checked, checkMatrix } from "./check.ts";
import type { MatrixInput } from "./descriptions.ts";
import { expand } from "./expand.ts";
import { sizeOf } from "./shape.ts";

/**
 * The product A·x.
 *
 * Entry i is off by at most O(n)·2⁻⁵³·(|A||x|)ᵢ, barring overflow and underflow. O(n) for bidiagonal, tridiagonal and
 * semiseparable matrices; the others are multiplied out first, as by `toDense`.
 */
export function multiply(matrix: MatrixInput, x: ArrayLike<number>): Float64Array {
  const checked = checkMatrix(matrix);
  const vector = checkVector("x", x, sizeOf(checked)[1]);
  switch (checked.type) {
    case "bidiagonal":
    case "tridiagonal":
      return tridiagonalProduct(asTridiagonal(checked), vector);
    case "semiseparable":
      return semiseparableProduct(checked, vector);
    default:
      return denseProduct(expand(checked).entries, vector);
  }
}

function tridiagonalProduct({ lower, diag, upper }: Checked<"tridiagonal">, x: Float64Array): Float64Array {
  const product = x.map((entry, i) => diag[i] * entry);
  for (let i = 1; i < x.length; i++) {
    product[i] += lower[i - 1] * x[i - 1];
    product[i - 1] += upper[i - 1] * x[i];
  }
  return product;
}

function semiseparableProduct({ diag, p, q, u, v }: Checked<"semiseparable">, x: Float64Array): Float64Array {
  const product = x.map((entry, i) => diag[i] * entry);
  for (let i = 1, before = 0; i < x.length; i++) {
    before += q[i - 1] * x[i - 1];
    product[i] += p[i] * before;
  }
  for (let i = x.length - 2, after = 0; i >= 0; i--) {
    after += v[i + 1] * x[i + 1];
    product[i] += u[i] * after;
  }
  return product;
}

function denseProduct(matrix: Matrix, x: Float64Array): Float64Array {
  const rows = matrix.transpose();
  return new Float64Array(matrix.nrows).map((_, i) => compensatedDot(rows.column(i), x));
}
