import type { Accuracy, Wide } from "@hra/core";
import { EPSILON } from "@hra/core/internal";
import type { Structured } from "../input.ts";
import { distance, tabulate, type WideVector } from "../wide-vector.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { bigFloats } from "./big-floats.ts";
import { doubleWords } from "./double-word.ts";
import { generatorsOf, type Quasiseparable } from "./quasiseparable.ts";
import { isSingular } from "./singular.ts";

/** The fine run's error over its distance from the rough run: 2⁻⁵⁰, with a margin of 10⁵. */
const ERROR_PER_DISTANCE = 1e-10;
/** Runs this close have settled: the fine one is right to the last digit of a double. */
const SETTLED = 1e-5;
/** Disturbances can cancel by chance, and hide an error. Runs farther apart than this get a second opinion. */
const BEYOND_CHANCE = 1e-10;
/** Runs farther apart than this no longer differ in proportion to their errors. */
const MEANINGFUL = 1e-2;
const MAX_BITS = 65_536;
/** The most that the order times the precision may be, which bounds time and memory. */
const MAX_TOTAL_BITS = 30_000_000;

/**
 * What a computation yields. Both parts are polynomials in the entries, or sums of their sizes. Quotients would not do:
 * one whose two terms are the same rounding error looks alike at every precision.
 */
export interface Run {
  readonly determinant: Wide;
  readonly numerators: WideVector;
}

/** A computation that can be done at any precision. */
export type Computation<Result extends Run> = <T>(arithmetic: Arithmetic<T>, matrix: Quasiseparable<T>) => Result;

/** The outcome of {@link settle}. */
export interface Settled<Result> {
  readonly fine: Result;
  /** The accuracy of quotients by the determinant: of the numerators, or of the vectors that `select` picks. */
  accuracy(select?: (run: Result) => readonly WideVector[]): Accuracy;
}

/**
 * Runs a computation twice, once with deliberate errors far above its rounding errors, and raises the precision until
 * both runs agree. Returns nothing for a singular matrix.
 */
export function settle<Result extends Run>(
  matrix: Structured,
  compute: Computation<Result>,
): Settled<Result> | undefined {
  const state = { amount: seedOf(matrix) };
  const attempt = <T>(arithmetic: Arithmetic<T>): { fine: Result; rough: Result; apart: number } => {
    const generators = generatorsOf(arithmetic, matrix);
    const fine = compute(arithmetic, generators);
    const compared = (): { fine: Result; rough: Result; apart: number } => {
      const rough = compute(disturbed(arithmetic, state), generators);
      return { fine, rough, apart: distanceOfRuns(fine, rough) };
    };
    const first = compared();
    if (first.apart <= BEYOND_CHANCE || first.apart > SETTLED) return first;
    const second = compared();
    return second.apart > first.apart ? second : first;
  };
  let runs = attempt(doubleWords);
  if (runs.apart > MEANINGFUL && isSingular(matrix)) return undefined;
  const mostBits = Math.min(MAX_BITS, MAX_TOTAL_BITS / matrix.diag.length);
  for (let bits = 256; runs.apart > SETTLED && bits <= mostBits; bits *= 4) runs = attempt(bigFloats(bits));

  const { fine, rough, apart } = runs;
  return {
    fine,
    accuracy(select = ({ numerators }) => [numerators]) {
      const others = select(rough);
      const entrywise = Math.max(0, ...select(fine).map((vector, k) => distance(vector, others[k], "relative")));
      const measure = entrywise <= SETTLED ? "relative" : "normwise";
      const error = 3 * EPSILON + ERROR_PER_DISTANCE * (apart + (measure === "relative" ? entrywise : 0));
      return { measure, estimate: apart <= MEANINGFUL ? error : Infinity };
    },
  };
}

function distanceOfRuns(fine: Run, rough: Run): number {
  if (fine.determinant.mantissa === 0) return Infinity;
  const [x, y] = [fine, rough].map(({ determinant }) => tabulate(1, () => determinant));
  return distance(x, y, "relative") + distance(fine.numerators, rough.numerators, "normwise");
}

/** A hash of the entries' digits. With one fixed sequence of disturbances, a matrix could be tuned to cancel them. */
function seedOf(matrix: Structured): number {
  let seed = 0x2545f491;
  for (const vector of Object.values(matrix) as Float64Array[]) {
    const words = new Int32Array(vector.buffer, vector.byteOffset, 2 * vector.length);
    for (let k = 0; k < words.length; k++) seed = Math.imul(seed ^ (seed >>> 15) ^ words[k], 0x2c1b3c6d);
  }
  return seed;
}

/** The arithmetic, with one term of each sum off by a small factor that looks random, and differs from run to run. */
function disturbed<T>(arithmetic: Arithmetic<T>, state: { amount: number }): Arithmetic<T> {
  const { add, disturb } = arithmetic;
  return {
    ...arithmetic,
    add(x, y) {
      // No amount comes twice: two terms with the same error could cancel as exactly as they do without it.
      state.amount = (Math.imul(state.amount, 1664525) + 1013904223) | 0;
      return add(disturb(x, state.amount), y);
    },
  };
}
