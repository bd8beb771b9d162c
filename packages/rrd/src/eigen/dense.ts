import { type Eigenpairs, HraError, Matrix, type MatrixLike, toMatrix } from "@hra/core";
import { checkChoice, EPSILON, invalid, maxAbs } from "@hra/core/internal";
import type { Expansion } from "@hra/structured/internal";
import { factorSymmetric } from "../build/dense.ts";
import { checkSize } from "../rrd.ts";
import { type VectorsOption, wantsVectors } from "../svd.ts";
import { backwardError } from "./backward-error.ts";
import { toEigenpairs } from "./eigenpairs.ts";
import { EIGENSOLVERS, type SymmetricMethod } from "./methods.ts";

/** The options of {@link symmetricEigenpairs}. */
export interface SymmetricOptions extends VectorsOption {
  /** What runs on the factors; `"implicit-jacobi"` by default. */
  readonly method?: SymmetricMethod;
}

/** Mirrored entries may differ by this many ε of the entries around them, and n more, as after a product like Q·Λ·Qᵀ. */
const ROUNDINGS = 16;

/** A clause that names two mirrored entries which differ by more than rounding, if there are any. */
export function asymmetry(A: Matrix): string | undefined {
  const largest = new Float64Array(A.ncols).map((_, j) => maxAbs(A.column(j)));
  const roots = largest.map((_, j) => Math.sqrt(Math.abs(A.get(j, j))));
  for (let j = 0; j < A.ncols; j++) {
    for (let i = 0; i < j; i++) {
      const around = Math.max(roots[i] * roots[j], Math.min(largest[i], largest[j]));
      if (Math.abs(A.get(i, j) - A.get(j, i)) <= (ROUNDINGS + A.ncols) * EPSILON * around) continue;
      return `entry (${i}, ${j}) is ${A.get(i, j)} and entry (${j}, ${i}) is ${A.get(j, i)}; if it should be, pass (A + Aᵀ) / 2`;
    }
  }
  return undefined;
}

/** The eigenpairs of a square matrix that has no {@link asymmetry}, allowing for the errors in its entries. */
export function denseEigenpairs(expansion: Expansion, method: SymmetricMethod, vectors: boolean): Eigenpairs {
  const { entries: A } = expansion;
  const mean = (i: number, j: number): number => A.get(i, j) + (A.get(j, i) - A.get(i, j)) / 2;
  const rrd = factorSymmetric(Matrix.tabulate(A.nrows, A.nrows, (i, j) => mean(Math.max(i, j), Math.min(i, j))));
  return toEigenpairs(rrd, EIGENSOLVERS[method](rrd, vectors), backwardError(expansion, rrd));
}

/**
 * The eigenvalues of a dense symmetric matrix, ascending; with `vectors`, the eigenvectors too. Mirrored entries may
 * differ in their last digits; a matrix further from symmetric gets `NOT_APPLICABLE`.
 *
 * Each value has relative accuracy if the matrix is D·B·D, for any diagonal D and a well-conditioned B, definite or
 * (as a rule) not; `accuracy` says what holds for this input. O(n³) for n up to 3000. Pivoted Cholesky (Demmel and
 * Veselić 1992) or Bunch and Parlett (1971), then Dopico, Koev and Molera (2009), Algorithm 3.
 */
export function symmetricEigenpairs(A: MatrixLike, options: SymmetricOptions = {}): Eigenpairs {
  const vectors = wantsVectors(options, ["method"]);
  const method = checkChoice(
    "method",
    options.method ?? "implicit-jacobi",
    Object.keys(EIGENSOLVERS) as SymmetricMethod[],
  );
  const entries = toMatrix(A);
  if (entries.ncols !== entries.nrows)
    throw invalid("the number of columns", entries.ncols, `that of rows, ${entries.nrows}`);
  checkSize(entries.nrows, entries.ncols);
  const cause = asymmetry(entries);
  if (cause) throw new HraError("NOT_APPLICABLE", `the matrix is not symmetric: ${cause}. svd takes any matrix`);
  return denseEigenpairs({ entries, relativeError: 0, absoluteError: 0 }, method, vectors);
}
