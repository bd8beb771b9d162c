import { type Accuracy, hypot, Matrix, type Spectrum, wide, wideCompare, wideLog } from "@hra/core";
import { checkFlag, checkLimit, checkOptions, isNormal, reportProgress, timesPowerOfTwo } from "@hra/core/internal";
import { accuracyOf, type Disc } from "../accuracy.ts";
import { type Bands, type Block, balance, checkBands, unreducedBlocks } from "../bands.ts";
import { blockRoots } from "./block-roots.ts";
import { diagnose, type EigenvalueDiagnostics } from "./diagnostics.ts";
import type { Root } from "./rayleigh.ts";
import { Twisted } from "./twisted.ts";
import { inUnits, unitVector } from "./vectors.ts";

/** The options of {@link tripleDqds}. */
export interface TripleDqdsOptions {
  /** Also compute the right eigenvectors. */
  readonly vectors?: boolean;
  /** Also compute the left eigenvectors. */
  readonly leftVectors?: boolean;
  /** Also compute each eigenvalue's residuals, and its condition number for the factors L and U. */
  readonly diagnostics?: boolean;
}

/** The eigenvalues of a tridiagonal matrix C, ascending by real part and then by imaginary part. */
export interface TripleDqdsResult extends Spectrum {
  /** Where any value is complex: the imaginary parts. `values` then has the real parts, and `logValues` the moduli's. */
  readonly imag?: Float64Array;
  /** How far to trust the values, each measured by its modulus. */
  readonly accuracy: Accuracy;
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

/** The eigenvalue root·2^exponent. */
interface Eigenvalue extends Disc {
  readonly root: Root;
  readonly exponent: number;
  readonly block: Block;
  readonly diagnostics?: EigenvalueDiagnostics;
}

const MAX_ORDER = 50_000;
const MAX_ORDER_WITH_VECTORS = 8_000;

function eigenvaluesOf(block: Block, withDiagnostics: boolean): Eigenvalue[] {
  const balanced = balance(block);
  const { exponent } = balanced;
  const roots = blockRoots(block, balanced);
  const diagnostics = withDiagnostics ? diagnose(balanced, roots) : [];
  return roots.map((root, k) => {
    const [size, radius] = [wide(hypot(root.re, root.im), exponent), wide(root.radius, exponent)];
    return { root, exponent, block, size, radius, diagnostics: diagnostics[k] };
  });
}

function ascending(a: Eigenvalue, b: Eigenvalue): number {
  const byPart = (part: "re" | "im"): number =>
    wideCompare(wide(a.root[part], a.exponent), wide(b.root[part], b.exponent));
  return byPart("re") || byPart("im");
}

/** The real and imaginary parts of the right eigenvectors. They are factored across the whole matrix, not by blocks. */
function eigenvectors(bands: Bands, eigenvalues: readonly Eigenvalue[], isComplex: boolean): [Matrix, Matrix?] {
  const n = eigenvalues.length;
  const balanced = balance(bands);
  const twisted = new Twisted(balanced);
  const couplings = { lower: inUnits(bands.lower, balanced.exponent), upper: inUnits(bands.upper, balanced.exponent) };
  const [real, imag] = [new Matrix(n, n), isComplex ? new Matrix(n, n) : undefined];
  eigenvalues.forEach(({ root, exponent, block }, k) => {
    reportProgress("eigenvectors", k / n);
    const [re, im] = [root.re, root.im].map((part) => timesPowerOfTwo(part, exponent - balanced.exponent));
    const x = unitVector(twisted, twisted.factor({ re, im }, block.start, block.start + block.diag.length), couplings);
    real.column(k).set(x.re);
    imag?.column(k).set(x.im);
  });
  return [real, imag];
}

/**
 * The eigenvalues of any real tridiagonal matrix, complex ones too, with their condition numbers and, on request, right
 * and left eigenvectors.
 *
 * The relative error of a value is about 10⁻¹⁵ times its entry of `conditions`, which no diagonal scaling of the matrix
 * changes. Every value is refined and checked; those that fail are found again by the Ehrlich–Aberth iteration. An
 * eigenvalue that is exactly 0 or trace / n is exact, multiple or not. Where no lower[i]·upper[i] is negative,
 * {@link symmetrizableEigenvalues} is faster and proves its bound.
 *
 * O(n²) time, and O(n) memory without vectors; the order may be 50,000, or 8,000 with vectors. Ferreira and Parlett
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
  checkOptions(options, flags);
  const [wantsRight, wantsLeft, wantsDiagnostics] = flags.map((flag) => checkFlag(flag, options[flag]));
  checkLimit("the order", bands.diag.length, MAX_ORDER);
  if (wantsRight || wantsLeft)
    checkLimit("the order", bands.diag.length, MAX_ORDER_WITH_VECTORS, "ask for values alone");

  const eigenvalues = unreducedBlocks(bands).flatMap((block) => eigenvaluesOf(block, wantsDiagnostics));
  eigenvalues.sort(ascending);
  const parts = (part: "re" | "im"): Float64Array =>
    Float64Array.from(eigenvalues, ({ root, exponent }) => timesPowerOfTwo(root[part], exponent) + 0);
  const isComplex = eigenvalues.some(({ root }) => root.im !== 0);
  const fits = eigenvalues.every(
    ({ size }) => size.mantissa === 0 || isNormal(timesPowerOfTwo(size.mantissa, size.exponent)),
  );
  const [vectors, vectorsImag] = wantsRight ? eigenvectors(bands, eigenvalues, isComplex) : [];
  const transposed = { ...bands, lower: bands.upper, upper: bands.lower };
  const [leftVectors, leftVectorsImag] = wantsLeft ? eigenvectors(transposed, eigenvalues, isComplex) : [];
  return {
    values: parts("re"),
    ...(isComplex && { imag: parts("im") }),
    ...(!fits && { logValues: Float64Array.from(eigenvalues, ({ size }) => wideLog(size)) }),
    accuracy: accuracyOf(eigenvalues, 0),
    conditions: Float64Array.from(eigenvalues, ({ root }) => root.sensitivity / hypot(root.re, root.im) || 0),
    ...(vectors && { vectors }),
    ...(vectorsImag && { vectorsImag }),
    ...(leftVectors && { leftVectors }),
    ...(leftVectorsImag && { leftVectorsImag }),
    ...(wantsDiagnostics && { diagnostics: eigenvalues.flatMap(({ diagnostics }) => diagnostics ?? []) }),
  };
}
