import { borrowVector, checkChoice, checkVector } from "@hra/core/internal";
import type { MatrixInput } from "@hra/structured";
import { sizeOf } from "@hra/structured/internal";
import { checkCommonOptions, checkSpectrumOptions, matrixArgument, squareArgument } from "./arguments.ts";
import { dispatch } from "./dispatch.ts";
import type { CondOptions, DetOptions, EigOptions, InvOptions, SolveOptions, SvdOptions } from "./options.ts";
import type { CondResult, DetResult, EigResult, Given, InvResult, SolveResult, SvdResult } from "./results.ts";

/**
 * The singular values of a matrix, descending; with `vectors`, the thin factors U and V too.
 *
 * Every value has relative accuracy for bidiagonal, Cauchy, Vandermonde and totally nonnegative matrices, for
 * rank-revealing decompositions, and for a dense matrix that is a row or column scaling of a well-conditioned one.
 * `accuracy` says what holds for this input. O(n²) for a bidiagonal or symmetric tridiagonal matrix, else O(mn²).
 */
export function svd<const Options extends SvdOptions = Record<never, never>>(
  A: MatrixInput,
  options?: Options & SvdOptions,
): SvdResult &
  Given<SvdResult, Options, { vectors: true }, "U" | "V"> &
  Given<SvdResult, Options, { precision: "high" }, "low"> &
  Given<SvdResult, Options, { certify: true }, "lower" | "upper">;
export function svd(A: MatrixInput, options: SvdOptions = {}): SvdResult {
  const matrix = matrixArgument(A);
  checkSpectrumOptions(options, matrix);
  return dispatch("svd", matrix, options);
}

/**
 * The eigenvalues of a symmetric, tridiagonal or totally nonnegative matrix, ascending; with `vectors`, the right
 * eigenvectors too.
 *
 * Every value has relative accuracy where the structure determines it; `accuracy` says what holds for this input.
 * O(n²) for the values of a tridiagonal matrix, else O(n³). Any other nonsymmetric matrix gets `NOT_APPLICABLE`.
 */
export function eig<const Options extends EigOptions = Record<never, never>>(
  A: MatrixInput,
  options?: Options & EigOptions,
): EigResult &
  Given<EigResult, Options, { vectors: true }, "vectors"> &
  Given<EigResult, Options, { precision: "high" }, "low"> &
  Given<EigResult, Options, { certify: true }, "lower" | "upper">;
export function eig(A: MatrixInput, options: EigOptions = {}): EigResult {
  const matrix = squareArgument("eig", A, "svd takes any shape");
  checkSpectrumOptions(options, matrix);
  return dispatch("eig", matrix, options);
}

/**
 * The solution of A·x = b: the least-squares one where A is tall, and the shortest where it is wide.
 *
 * For the structured types the error does not grow with the condition number of A, for most b; `accuracy` says what
 * holds for this A and b. O(n) for banded and semiseparable matrices, O(n²) for totally nonnegative ones, else O(mn²).
 * Throws `SINGULAR` for a singular square matrix.
 */
export function solve(A: MatrixInput, b: ArrayLike<number>, options: SolveOptions = {}): SolveResult {
  const matrix = matrixArgument(A);
  checkCommonOptions(options, ["ordering"]);
  if (options.ordering !== undefined)
    checkChoice("ordering", options.ordering, ["rows", "columns", "gu", "monotone", "none"]);
  return dispatch("solve", matrix, { ...options, b: checkVector("b", b, sizeOf(matrix)[0]) });
}

/**
 * The inverse of a square matrix.
 *
 * Every entry has relative accuracy for Cauchy and totally nonnegative matrices; `accuracy` says what holds for this
 * input. O(n²) for a Cauchy matrix, else O(n³). Throws `SINGULAR` for a singular matrix.
 */
export function inv(A: MatrixInput, options: InvOptions = {}): InvResult {
  const matrix = squareArgument("inv", A, "pinv takes any shape");
  checkCommonOptions(options);
  return dispatch("inv", matrix, options);
}

/**
 * The determinant of a square matrix, with its sign and logarithm, which stay right where it overflows or underflows.
 *
 * It has relative accuracy for the structured types; `accuracy` says what holds for this input. O(n) for banded and
 * semiseparable matrices, O(n²) for those given by nodes, else O(n³).
 */
export function det(A: MatrixInput, options: DetOptions = {}): DetResult {
  const matrix = squareArgument("det", A, "the product of the values of svd is the volume that it spans");
  checkCommonOptions(options);
  return dispatch("det", matrix, options);
}

/**
 * The condition number ‖A‖·‖A⁻¹‖ in the 1-, 2- or ∞-norm, computed and not estimated; Infinity for a singular matrix.
 *
 * The 2-norm, which takes any shape, has the accuracy and cost of `svd`. The other two cost O(n) for banded and
 * semiseparable matrices (Higham 1986; Hargreaves 2006), and otherwise have the accuracy and cost of `inv`.
 */
export function cond(A: MatrixInput, options: CondOptions = {}): CondResult {
  checkCommonOptions(options, ["norm"]);
  const usualNorm = (options.method ?? "auto") === "auto" || options.method === "svd" ? 2 : 1;
  const norm = checkChoice("norm", options.norm ?? usualNorm, [1, 2, "inf"]);
  const matrix =
    norm === 2
      ? matrixArgument(A)
      : squareArgument(`cond in the ${norm}-norm`, A, "the 2-norm takes any shape", borrowVector);
  return dispatch("cond", matrix, { ...options, norm });
}
