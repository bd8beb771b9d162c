import { Matrix, type Wide, wide } from "@hra/core";
import { exponentOf, gatherColumns, maxAbs, norm2, scaleByPowerOfTwo, timesPowerOfTwo } from "@hra/core/internal";
import { withWorkspace } from "@hra/kernels";
import type { Expansion } from "@hra/structured/internal";
import { factorGraded, multiply, roomFor, storeGraded } from "../graded.ts";
import type { SymmetricRrd } from "../rrd.ts";

/** How far the matrix that a decomposition G·J·Gᵀ stands for is from the true one. */
export interface BackwardError {
  /** As an error in J. Infinity where it may have changed the rank. */
  readonly inSignature: number;
  /** In the 2-norm. */
  readonly norm: Wide;
}

/** 1.5·2²⁷. Adding it and taking it away rounds a number below 2 to a multiple of 2⁻²⁵. */
const ROUNDER = 201_326_592;
/** The rounding error of a residual's own entries, for each term of the product, is below this. */
const RESIDUAL_ERROR = 1e-22;
/** A residual need not be symmetric, and may then move the eigenvalues by √2 times its Frobenius norm. */
const MARGIN = 1.5;
/** A scaled error overflows only between two rows so short that it counts for nothing in the norm. */
const VAST = 1e305;

/**
 * A − Bᵀ·J·B, for columns of B shorter than 2, almost without rounding. B is cut into a head of 26 bits, whose products
 * and their sums are all exact, and a tail too small for its roundings to matter.
 */
function residual(A: Matrix, B: Matrix, signs: readonly number[]): Matrix {
  const part = (entry: (k: number, j: number) => number): Matrix => Matrix.tabulate(B.nrows, B.ncols, entry);
  const head = part((k, j) => B.get(k, j) + ROUNDER - ROUNDER);
  const tail = part((k, j) => B.get(k, j) - head.get(k, j));
  const signedHead = part((k, j) => signs[k] * head.get(k, j));
  const signedSum = part((k, j) => signs[k] * (head.get(k, j) + B.get(k, j)));
  const [exact, rest] = [multiply(signedHead, head, "AtB"), multiply(signedSum, tail, "AtB")];
  const entry = (i: number, j: number): number => A.get(i, j) - exact.get(i, j) - (rest.get(i, j) + rest.get(j, i)) / 2;
  return Matrix.tabulate(A.nrows, A.nrows, entry);
}

/** ‖B⁻¹‖, where B is a square matrix with its columns scaled to length 1. */
function scaledInverseNorm(A: Matrix): number {
  const room = roomFor(2, A.nrows, A.ncols);
  return withWorkspace(room, (workspace) => factorGraded(workspace, storeGraded(workspace, A)).inverseNorm);
}

/**
 * The distance of what `factorSymmetric` made of some entries from the matrix behind them. It is measured, so it takes
 * in rounding, underflow and any asymmetry alike.
 *
 * Write G = S·Bᵀ, with S diagonal and the columns of B near length 1. An error S·E·S in the matrix is one of at most
 * ‖E‖·‖B⁻¹‖² in J.
 */
export function backwardError(expansion: Expansion, { X, d, rank }: SymmetricRrd): BackwardError {
  const { entries, relativeError, absoluteError } = expansion;
  const n = X.nrows;
  const B = X.transpose();
  // Every |d[k]| is the same even power of two, so S is made of powers of two.
  const exponents = new Float64Array(n).map((_, i) => {
    const own = exponentOf(norm2(B.column(i)));
    scaleByPowerOfTwo(B.column(i), -own);
    return own + (d[0]?.exponent ?? 0) / 2;
  });
  const scaled = Matrix.tabulate(n, n, (i, j) => timesPowerOfTwo(entries.get(i, j), -exponents[i] - exponents[j]));
  const signs = d.map(({ mantissa }) => mantissa);
  const computed = residual(scaled, B, signs);

  // Rows of zeros give eigenvalues that are exactly 0. Any other loss of rank may be the work of rounding.
  const transposed = entries.transpose();
  const isLive = (i: number): boolean => absoluteError + maxAbs(entries.column(i)) + maxAbs(transposed.column(i)) > 0;
  const live = [...exponents.keys()].filter(isLive);
  if (live.length === 0) return { inSignature: 0, norm: wide(0) };
  const E = Matrix.tabulate(live.length, live.length, (p, q) => {
    const [i, j] = [live[p], live[q]];
    const given =
      relativeError * Math.min(Math.abs(scaled.get(i, j)), VAST) +
      timesPowerOfTwo(absoluteError, -exponents[i] - exponents[j]);
    return Math.min(MARGIN * (Math.abs(computed.get(i, j)) + given + n * RESIDUAL_ERROR), VAST);
  });
  const top = Math.max(...live.map((i) => exponents[i]));
  const unscaled = Matrix.tabulate(E.nrows, E.ncols, (p, q) =>
    timesPowerOfTwo(E.get(p, q), exponents[live[p]] + exponents[live[q]] - 2 * top),
  );
  const inSignature = live.length > rank ? Infinity : norm2(E.data) * scaledInverseNorm(gatherColumns(B, live)) ** 2;
  return { inSignature, norm: wide(norm2(unscaled.data), 2 * top) };
}
