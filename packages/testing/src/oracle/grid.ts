import { type Big, isZero, log2 } from "../big.ts";
import type { Field } from "./field.ts";

/** A matrix as an array of rows. */
export type Grid<T> = T[][];

export function grid<T>(nrows: number, ncols: number, entry: (i: number, j: number) => T): Grid<T> {
  return Array.from({ length: nrows }, (_, i) => Array.from({ length: ncols }, (_, j) => entry(i, j)));
}

export const widthOf = <T>(A: Grid<T>): number => A[0]?.length ?? 0;

export const transposed = <T>(A: Grid<T>): Grid<T> => grid(widthOf(A), A.length, (i, j) => A[j][i]);

export function product<T>(field: Field<T>, A: Grid<T>, B: Grid<T>): Grid<T> {
  const zero = field.of(0);
  return grid(A.length, widthOf(B), (i, j) => A[i].reduce((sum, a, k) => field.add(sum, field.mul(a, B[k][j])), zero));
}

/** The binary logarithms of the smallest and largest nonzero sizes; both 0 if there are none. */
export function exponentRange(entries: readonly Big[]): [least: number, most: number] {
  const logs = entries.filter((entry) => !isZero(entry)).map(log2);
  return logs.length === 0 ? [0, 0] : [logs.reduce((a, b) => Math.min(a, b)), logs.reduce((a, b) => Math.max(a, b))];
}

/** How many bits lie between the smallest and largest nonzero entries. */
export function spread(entries: readonly Big[]): number {
  const [least, most] = exponentRange(entries);
  return most - least;
}
