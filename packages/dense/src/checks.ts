import { HraError, type Matrix } from "@hra/core";
import { checkFlag, checkLimit, checkOptions } from "@hra/core/internal";

/** The options of a dense SVD or a reduction. */
export interface VectorOptions {
  /** Also compute the orthogonal factors. */
  readonly vectors?: boolean;
}

/** The most rows or columns, whichever are fewer. A call that takes 3 s at order 1000 takes an hour at this one. */
const MAX_ORDER = 10_000;

/** Throws `TOO_LARGE` if both sides of a matrix are past the limit. */
export function checkOrder(nrows: number, ncols: number, limit: number = MAX_ORDER): void {
  const order = Math.min(nrows, ncols);
  if (order > limit)
    checkLimit(`the order of this dense ${nrows}×${ncols} problem`, order, limit, "it could take hours");
}

/** Checks that there are no options but `vectors` and `others`, and returns `vectors`. */
export function checkVectorOptions(options: VectorOptions, ...others: string[]): boolean {
  checkOptions(options, ["vectors", ...others]);
  return checkFlag("vectors", options.vectors);
}

/** Throws unless A is symmetric. `remedy` says what serves otherwise. */
export function checkSymmetric(A: Matrix, remedy: string): void {
  if (A.nrows !== A.ncols) throw new HraError("INVALID_INPUT", `A is ${A.nrows}×${A.ncols}, not square; ${remedy}`);
  for (let j = 0; j < A.ncols; j++) {
    for (let i = 0; i < j; i++) {
      if (A.get(i, j) === A.get(j, i)) continue;
      throw new HraError("NOT_APPLICABLE", `A[${i}][${j}] differs from A[${j}][${i}]; ${remedy}`);
    }
  }
}
