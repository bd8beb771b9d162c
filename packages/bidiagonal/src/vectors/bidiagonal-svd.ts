import { type Accuracy, type Matrix, type Spectrum, type Wide, wide } from "@hra/core";
import { checkLimit, isNormal } from "@hra/core/internal";
import { type Bands, checkBands } from "../bands.ts";
import { type SingularValues, singularValues } from "../values/index.ts";
import { wideSingularValues } from "../values/internal.ts";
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
export interface BidiagonalSvd extends Spectrum, SingularVectors {
  /** How far to trust the values. */
  readonly accuracy: Accuracy;
}

/**
 * The singular value decomposition of an upper bidiagonal matrix; for a lower one, exchange U and V.
 *
 * The values are those of `singularValues`. The vectors are orthonormal to about √n·ε, in clusters too, and each is
 * right to about ε over the relative gap of its value. O(n²), and O(m²n) for a cluster of m values that agree to 12
 * digits; n up to 10,000. Twisted factorizations (Fernando 1997; Dhillon and Parlett 2004) in double-double arithmetic.
 */
export function bidiagonalSvd(diag: ArrayLike<number>, upper: ArrayLike<number>): BidiagonalSvd {
  const bands = checkBands(diag, upper, MAX_ORDER);
  checkSize(bands.diag.length, bands.diag.length);
  return withVectors(bands, singularValues(bands.diag, bands.upper), 0);
}

/** {@link bidiagonalSvd} for entries of any size. The input is not checked. */
export function wideBidiagonalSvd(diag: readonly Wide[], upper: readonly Wide[]): SingularVectors & { values: Wide[] } {
  checkSize(diag.length, diag.length);
  const values = wideSingularValues(diag, upper);
  const chain = toChain(diag, upper, (entry) => entry);
  return { values, ...vectorsOfValues(chain, values, 0) };
}

function checkSize(n: number, count: number): void {
  checkLimit(`the size of U, ${n}×${count},`, n * count, MAX_ENTRIES, "ask for fewer vectors, by smallest or largest");
}

function withVectors({ diag, upper }: Bands, spectrum: SingularValues, firstRank: number): BidiagonalSvd {
  const chain = toChain(diag, upper, wide);
  return { ...spectrum, ...vectorsOfValues(chain, wideValuesOf(spectrum), firstRank) };
}

/** Outside the double range a value comes from its logarithm, which has digits enough to start an iteration. */
function wideValuesOf({ values, logValues }: Spectrum): Wide[] {
  return Array.from(values, (value, i) => {
    if (isNormal(value) || logValues === undefined || logValues[i] === -Infinity) return wide(value);
    const exponent = Math.round(logValues[i] / Math.LN2);
    return wide(Math.exp(logValues[i] - exponent * Math.LN2), exponent);
  });
}
