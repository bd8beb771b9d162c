import { type Values, wide } from "@hra/core";
import { checkFinite, checkInteger, checkLimit, toSpectrum } from "@hra/core/internal";
import { checkBands } from "../../bands.ts";
import { relativeAccuracy } from "../singular-values.ts";
import { bisect } from "./bisection.ts";
import { Counter } from "./counter.ts";

const MAX_ORDER = 10_000_000;
const MAX_WORK = 10_000_000_000;

function endOfSpectrum(
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
  count: number,
  end: "smallest" | "largest",
): Values {
  const bands = checkBands(diag, upper, MAX_ORDER);
  const n = bands.diag.length;
  checkInteger("count", count, 0, n);
  checkLimit("the order times the number of values", n * count, MAX_WORK, "ask for fewer values");
  const first = end === "smallest" ? 0 : n - count;
  return { ...toSpectrum(bisect(new Counter(bands), first, first + count).reverse()), accuracy: relativeAccuracy(n) };
}

/**
 * The `count` smallest singular values of a bidiagonal matrix, descending.
 *
 * Each has a relative error below 4n·ε, whatever the entries, and a zero value is exactly 0. O(count·n) time and O(n)
 * memory, for n up to 10,000,000 and count·n up to 10¹⁰. Past n/64 values, `singularValues` is faster.
 *
 * Bisection on the counts of Fernando and Parlett (1994), §5.2.
 */
export function smallestSingularValues(diag: ArrayLike<number>, upper: ArrayLike<number>, count: number): Values {
  return endOfSpectrum(diag, upper, count, "smallest");
}

/**
 * The `count` largest singular values of a bidiagonal matrix, descending, by the method of
 * {@link smallestSingularValues} and with its accuracy, cost and limits.
 */
export function largestSingularValues(diag: ArrayLike<number>, upper: ArrayLike<number>, count: number): Values {
  return endOfSpectrum(diag, upper, count, "largest");
}

/**
 * The number of singular values of a bidiagonal matrix that are below `bound`.
 *
 * Exact unless a value is within 2n·ε of the bound, relatively; such a value may be counted on either side. O(n), for n
 * up to 10,000,000. Fernando and Parlett (1994), §5.2.
 */
export function countSingularValuesBelow(diag: ArrayLike<number>, upper: ArrayLike<number>, bound: number): number {
  const bands = checkBands(diag, upper, MAX_ORDER);
  return checkFinite("bound", bound) > 0 ? new Counter(bands).countBelow([wide(bound)])[0] : 0;
}
