import { type Matrix, type MatrixLike, type Svd, toMatrix } from "@hra/core";
import { maxAbs } from "@hra/core/internal";
import { checkVectorOptions, type VectorOptions } from "../checks.ts";
import { householderCore } from "../reductions/householder/index.ts";
import { type EntryError, EXACT, isExact, ORDINARY_CONDITION } from "./accuracy.ts";
import { runSvd } from "./frame.ts";
import { jacobiCore } from "./jacobi.ts";
import { smallSvd } from "./small.ts";

/** A dense SVD, with the method that was chosen for it. */
export interface ChosenSvd extends Svd {
  /** The method that gave the result. */
  readonly method: "jacobi" | "householder";
}

/** Below this order Jacobi costs little more than a bidiagonal reduction. */
const LEAST_QUICK_ORDER = 12;
/** A matrix counts as unscaled if the lengths of its rows, and of its columns, differ by no more than this factor. */
const EVEN = 4;

/**
 * The SVD by the fastest method that loses no accuracy: `householderSvd` where no scaling would lower the condition
 * number and that number is modest, and otherwise `jacobiSvd`, whose accuracy and limits it has.
 *
 * About 4mn² flops on the quick route. That the route is safe follows from van der Sluis (1969).
 */
export function denseSvd(A: MatrixLike, options: VectorOptions = {}): ChosenSvd {
  const vectors = checkVectorOptions(options);
  return automaticSvd(toMatrix(A, "A"), vectors);
}

/** {@link denseSvd} on a checked matrix, which it may overwrite if asked for vectors. */
export function automaticSvd(matrix: Matrix, vectors: boolean, entryError: EntryError = EXACT): ChosenSvd {
  const small = isExact(entryError) && smallSvd(matrix, vectors);
  if (small) return small;
  if (mayTakeQuickRoute(matrix)) {
    const quick = runSvd(householderCore, matrix, vectors, entryError);
    if (isQuickRouteSafe(quick)) return { ...quick, method: "householder" };
  }
  return { ...runSvd(jacobiCore, matrix, vectors, entryError), method: "jacobi" };
}

/** Whether a normwise method is worth trying on this matrix. */
export function mayTakeQuickRoute(matrix: Matrix): boolean {
  return Math.min(matrix.nrows, matrix.ncols) >= LEAST_QUICK_ORDER && isUnscaled(matrix);
}

/** Whether the values that it found are so close together that Jacobi could promise no more. */
export function isQuickRouteSafe({ values, logValues }: Svd): boolean {
  return !logValues && values[0] / values[values.length - 1] <= ORDINARY_CONDITION * values.length;
}

/** Whether the rows are about equally long, and the columns too, so that no scaling makes κ much smaller. */
function isUnscaled({ nrows, ncols, data }: Matrix): boolean {
  const unit = 1 / maxAbs(data);
  const rowSquares = new Float64Array(nrows);
  const columnSquares = new Float64Array(ncols);
  for (let j = 0; j < ncols; j++) {
    let sum = 0;
    for (let i = 0; i < nrows; i++) {
      const entry = unit * data[i + j * nrows];
      rowSquares[i] += entry * entry;
      sum += entry * entry;
    }
    columnSquares[j] = sum;
  }
  return [rowSquares, columnSquares].every((squares) => {
    const least = maxAbs(squares) / EVEN ** 2;
    return squares.every((square) => square >= least);
  });
}
