// From a matrix of any range to its sorted values, by way of blocks that a solver can take.
import { type Spectrum, type Wide, wide, wideToNumber } from "@hra/core";
import {
  type Extended,
  exponentOf,
  extCompare,
  extended,
  extSqrt,
  extToWide,
  isNormal,
  maxAbs,
  scaleByPowerOfTwo,
  scaledProductError,
  toSpectrum,
} from "@hra/core/internal";
import type { Bands } from "../bands.ts";
import { aggressiveDeflation } from "./deflation/aggressive-deflation.ts";
import type { Block, Solver } from "./qd-array.ts";
import { asOneBlock, separate } from "./range.ts";
import { SteppedArray } from "./stepped-array.ts";

/** The largest entry is scaled to 2^this before squaring, which leaves the most room below it. */
const TOP_EXPONENT = 480;

/** x², exactly. */
function square({ mantissa, exponent }: Wide): Extended {
  const high = mantissa * mantissa;
  return extended(high, 2 * exponent, scaledProductError(mantissa, mantissa, high));
}

/** The eigenvalues of a qd array of any range, descending. Overwrites the array. */
function extendedEigenvalues(q: SteppedArray, e: SteppedArray, solver: Solver): Extended[] {
  const { blocks, values } = separate(q, e, solver);
  for (const block of blocks) {
    const { high, low } = solver.solve(block);
    for (let i = 0; i < high.length; i++) values.push(extended(high[i], block.exponent, low?.[i]));
  }
  return values.sort((a, b) => extCompare(b, a));
}

/** The singular values of a matrix of any range, descending, in two words each. */
export function extendedSingularValues({ diag, upper }: Bands, solver: Solver): Extended[] {
  const squares = (band: Float64Array): SteppedArray => new SteppedArray(band.length, (k) => square(wide(band[k])));
  return extendedEigenvalues(squares(diag), squares(upper), solver).map(extSqrt);
}

function descendingEigenvalues(block: Block, solver: Solver): Float64Array {
  return solver.solve(block).high.sort().reverse();
}

/** The singular values, descending. A matrix whose squares are in range never leaves plain doubles. */
export function spectrumOf(bands: Bands, solver: Solver): Spectrum {
  const exponent = exponentOf(Math.max(maxAbs(bands.diag), maxAbs(bands.upper))) - TOP_EXPONENT;
  const squares = (band: Float64Array): Float64Array => scaleByPowerOfTwo(band.slice(), -exponent).map((x) => x * x);
  const block = asOneBlock(squares(bands.diag), squares(bands.upper), 2 * exponent, solver.span);
  if (block === undefined) return toSpectrum(extendedSingularValues(bands, solver).map(extToWide));
  const roots = descendingEigenvalues(block, solver).map(Math.sqrt);
  const values = scaleByPowerOfTwo(roots.slice(), block.exponent / 2);
  if (isNormal(values[0]) && isNormal(values[values.length - 1])) return { values };
  return toSpectrum(Array.from(roots, (x) => wide(x, block.exponent / 2)));
}

/**
 * The singular values of a bidiagonal matrix with entries of any size, descending, with the accuracy and cost of
 * `singularValues`. The input is not checked.
 */
export function wideSingularValues(diag: readonly Wide[], upper: readonly Wide[]): Wide[] {
  const squares = (band: readonly Wide[]): SteppedArray => new SteppedArray(band.length, (k) => square(band[k]));
  return extendedEigenvalues(squares(diag), squares(upper), aggressiveDeflation()).map((value) =>
    extToWide(extSqrt(value)),
  );
}

/**
 * The eigenvalues of BᵀB, descending, from the squares q ≥ 0 of B's diagonal and e ≥ 0 of its off-diagonal, with twice
 * the error of `singularValues` and at its cost. The input is neither checked nor modified.
 */
export function qdEigenvalues(q: ArrayLike<number>, e: ArrayLike<number>): Float64Array {
  const solver = aggressiveDeflation();
  const exponent = exponentOf(Math.max(maxAbs(q), maxAbs(e))) - 2 * TOP_EXPONENT;
  const scaled = (band: ArrayLike<number>): Float64Array => scaleByPowerOfTwo(Float64Array.from(band), -exponent);
  const block = asOneBlock(scaled(q), scaled(e), exponent, solver.span);
  if (block !== undefined) return scaleByPowerOfTwo(descendingEigenvalues(block, solver), block.exponent);
  const exact = (band: ArrayLike<number>): SteppedArray => new SteppedArray(band.length, (k) => extended(band[k]));
  return Float64Array.from(extendedEigenvalues(exact(q), exact(e), solver), (value) => wideToNumber(extToWide(value)));
}
