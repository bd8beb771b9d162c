import { type Eigenpairs, hypot, type Matrix, wideLog, wideToNumber } from "@hra/core";
import { checkFlag, checkLimit, checkOptions, checkSubset, isNormal } from "@hra/core/internal";
import { accuracyOf } from "../accuracy.ts";
import { checkBands, unreducedBlocks } from "../bands.ts";
import { rangeOf, type Subset } from "../subset.ts";
import type { EigenvalueDiagnostics } from "./diagnostics.ts";
import { ascending, discsOfSubset, eigenvaluesOf } from "./eigenvalue.ts";
import { eigenvectors } from "./eigenvectors.ts";

/** The options of {@link tripleDqds}. */
export interface TripleDqdsOptions extends Subset {
  /** Also compute the right eigenvectors. */
  readonly vectors?: boolean;
  /** Also compute the left eigenvectors. */
  readonly leftVectors?: boolean;
  /** Also compute each eigenvalue's residuals, and its condition number for the factors L and U. */
  readonly diagnostics?: boolean;
}

/**
 * The eigenvalues of a tridiagonal matrix C, ascending by real part and then by imaginary part. `accuracy` measures each
 * by its modulus.
 */
export interface TripleDqdsResult extends Eigenpairs {
  /** Where any value is complex: the imaginary parts. `values` then has the real parts, and `logValues` the moduli's. */
  readonly imag?: Float64Array;
  /** Each value's relative change per relative change in the entries; Infinity for a multiple value, and for a 0 that can move. */
  readonly conditions: Float64Array;
  /** With `vectors`: the x with C·x = λ·x, one a column, of length 1. A defective value repeats its vector. */
  readonly vectors?: Matrix;
  /** With `vectors`, where any value is complex: their imaginary parts. */
  readonly vectorsImag?: Matrix;
  /** With `leftVectors`: the y with yᵀ·C = λ·yᵀ, one a column, of length 1. */
  readonly leftVectors?: Matrix;
  /** With `leftVectors`, where any value is complex: their imaginary parts. */
  readonly leftVectorsImag?: Matrix;
  /** With `diagnostics`: one record for each value. */
  readonly diagnostics?: EigenvalueDiagnostics[];
}

const MAX_ORDER = 50_000;
const MAX_VECTOR_ENTRIES = 64_000_000;

/**
 * The eigenvalues of any real tridiagonal matrix, complex ones too, with their condition numbers and, on request, right
 * and left eigenvectors.
 *
 * The relative error of a value is about 10⁻¹⁵ times its entry of `conditions`, which no diagonal scaling of the matrix
 * changes. Every value is refined and checked; those that fail are found again by the Ehrlich–Aberth iteration. An
 * eigenvalue that is exactly 0 or trace / n is exact, multiple or not. Where no lower[i]·upper[i] is negative,
 * {@link symmetrizableEigenvalues} is faster and proves its bound.
 *
 * O(n²) time, and O(n) memory without vectors; the order may be 50,000, or 8,000 with all vectors. Ferreira and Parlett
 * (2022), Algorithms 1 to 6 and section 7.
 */
export function tripleDqds(
  lower: ArrayLike<number>,
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
  options: TripleDqdsOptions = {},
): TripleDqdsResult {
  const bands = checkBands(lower, diag, upper);
  const flags = ["vectors", "leftVectors", "diagnostics"] as const;
  checkOptions(options, [...flags, "smallest", "largest"]);
  const [wantsRight, wantsLeft, wantsDiagnostics] = flags.map((flag) => checkFlag(flag, options[flag]));
  const n = bands.diag.length;
  const count = checkSubset(options, n);
  checkLimit("the order", n, MAX_ORDER);
  if (wantsRight || wantsLeft) {
    checkLimit(
      "the order times the number of vectors",
      n * count,
      MAX_VECTOR_ENTRIES,
      "ask for fewer with smallest or largest",
    );
  }

  const all = unreducedBlocks(bands)
    .flatMap((block) => eigenvaluesOf(block, wantsDiagnostics))
    .sort(ascending);
  const { first, end } = rangeOf(options, n);
  const eigenvalues = all.slice(first, end);
  const dropped = all.filter((_, k) => k < first || k >= end);
  const parts = (part: "re" | "im"): Float64Array =>
    Float64Array.from(eigenvalues, (value) => wideToNumber(value[part]));
  const isComplex = eigenvalues.some(({ root }) => root.im !== 0);
  const fits = eigenvalues.every(({ size }) => size.mantissa === 0 || isNormal(wideToNumber(size)));
  const [vectors, vectorsImag] = wantsRight ? eigenvectors(bands, eigenvalues, options) : [];
  const transposed = { ...bands, lower: bands.upper, upper: bands.lower };
  const [leftVectors, leftVectorsImag] = wantsLeft ? eigenvectors(transposed, eigenvalues, options) : [];
  return {
    values: parts("re"),
    ...(isComplex && { imag: parts("im") }),
    ...(!fits && { logValues: Float64Array.from(eigenvalues, ({ size }) => wideLog(size)) }),
    accuracy: accuracyOf(discsOfSubset(eigenvalues, dropped), 0),
    conditions: Float64Array.from(eigenvalues, ({ root }) => root.sensitivity / hypot(root.re, root.im) || 0),
    ...(vectors && { vectors }),
    ...(vectorsImag && { vectorsImag }),
    ...(leftVectors && { leftVectors }),
    ...(leftVectorsImag && { leftVectorsImag }),
    ...(wantsDiagnostics && { diagnostics: eigenvalues.flatMap(({ diagnostics }) => diagnostics ?? []) }),
  };
}
