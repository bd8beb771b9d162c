// The errors to claim for what is computed from a decomposition.
import type { Accuracy } from "@hra/core";
import { UNIT_ROUNDOFF } from "@hra/core/internal";
import { Register } from "../wide/register.ts";
import type { Bd } from "./bd.ts";

/** The multipliers of a balanced decomposition, and the ratios of its successive pivots, are within this factor of 1. */
const BALANCE = 32;

/** Multipliers this many places apart on a diagonal are compared, which finds the periods 1, 2, 3, 4 and 6 too. */
const LAG = 12;
/** Two that are this close, relatively, may round alike. */
const ALIKE = 2e-6;

const UNBALANCED_SHARE = 3;
const REPEATING_SHARE = 0.5;

const isNearOne = (x: number): boolean => x >= 1 / BALANCE && x <= BALANCE;

/** The most roundings, for each entry of the array, that may go one way in a reduction. */
function alignedShare({ multipliers, pivots }: Bd): number {
  const { entries, nrows, ncols } = multipliers;
  const ratio = new Register();
  let repeats = 0;
  for (let j = 0; j < ncols; j++) {
    for (let i = 0; i < nrows; i++) {
      const entry = entries.doubles[multipliers.at(i, j)];
      if (i === j) {
        if (
          i > 0 &&
          !isNearOne(
            ratio
              .load(pivots, i)
              .overAt(pivots, i - 1)
              .toNumber(),
          )
        )
          return UNBALANCED_SHARE;
      } else if (!isNearOne(entry)) {
        return UNBALANCED_SHARE;
      } else if (Math.min(i, j) >= LAG) {
        const earlier = entries.doubles[multipliers.at(i - LAG, j - LAG)];
        if (Math.abs(entry - earlier) < ALIKE * entry) repeats++;
      }
    }
  }
  // A few are chance.
  return repeats > pivots.length / 8 ? REPEATING_SHARE : 0;
}

/**
 * The relative error of a product with the inverse that does not cancel. This is a first-order bound: each term has one
 * entry from each of the bidiagonal factors, and each factor costs it a multiplication and an addition.
 */
export function substitutionError({ multipliers, roundings }: Bd): number {
  return (multipliers.nrows + multipliers.ncols + 1) * (roundings + 2) * UNIT_ROUNDOFF;
}

/**
 * The relative error to claim for the values that a reduction by O(n) sweeps gives.
 *
 * The proven bound grows as n³ (Koev 2005, Corollary 7.5), and the usual error as n. But in a regular array the
 * roundings can all go one way. The claim leaves a margin over the worst that searches have found:
 *
 * - 0.9·n² roundings where tiny terms are added, sweep after sweep, which takes an array that is not balanced;
 * - 0.09·n² for a balanced array that is nearly constant along its diagonals, where each sweep repeats the last;
 * - 8n for any other.
 */
export function roundingError(bd: Bd): number {
  const { nrows, ncols } = bd.multipliers;
  const size = nrows * ncols;
  const aligned = Math.max(size ** 0.75, alignedShare(bd) * size);
  return (4 * (nrows + ncols + 1) + aligned) * UNIT_ROUNDOFF + substitutionError(bd);
}

/** {@link roundingError}, as a claim for each value. */
export function relativeAccuracy(bd: Bd): Accuracy {
  return { measure: "relative", estimate: roundingError(bd) };
}
