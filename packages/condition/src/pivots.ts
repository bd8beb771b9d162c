import type { Condition } from "@hra/core";
import { EPSILON } from "@hra/core/internal";
import { scaleFor, type Tridiagonal } from "./input.ts";
import { forwardError, measuredCondition } from "./results.ts";

/** Stands for a smaller pivot of the scaled matrix: a change far below its rounding errors. */
const LEAST_PIVOT = 1e-60;
/** Rows whose pivots are held at a time. */
const BLOCK = 4096;

/** Where an elimination stands on reaching a column. */
interface Front {
  /** What it takes from that column's pivot. */
  readonly taken: number;
  /** The sum of that column of the inverse over the rows passed, divided by its diagonal entry. */
  readonly sum: number;
  /** The largest column sum so far: of the matrix on the way down, of its inverse on the way up. */
  readonly largest: number;
}

/** A bound on the relative error of a condition number from pivots: 3 roundings in each entry, and 3 in the sums. */
export function errorOfPivots(condition: number): number {
  return forwardError((3 * condition + 4) * EPSILON);
}

/**
 * The condition number in the 1-norm, in double precision, from the pivots of elimination from each end.
 *
 * This is Higham (1986), Algorithm 4.3, on the ratios of neighbouring generators. The ratios do not overflow and may be
 * zero, and each column of the inverse is exact for a matrix within 3 roundings of each entry.
 */
export function conditionByPivots(matrix: Tridiagonal): Condition {
  const n = matrix.diag.length;
  const scale = scaleFor(matrix.lower, matrix.diag, matrix.upper);
  // The pass from above is kept only at the start of each block, and redone block by block for the pass from below.
  // That is faster than filling fresh memory with all of it.
  const block = new Float64Array(2 * Math.min(n, BLOCK));
  const starts: Front[] = [];
  let front: Front = { taken: 0, sum: 0, largest: 0 };
  for (let start = 0; start < n; start += BLOCK) {
    starts.push(front);
    front = descend(matrix, scale, start, front, block);
  }
  let back: Front = { taken: 0, sum: 0, largest: 0 };
  for (let k = starts.length - 1; k >= 0; k--) {
    if (k < starts.length - 1) descend(matrix, scale, k * BLOCK, starts[k], block);
    back = ascend(matrix, scale, k * BLOCK, back, block);
  }
  const condition = n > 0 && front.largest === 0 ? Infinity : front.largest * back.largest;
  return measuredCondition(condition, errorOfPivots(condition));
}

/** Eliminates one block from above, and notes for each column its pivot and its sum down to the diagonal. */
function descend(
  { lower, diag, upper }: Tridiagonal,
  scale: number,
  start: number,
  from: Front,
  block: Float64Array,
): Front {
  const last = diag.length - 1;
  let taken = +from.taken;
  let sum = +from.sum;
  let largest = +from.largest;
  let over = start > 0 ? scale * upper[start - 1] : 0;
  for (let j = start, end = Math.min(last, start + BLOCK - 1); j <= end; j++) {
    const entry = scale * diag[j];
    const under = j < last ? scale * lower[j] : 0;
    const pivot = guarded(entry - taken);
    block[2 * (j - start)] = pivot;
    block[2 * (j - start) + 1] = 1 + sum;
    const column = Math.abs(over) + Math.abs(entry) + Math.abs(under);
    if (column > largest) largest = column;
    over = j < last ? scale * upper[j] : 0;
    taken = (over * under) / pivot;
    sum = Math.abs(over / pivot) * (1 + sum);
  }
  return { taken, sum, largest };
}

/** Eliminates one block from below, which completes its columns of the inverse. */
function ascend(
  { lower, diag, upper }: Tridiagonal,
  scale: number,
  start: number,
  from: Front,
  block: Float64Array,
): Front {
  let taken = +from.taken;
  let sum = +from.sum;
  let largest = +from.largest;
  for (let j = Math.min(diag.length, start + BLOCK) - 1; j >= start; j--) {
    const column = (block[2 * (j - start) + 1] + sum) / Math.abs(block[2 * (j - start)] - taken);
    if (!(column <= largest)) largest = Number.isNaN(column) ? Infinity : column;
    if (j === 0) break;
    const under = scale * lower[j - 1];
    const pivot = guarded(scale * diag[j] - taken);
    taken = (under * (scale * upper[j - 1])) / pivot;
    sum = Math.abs(under / pivot) * (1 + sum);
  }
  return { taken, sum, largest };
}

function guarded(pivot: number): number {
  return Math.abs(pivot) < LEAST_PIVOT ? LEAST_PIVOT : pivot;
}
