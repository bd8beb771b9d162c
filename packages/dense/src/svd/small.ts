import { Matrix, type Svd } from "@hra/core";
import { EPSILON, swap } from "@hra/core/internal";
import { againstTruth, backwardError } from "./accuracy.ts";

const MAX_ENTRIES = 4096;
/** Up to this m·n², without and with vectors, setting up the kernels costs more than they save. */
const MAX_WORK = 2200;
const MAX_WORK_WITH_VECTORS = 4100;
/** With so few columns, sorting the rows costs more than all rotations. */
const FEW_COLUMNS = 3;
const MAX_SWEEPS = 20;
/** Past this condition number, preconditioning and a scaled error bound are worth their cost. */
const MAX_CONDITION = 1e3;
/** Between this and its reciprocal, the product of two squared lengths neither overflows nor underflows. */
const MAX_SQUARE = 1e120;

/** The tall matrix with V below it, column by column. Allocating it would cost as much as the work. */
const scratch = /* @__PURE__ */ new Float64Array(2 * MAX_ENTRIES);

/**
 * One-sided Jacobi without preconditioning, scaling or kernels, for a small matrix with exact entries. Undefined unless
 * it turns out to be well conditioned and of moderate size, so that those would gain nothing.
 */
export function smallSvd({ nrows, ncols, data }: Matrix, vectors: boolean): (Svd & { method: "jacobi" }) | undefined {
  const stacked = scratch;
  const isWide = nrows < ncols;
  const m = isWide ? ncols : nrows;
  const n = isWide ? nrows : ncols;
  const isSmall = n <= FEW_COLUMNS ? m * n <= MAX_ENTRIES : m * n * n <= (vectors ? MAX_WORK_WITH_VECTORS : MAX_WORK);
  if (n === 0 || !isSmall) return undefined;
  const stride = vectors ? m + n : m;
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < m; i++) stacked[i + j * stride] = isWide ? data[j + i * n] : data[i + j * m];
    for (let i = m; i < stride; i++) stacked[i + j * stride] = i - m === j ? 1 : 0;
  }
  for (let sweep = 0; !sweepColumns(stacked, m, n, stride); sweep++) if (sweep === MAX_SWEEPS) return undefined;

  const values = new Float64Array(n);
  for (let j = 0; j < n; j++) {
    let square = 0;
    for (let i = j * stride; i < j * stride + m; i++) square += stacked[i] * stacked[i];
    if (!(square < MAX_SQUARE && square > 1 / MAX_SQUARE)) return undefined;
    values[j] = Math.sqrt(square);
    sinkColumn(values, j, stride);
  }
  const condition = values[0] / values[n - 1];
  if (condition > MAX_CONDITION) return undefined;
  const accuracy = { measure: "relative", estimate: againstTruth(backwardError(m, n) * (1 + condition)) } as const;
  if (!vectors) return { method: "jacobi", values, accuracy };

  const long = new Matrix(m, n);
  const short = new Matrix(n, n);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < m; i++) long.data[i + j * m] = stacked[i + j * stride] / values[j];
    for (let i = 0; i < n; i++) short.data[i + j * n] = stacked[m + i + j * stride];
  }
  return { method: "jacobi", values, U: isWide ? short : long, V: isWide ? long : short, accuracy };
}

/** Rotates each pair of columns once, and returns whether that has left them all orthogonal. */
function sweepColumns(stacked: Float64Array, m: number, n: number, stride: number): boolean {
  let isOrthogonal = true;
  // Pairs with the same sum of indices share no column, so the processor overlaps their square roots.
  for (let sum = 1; sum <= 2 * n - 3; sum++) {
    for (let p = Math.max(0, sum - n + 1); 2 * p < sum; p++) {
      const x = p * stride;
      const y = (sum - p) * stride;
      let squareX = 0;
      let squareY = 0;
      let product = 0;
      for (let i = 0; i < m; i++) {
        squareX += stacked[x + i] * stacked[x + i];
        squareY += stacked[y + i] * stacked[y + i];
        product += stacked[x + i] * stacked[y + i];
      }
      if (!(product * product > EPSILON * EPSILON * squareX * squareY)) continue;
      const half = (squareX - squareY) / 2;
      const root = Math.sqrt(half * half + product * product);
      const adjacent = Math.abs(half) + root;
      const opposite = half < 0 ? -product : product;
      const length = Math.sqrt(2 * root * adjacent);
      const sine = opposite / length;
      const halfTangent = opposite / (length + adjacent);
      // The corrected rotation of Araki (2021), (122) and (123).
      for (let i = 0; i < stride; i++) {
        const u = stacked[x + i];
        const v = stacked[y + i];
        stacked[x + i] = u + sine * (v - halfTangent * u);
        stacked[y + i] = v - sine * (u + halfTangent * v);
      }
      // A rotation disturbs the other pairs by its sine times their cosines, and here both are below √ε.
      const isSlight = product * product < (EPSILON / n) * squareX * squareY && sine * sine < EPSILON / n;
      isOrthogonal &&= isSlight || product * product < m * EPSILON * EPSILON * squareX * squareY;
    }
  }
  return isOrthogonal;
}

/** Moves value j, and its column, back to its place among the descending values before it. */
function sinkColumn(values: Float64Array, j: number, stride: number): void {
  for (let k = j; k > 0 && values[k] > values[k - 1]; k--) {
    swap(values, k, k - 1);
    for (let i = k * stride; i < (k + 1) * stride; i++) swap(scratch, i, i - stride);
  }
}
