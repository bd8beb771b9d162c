import type { Accuracy, Wide } from "@hra/core";
import { EPSILON } from "@hra/core/internal";
import type { Semiseparable, Tridiagonal } from "../input.ts";
import { distance, tabulate, type WideVector } from "../wide-vector.ts";
import { determinantOf } from "./adjugate.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { bigFloats, residues } from "./big-integers.ts";
import { doubleWords } from "./double-word.ts";
import { generatorsOf, type Quasiseparable } from "./quasiseparable.ts";

/** The fine run's error over its distance from the rough run: 2⁻⁵⁰, with a margin of 10⁵. */
const ERROR_PER_DISTANCE = 1e-10;
/** Runs this close have settled: the fine one is right to the last digit of a double. */
const SETTLED = 1e-5;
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
  matrix: Tridiagonal | Semiseparable,
  compute: Computation<Result>,
): Settled<Result> | undefined {
  const attempt = <T>(arithmetic: Arithmetic<T>): { fine: Result; rough: Result; apart: number } => {
    const generators = generatorsOf(arithmetic, matrix);
    const [rough, fine] = [compute(disturbed(arithmetic), generators), compute(arithmetic, generators)];
    if (fine.determinant.mantissa === 0) return { fine, rough, apart: Infinity };
    const [x, y] = [fine, rough].map(({ determinant }) => tabulate(1, () => determinant));
    return { fine, rough, apart: distance(x, y, "relative") + distance(fine.numerators, rough.numerators, "normwise") };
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
      const entrywise = Math.max(...select(fine).map((vector, k) => distance(vector, others[k], "relative")));
      const measure = entrywise <= SETTLED ? "relative" : "normwise";
      const error = 3 * EPSILON + ERROR_PER_DISTANCE * (apart + (measure === "relative" ? entrywise : 0));
      return { measure, estimate: apart <= MEANINGFUL ? error : Infinity };
    },
  };
}

/** Whether the determinant is exactly zero, as judged by its residue; O(n). */
export function isSingular(matrix: Tridiagonal | Semiseparable): boolean {
  const ring = residues();
  return determinantOf(ring, generatorsOf(ring, matrix)) === 0n;
}

/** The arithmetic, with one term of each sum off by a small factor that looks random. */
function disturbed<T>(arithmetic: Arithmetic<T>): Arithmetic<T> {
  const { add, disturb } = arithmetic;
  // No amount comes twice: two terms with the same error could cancel as exactly as they do without it.
  let amount = 0x2545f491;
  return {
    ...arithmetic,
    add(x, y) {
      amount = (Math.imul(amount, 1664525) + 1013904223) | 0;
      return add(disturb(x, amount), y);
    },
  };
}
