import { HraError, Matrix, type MatrixLike, toMatrix } from "@hra/core";
import {
  checkChoice,
  EPSILON,
  gatherRows,
  invalid,
  maxAbs,
  norm2,
  timesPowerOfTwo,
  UNIT_ROUNDOFF,
} from "@hra/core/internal";
import { withWorkspace } from "@hra/kernels";
import type { Expansion } from "@hra/structured/internal";
import { factorSymmetric } from "../build/dense.ts";
import { factorGraded, roomFor, storeGraded } from "../graded.ts";
import { checkSize, type SymmetricRrd } from "../rrd.ts";
import { type VectorsOption, wantsVectors } from "../svd.ts";
import { type BackwardError, type Diagonalization, type Eigenpairs, toEigenpairs } from "./eigenpairs.ts";
import { diagonalizeImplicitly } from "./implicit-jacobi.ts";
import { diagonalizeHyperbolically } from "./j-orthogonal.ts";
import { diagonalizeBySvd } from "./signed-svd.ts";

/** The methods that find eigenpairs from a decomposition. */
export type SymmetricMethod = "implicit-jacobi" | "j-orthogonal" | "signed-svd";

/** The options of {@link symmetricEigenpairs}. */
export interface SymmetricOptions extends VectorsOption {
  /** What runs on the factors; `"implicit-jacobi"` by default. */
  readonly method?: SymmetricMethod;
}

const METHODS: Record<SymmetricMethod, (rrd: SymmetricRrd, vectors: boolean) => Diagonalization> = {
  "implicit-jacobi": diagonalizeImplicitly,
  "j-orthogonal": diagonalizeHyperbolically,
  "signed-svd": diagonalizeBySvd,
};

/** Mirrored entries may differ by this share of the entries around them, as after a product like Q·Λ·Qᵀ. */
const ROUNDING = 16 * EPSILON;

/** A clause that names two mirrored entries which differ by more than rounding, if there are any. */
export function asymmetry(A: Matrix): string | undefined {
  const largest = new Float64Array(A.ncols).map((_, j) => maxAbs(A.column(j)));
  const roots = largest.map((_, j) => Math.sqrt(Math.abs(A.get(j, j))));
  for (let j = 0; j < A.ncols; j++) {
    for (let i = 0; i < j; i++) {
      const around = Math.max(roots[i] * roots[j], Math.min(largest[i], largest[j]));
      if (Math.abs(A.get(i, j) - A.get(j, i)) <= ROUNDING * around) continue;
      return `entry (${i}, ${j}) is ${A.get(i, j)} and entry (${j}, ${i}) is ${A.get(j, i)}`;
    }
  }
  return undefined;
}

/**
 * With s the lengths of the rows of G, the factorization moves entry (i, j) by a few roundings of s[i]·s[j]. As an
 * error in J that is magnified by ‖B⁻¹‖², where B is G with rows of length 1 (Slapničar 1992, section 4.2).
 */
function backwardError(
  { entries, relativeError, absoluteError }: Expansion,
  { X, d, rank }: SymmetricRrd,
): BackwardError {
  const n = X.nrows;
  const shift = rank === 0 ? 0 : -d[0].exponent;
  const rows = X.transpose();
  const lengths = new Float64Array(n).map((_, i) => norm2(rows.column(i)));
  const total = norm2(lengths);
  const skew = Matrix.tabulate(n, n, (i, j) => timesPowerOfTwo(entries.get(i, j) - entries.get(j, i), shift));
  const absolute = n * (timesPowerOfTwo(absoluteError, shift) + n * Number.MIN_VALUE);
  const rounding = (2 + 2 * Math.sqrt(n)) * UNIT_ROUNDOFF;
  const inTerms = rounding + relativeError + (norm2(skew.data) + absolute) / total / total;

  // Rows of zeros give eigenvalues that are exactly 0. Any other loss of rank may be the work of rounding.
  const live = [...lengths.keys()].filter(
    (i) => maxAbs(entries.column(i)) > 0 || maxAbs(skew.column(i)) > 0 || absoluteError > 0,
  );
  if (live.length === 0) return { inSignature: 0, inTerms: 0 };
  if (live.length > rank) return { inSignature: Infinity, inTerms };
  const scaledSkew = Matrix.tabulate(
    rank,
    rank,
    (i, j) => skew.get(live[i], live[j]) / lengths[live[i]] / lengths[live[j]],
  );
  const shortest = Math.min(...live.map((i) => lengths[i]));
  const scaledError =
    Math.sqrt(n) * rounding + n * relativeError + norm2(scaledSkew.data) + absolute / shortest / shortest;
  const { inverseNorm } = withWorkspace(roomFor(2, rank, rank), (workspace) =>
    factorGraded(workspace, storeGraded(workspace, gatherRows(X, live).transpose())),
  );
  return { inSignature: scaledError * inverseNorm ** 2, inTerms };
}

/** The eigenpairs of a square matrix that has no {@link asymmetry}, allowing for the errors in its entries. */
export function denseEigenpairs(expansion: Expansion, method: SymmetricMethod, vectors: boolean): Eigenpairs {
  const { entries: A } = expansion;
  const mean = (i: number, j: number): number => A.get(i, j) + (A.get(j, i) - A.get(i, j)) / 2;
  const rrd = factorSymmetric(Matrix.tabulate(A.nrows, A.nrows, (i, j) => mean(Math.max(i, j), Math.min(i, j))));
  return toEigenpairs(rrd, METHODS[method](rrd, vectors), backwardError(expansion, rrd));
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
  const method = checkChoice("method", options.method ?? "implicit-jacobi", Object.keys(METHODS) as SymmetricMethod[]);
  const entries = toMatrix(A);
  if (entries.ncols !== entries.nrows)
    throw invalid("the number of columns", entries.ncols, `that of rows, ${entries.nrows}`);
  checkSize(entries.nrows, entries.ncols);
  const cause = asymmetry(entries);
  if (cause) throw new HraError("NOT_APPLICABLE", `the matrix is not symmetric: ${cause}; svd takes any matrix`);
  return denseEigenpairs({ entries, relativeError: 0, absoluteError: 0 }, method, vectors);
}
