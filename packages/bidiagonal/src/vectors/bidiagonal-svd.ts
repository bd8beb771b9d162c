import { type Matrix, type Spectrum, type Values, type Wide, wide } from "@hra/core";
import { checkLimit, checkOptions, checkSubset, wideValuesOf } from "@hra/core/internal";
import { type Bands, checkBands } from "../bands.ts";
import { largestSingularValues, smallestSingularValues } from "../values/counting/subsets.ts";
import { singularValues } from "../values/singular-values.ts";
import { wideSingularValues } from "../values/spectrum.ts";
import { toChain } from "./chain.ts";
import { vectorsOfValues } from "./vectors-of-values.ts";

const MAX_ORDER = 2_000_000;
/** The most entries of U, and of V. */
const MAX_ENTRIES = 100_000_000;

/** Singular vectors, so that B·V = U·diag(values). */
export interface SingularVectors {
  /** The left singular vectors, one a column. */
  readonly U: Matrix;
  /** The right singular vectors, one a column. */
  readonly V: Matrix;
}

/** Singular values, descending, with their vectors. */
export interface BidiagonalSvd extends Values, SingularVectors {}

/** The options of {@link bidiagonalSvd}; at most one may be set. */
export interface BidiagonalSvdOptions {
  /** Only the k smallest values, with their vectors. */
  readonly smallest?: number;
  /** Only the k largest values, with their vectors. */
  readonly largest?: number;
}

/**
 * The singular value decomposition of an upper bidiagonal matrix; for a lower one, exchange U and V.
 *
 * Each value has relative accuracy. The vectors are orthonormal to about √n·ε, in clusters too, and each is right to
 * about ε over the relative gap of its value. k pairs take O(kn) time and memory, and O(m²n) more time for a cluster of
 * m values; kn up to 10⁸, and n up to 2·10⁶. Twisted factorizations, after Fernando (1997) and Dhillon and Parlett
 * (2004), in double-double arithmetic.
 */
export function bidiagonalSvd(
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
  options: BidiagonalSvdOptions = {},
): BidiagonalSvd {
  const bands = checkBands(diag, upper, MAX_ORDER);
  checkOptions(options, ["smallest", "largest"]);
  checkVectorSize(bands.diag.length, checkSubset(options, bands.diag.length));
  return withVectors(bands, options, valuesOf(bands, options));
}

function valuesOf({ diag, upper }: Bands, { smallest, largest }: BidiagonalSvdOptions): Values {
  if (smallest !== undefined) return smallestSingularValues(diag, upper, smallest);
  return largest !== undefined ? largestSingularValues(diag, upper, largest) : singularValues(diag, upper);
}

/** Adds their vectors to the values, in double precision or better, that the options ask for. */
export function withVectors<Found extends Spectrum>(
  { diag, upper }: Bands,
  { smallest = diag.length }: BidiagonalSvdOptions,
  found: Found,
): Found & SingularVectors {
  return { ...found, ...vectorsOfValues(toChain(diag, upper, wide), wideValuesOf(found), diag.length - smallest) };
}

/** {@link bidiagonalSvd} for entries of any size. The input is not checked. */
export function wideBidiagonalSvd(diag: readonly Wide[], upper: readonly Wide[]): SingularVectors & { values: Wide[] } {
  checkVectorSize(diag.length, diag.length);
  const values = wideSingularValues(diag, upper);
  const chain = toChain(diag, upper, (entry) => entry);
  return { values, ...vectorsOfValues(chain, values, 0) };
}

/** Throws `TOO_LARGE` unless `count` pairs of vectors of length n fit. Call it before finding their values. */
export function checkVectorSize(n: number, count: number): void {
  checkLimit("the order of a matrix with vectors", n, MAX_ORDER);
  checkLimit(`the size of U, ${n}×${count},`, n * count, MAX_ENTRIES, "ask for fewer vectors, by smallest or largest");
}
