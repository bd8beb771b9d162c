import { compensatedDot, type Matrix, type Wide, wide, wideAdd, wideMultiply, wideToNumber } from "@hra/core";
import { checkVector } from "@hra/core/internal";
import { asTridiagonal } from "./bands.ts";
import { type Checked, checkMatrix } from "./check.ts";
import type { MatrixInput } from "./descriptions.ts";
import { expand } from "./expand.ts";
import { sizeOf } from "./shape.ts";

/**
 * The product A·x.
 *
 * Entry i is off by at most O(n)·2⁻⁵³·(|A||x|)ᵢ, unless it overflows or underflows itself. O(n) for bidiagonal,
 * tridiagonal and semiseparable matrices; the others are multiplied out first, with the cost and limits of `toDense`.
 */
export function multiply(matrix: MatrixInput, x: ArrayLike<number>): Float64Array {
  const checked = checkMatrix(matrix);
  const vector = checkVector("x", x, sizeOf(checked)[1]);
  switch (checked.type) {
    case "bidiagonal":
    case "tridiagonal":
      return tridiagonalProduct(asTridiagonal(checked), vector);
    case "semiseparable":
      return [checked.diag, checked.p, checked.q, checked.u, checked.v, vector].every(isModerate)
        ? semiseparableProduct(checked, vector)
        : wideSemiseparableProduct(checked, vector);
    default:
      return denseProduct(expand(checked).entries, vector);
  }
}

/** Whether products of three such entries, and sums of them, stay in the normal range. */
function isModerate(vector: Float64Array): boolean {
  return vector.every((entry) => entry === 0 || (Math.abs(entry) > 1e-90 && Math.abs(entry) < 1e90));
}

function plusProduct(sum: Wide, a: number, b: Wide): Wide {
  return wideAdd(sum, wideMultiply(wide(a), b));
}

/** A dot product whose terms may overflow. */
function wideDot(row: ArrayLike<number>, x: ArrayLike<number>): number {
  let sum = wide(0);
  for (let j = 0; j < row.length; j++) sum = plusProduct(sum, row[j], wide(x[j]));
  return wideToNumber(sum);
}

function tridiagonalProduct({ lower, diag, upper }: Checked<"tridiagonal">, x: Float64Array): Float64Array {
  const product = x.map((entry, i) => diag[i] * entry);
  for (let i = 1; i < x.length; i++) {
    product[i] += lower[i - 1] * x[i - 1];
    product[i - 1] += upper[i - 1] * x[i];
  }
  const again = (i: number): number =>
    wideDot([lower[i - 1] ?? 0, diag[i], upper[i] ?? 0], [x[i - 1] ?? 0, x[i], x[i + 1] ?? 0]);
  return product.map((entry, i) => (Number.isFinite(entry) ? entry : again(i)));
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

/** The same in wide numbers: graded generators can take the running sums out of range, though no entry is. */
function wideSemiseparableProduct({ diag, p, q, u, v }: Checked<"semiseparable">, x: Float64Array): Float64Array {
  const [mantissas, exponents] = [new Float64Array(x.length), new Float64Array(x.length)];
  for (let i = 0, before = wide(0); i < x.length; i++) {
    const part = plusProduct(wideMultiply(wide(diag[i]), wide(x[i])), p[i], before);
    [mantissas[i], exponents[i]] = [part.mantissa, part.exponent];
    before = plusProduct(before, q[i], wide(x[i]));
  }
  const product = new Float64Array(x.length);
  for (let i = x.length - 1, after = wide(0); i >= 0; i--) {
    product[i] = wideToNumber(plusProduct({ mantissa: mantissas[i], exponent: exponents[i] }, u[i], after));
    after = plusProduct(after, v[i], wide(x[i]));
  }
  return product;
}

function denseProduct({ nrows, ncols, data }: Matrix, x: Float64Array): Float64Array {
  const row = new Float64Array(ncols);
  return new Float64Array(nrows).map((_, i) => {
    for (let j = 0; j < ncols; j++) row[j] = data[i + j * nrows];
    const entry = compensatedDot(row, x);
    return Number.isFinite(entry) ? entry : wideDot(row, x);
  });
}
