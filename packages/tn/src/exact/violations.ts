// Where a matrix shows that it is not totally nonnegative, as a clause for a message.
import type { Matrix } from "@hra/core";
import type { Grid } from "../wide/grid.ts";

/** A negative entry or a negative 2×2 minor of neighbours, if doubles can tell of one. O(mn), and far less if so. */
export function plainViolation({ nrows, ncols, data }: Matrix): string | undefined {
  for (let j = 0; j < ncols; j++) {
    for (let i = 0, at = j * nrows; i < nrows; i++, at++) {
      if (data[at] < 0) return `entry (${i}, ${j}) is negative`;
      // Rounding keeps the order of two products, or makes them equal.
      if (i > 0 && j > 0 && data[at - nrows - 1] * data[at] < data[at - 1] * data[at - nrows]) {
        return `the minor in rows ${i - 1}, ${i} and columns ${j - 1}, ${j} is negative`;
      }
    }
  }
  return undefined;
}

/** Where the pivots show a negative minor: they must be nonnegative, and a Cauchon matrix (Theorem 3.1). */
export function pivotViolation(pivots: Grid): string | undefined {
  const { nrows, ncols, entries } = pivots;
  const within = (i: number, j: number): string => `a minor within rows 0 to ${i} and columns 0 to ${j} is negative`;
  // For each row, the lowest nonzero entry that stands under one of its zeros so far; 0 for none.
  const blocker = new Int32Array(nrows);
  for (let j = 0; j < ncols; j++) {
    let lowest = 0;
    for (let i = 0; i < nrows; i++) {
      if (entries.mantissaAt(pivots.at(i, j)) < 0) return within(i, j);
      if (pivots.isZero(i, j)) continue;
      if (blocker[i] > 0) return within(blocker[i], j);
      lowest = i;
    }
    for (let i = 0; i < lowest; i++) if (pivots.isZero(i, j)) blocker[i] ||= lowest;
  }
  return undefined;
}
