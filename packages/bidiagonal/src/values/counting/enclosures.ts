// docs/enclosures.md proves that these intervals hold the true values.
import { HraError, type Values, wide } from "@hra/core";
import { checkLimit, EPSILON, reportProgress } from "@hra/core/internal";
import type { Bands } from "../../bands.ts";
import { movedOutwards } from "../outwards.ts";
import { checkForAllValues, singularValues } from "../singular-values.ts";
import { Counter } from "./counter.ts";

/** Intervals that are proven to hold singular values. */
export interface Enclosures {
  /** The true value i is at least `lower[i]`. */
  readonly lower: Float64Array;
  /** The true value i is at most `upper[i]`. */
  readonly upper: Float64Array;
}

/** Singular values, descending, each with an interval that is proven to hold the true one. */
export interface EnclosedSingularValues extends Values, Enclosures {}

/** Values are tested in batches of this many, between reports of progress. */
const BATCH = 256;
const MAX_WORK = 100_000_000_000;

/** Throws `TOO_LARGE` unless `count` values of a matrix of order n can be enclosed. Call it before finding them. */
export function checkEnclosureSize(n: number, count: number): void {
  checkLimit(
    "the order times the number of enclosures",
    n * count,
    MAX_WORK,
    "ask for the smallest or the largest few",
  );
}

/** One end of the interval of each value. `rankOf` gives the number of values that come before one, ascending. */
function provenEnds(
  counter: Counter,
  values: Float64Array,
  rankOf: (i: number) => number,
  direction: -1 | 1,
): Float64Array {
  const n = counter.order;
  // 2n·ε for the counts, and ε for the rounding of the product with this exact factor.
  const outwards = 1 + direction * (2 * n + 1) * EPSILON;
  const ends = new Float64Array(values.length);
  for (let first = 0; first < values.length; first += BATCH) {
    reportProgress(direction < 0 ? "lower bounds" : "upper bounds", first / values.length);
    const batch = Array.from(values.subarray(first, first + BATCH), (_, i) => first + i);
    let open = batch.filter((i) => rankOf(i) >= counter.nullity);
    for (let radius = n * EPSILON; open.length > 0; radius *= 2) {
      if (radius > 1) throw new HraError("NO_CONVERGENCE", `values[${open[0]}] could not be enclosed`);
      for (const i of open) ends[i] = movedOutwards(values[i], 1 + direction * radius, direction);
      // An end at 0 or Infinity needs no proof.
      open = open.filter((i) => ends[i] > 0 && ends[i] < Infinity);
      const counts = counter.countBelow(open.map((i) => wide(ends[i])));
      open = open.filter((i, j) => {
        const isProven = direction < 0 ? counts[j] <= rankOf(i) : counts[j] > rankOf(i);
        if (isProven) ends[i] = movedOutwards(ends[i], outwards, direction);
        return !isProven;
      });
    }
  }
  return ends;
}

/**
 * Proves an interval around each of some consecutive singular values, given descending, of which the last has `below`
 * values under it. O(n) for each. The values are only guesses to it: a poor one gets a wide interval, not a wrong one.
 */
export function enclose(bands: Bands, values: Float64Array, below = 0): Enclosures {
  const counter = new Counter(bands);
  const rankOf = (i: number): number => below + values.length - 1 - i;
  return { lower: provenEnds(counter, values, rankOf, -1), upper: provenEnds(counter, values, rankOf, 1) };
}

/**
 * All singular values of a bidiagonal matrix, descending, each with an interval that is proven to hold the true value.
 *
 * An interval is about (6n + 2)·ε wide, relatively, and that of a zero value is [0, 0]. The proof holds for all finite
 * entries. O(n²) time and O(n) memory, for n² up to 10¹¹.
 *
 * From the counts of Fernando and Parlett (1994), §5.2, and the perturbation bound of Demmel and Kahan (1990).
 */
export function encloseSingularValues(diag: ArrayLike<number>, upper: ArrayLike<number>): EnclosedSingularValues {
  const bands = checkForAllValues(diag, upper);
  checkEnclosureSize(bands.diag.length, bands.diag.length);
  const spectrum = singularValues(bands.diag, bands.upper);
  return { ...spectrum, ...enclose(bands, spectrum.values) };
}
