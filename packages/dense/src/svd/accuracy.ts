import { type Accuracy, type Wide, wide, wideDivide, wideToNumber } from "@hra/core";
import { UNIT_ROUNDOFF } from "@hra/core/internal";
import type { Conditioning } from "./conditioning.ts";

/** How far each entry is from that of the matrix meant: `relativeError` times its size, plus `absoluteError`. */
export interface EntryError {
  readonly relativeError: number;
  readonly absoluteError: number;
}

/** For entries that are the matrix meant. */
export const EXACT: EntryError = { relativeError: 0, absoluteError: 0 };

/** Whether the entries are the matrix meant. */
export function isExact({ relativeError, absoluteError }: EntryError): boolean {
  return relativeError === 0 && absoluteError === 0;
}

/** The error against the true value, given the error against the computed one. */
export function againstTruth(share: number): number {
  return share < 0.5 ? share / (1 - share) : Infinity;
}

/** What the error of computed singular values depends on. */
export interface Evidence {
  /** The longer side of the matrix. */
  readonly nrows: number;
  /** The values, descending; at least one. */
  readonly values: readonly Wide[];
  /** The work was done on the matrix over 2^exponent. */
  readonly exponent: number;
  readonly entryError: EntryError;
  /** Only for a method whose backward error is small in each row and each column. */
  readonly conditioning?: Conditioning;
  /** An error of the method beyond that of one stable reduction, relative to each value. */
  readonly extraError?: number;
  /** As in {@link backwardError}. */
  readonly drift?: number;
}

/** Times the order: the condition number that all but one in a hundred random square matrices stay below. */
export const ORDINARY_CONDITION = 200;

/** Past this, a relative bound says less than the normwise one. */
const LOOSEST_RELATIVE = 1e-3;

/**
 * The backward error of an orthogonal reduction of an m×n matrix, against the length of a row or column. Rounding
 * errors mostly add up like a random walk; but those of equal terms share a sign, and `drift` roundings are charged
 * for each term of a sum.
 */
export function backwardError(m: number, n: number, drift = 0.25): number {
  return (6 + 3 * Math.sqrt(n) + drift * m) * UNIT_ROUNDOFF;
}

/** The `drift` of the methods that pass each entry through the most sums: twice what matrices of equal entries show. */
export const HIGH_DRIFT = 1;

/** The relative bound where that promises some digits of every value, else the normwise one. */
export function spectrumAccuracy(evidence: Evidence): Accuracy {
  const { nrows: m, values, exponent, entryError, conditioning, drift, extraError = 0 } = evidence;
  const n = values.length;
  const [largest, smallest] = [values[0], values[n - 1]];
  if (largest.mantissa === 0) return { measure: "relative", estimate: entryError.absoluteError === 0 ? 0 : Infinity };

  const over = (size: Wide, value: Wide): number => wideToNumber(wideDivide(size, value));
  const entrySlack = (value: Wide): number => Math.sqrt(m * n) * over(wide(entryError.absoluteError), value);
  const perturbation = backwardError(m, n, drift) + Math.sqrt(n) * entryError.relativeError;
  if (smallest.mantissa !== 0) {
    let condition = over(largest, smallest);
    if (conditioning) {
      const { byColumns, byRows, otherRows } = conditioning;
      condition = Math.min(condition, byColumns, byRows * (1 + over(wide(otherRows, exponent), smallest)));
    }
    const underflow = over(wide(m * n, exponent - 1074), smallest);
    const estimate = perturbation * (1 + condition) + extraError + underflow + entrySlack(smallest);
    const isTelling = conditioning
      ? estimate <= LOOSEST_RELATIVE
      : condition <= ORDINARY_CONDITION * n && estimate < 0.5;
    if (isTelling) return { measure: "relative", estimate: againstTruth(estimate) };
  }
  const estimate = 2 * perturbation + entrySlack(largest);
  return { measure: "normwise", estimate: againstTruth(estimate) };
}
