import { Matrix } from "@hra/core";
import { checkInteger, invalid } from "@hra/core/internal";
import type { Communicator } from "@hra/dense/internal";

/**
 * The rows start ≤ i < end that fall to a rank when `nrows` are shared out evenly. The first ranks get one more where
 * the split is uneven, and the last ones none where there are fewer rows than ranks.
 */
export function rowRange(nrows: number, member: Pick<Communicator, "rank" | "size">): [start: number, end: number] {
  const size = checkInteger("size", member.size, 1);
  const rank = checkInteger("rank", member.rank, 0, size - 1);
  const least = Math.floor(checkInteger("nrows", nrows, 0) / size);
  const startOf = (k: number): number => k * least + Math.min(k, nrows % size);
  return [startOf(rank), startOf(rank + 1)];
}

/** A copy of rows start ≤ i < end. */
export function sliceRows({ nrows, ncols, data }: Matrix, start: number, end: number): Matrix {
  const rows = new Matrix(end - start, ncols);
  for (let j = 0; j < ncols; j++) rows.data.set(data.subarray(start + j * nrows, end + j * nrows), j * rows.nrows);
  return rows;
}

/** The matrix with the rows of each part in turn. */
export function stackRows(parts: readonly Matrix[]): Matrix {
  const nrows = parts.reduce((sum, part) => sum + part.nrows, 0);
  const whole = new Matrix(nrows, parts[0].ncols);
  let start = 0;
  for (const part of parts) {
    for (let j = 0; j < part.ncols; j++) whole.data.set(part.column(j), start + j * nrows);
    start += part.nrows;
  }
  return whole;
}

/** Throws for an entry that is not finite. The message counts rows as the whole matrix does, these from `firstRow`. */
export function checkEntries({ nrows, data }: Matrix, firstRow: number, name: string): void {
  for (let k = 0; k < data.length; k++) {
    if (Number.isFinite(data[k])) continue;
    throw invalid(`${name}[${firstRow + (k % nrows)}][${Math.floor(k / nrows)}]`, data[k], "a finite number");
  }
}
