import { HraError, Matrix, type MatrixLike, toMatrix } from "@hra/core";
import { gatherColumns, gatherRows, identityOrder, inverseOrder, scaleByPowerOfTwo } from "@hra/core/internal";
import { withWorkspace } from "@hra/kernels";
import { timesQ } from "../factor/orthogonal-factor.ts";
import { emptyFactors, prepareSvd, svdRoom } from "../svd/frame.ts";
import { type Bands, type Reduction, type Sides, zeroBands } from "./reduction.ts";

/** The outer factors of A = U·B·Vᵀ, for A m×n and B of order k = min(m, n). */
export interface ReductionFactors {
  /** With `vectors`: the m×k factor. */
  readonly U?: Matrix;
  /** With `vectors`: the n×k factor. */
  readonly V?: Matrix;
}

/** A = U·B·Vᵀ, where B is square and upper bidiagonal. */
export interface Bidiagonalization extends ReductionFactors {
  /** The diagonal of B. */
  readonly diag: Float64Array;
  /** The entries above it. */
  readonly upper: Float64Array;
}

/** A = U·B·Vᵀ, where B is square, upper triangular and banded. */
export interface BandReduction extends ReductionFactors {
  /** The diagonals of B, from the main one up: `bands[d][i]` is B(i, i + d). */
  readonly bands: readonly Float64Array[];
}

/** Returns the bands, unless an entry has overflowed. */
export function checkInRange(bands: Bands): Bands {
  if (bands.every((band) => band.every(Number.isFinite))) return bands;
  throw new HraError("NOT_APPLICABLE", "the reduced form of A has an entry beyond the double range; scale A down");
}

/** Multiplies the bands by 2^exponent in place, and returns them. */
export function unscaled(bands: Bands, exponent: number): Bands {
  return checkInRange(bands.map((band) => scaleByPowerOfTwo(band, exponent)));
}

/** The reduction of the transpose: reversing the order of the rows and the columns makes Bᵀ upper triangular again. */
export function transposed({ bands, U, V }: BandReduction): BandReduction {
  const reversed = (factor: Matrix): Matrix => gatherColumns(factor, identityOrder(factor.ncols).reverse());
  return { bands: bands.map((band) => band.reverse()), ...(U && V && { U: reversed(V), V: reversed(U) }) };
}

/** A reduction with one band above the diagonal, with the two named. */
export function asBidiagonal({ bands: [diag, upper], ...factors }: BandReduction): Bidiagonalization {
  return { diag, upper, ...factors };
}

/** Two identities, which a reduction transforms into its own factors. */
function identities(n: number): Sides {
  return { U: Matrix.identity(n), V: Matrix.identity(n) };
}

/** Checks a matrix of any shape, and reduces it without going on to the SVD. */
export function reduceAlone(reduction: Reduction, bandwidth: number, A: MatrixLike, vectors: boolean): BandReduction {
  const matrix = toMatrix(A, "A");
  const { nrows, ncols } = matrix;
  const [m, n] = [Math.max(nrows, ncols), Math.min(nrows, ncols)];
  if (n === 0) return { bands: zeroBands(0, bandwidth), ...emptyFactors(matrix, vectors) };

  const tall = withWorkspace(svdRoom(reduction, m, n, vectors), (workspace): BandReduction => {
    const { block, exponent, qr } = prepareSvd(workspace, matrix, reduction.preconditioned);
    const reduced = reduction.reduce(workspace, block);
    const ofBlock = { bands: unscaled(reduced.bands, exponent), ...(vectors && reduced.transform(identities(n))) };
    if (!qr) return ofBlock;

    // The block was Rᵀ, where A with its rows and columns permuted is Q·R.
    const { bands, U, V } = transposed(ofBlock);
    if (!U || !V) return { bands };
    return { bands, U: timesQ(workspace, qr, U), V: gatherRows(V, inverseOrder(qr.columnOrder)) };
  });
  return nrows < ncols ? transposed(tall) : tall;
}
