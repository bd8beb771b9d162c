import { givens, wide, wideDivide, wideMultiply, wideToNumber } from "@hra/core";
import { SMALLEST_NORMAL } from "@hra/core/internal";
import { otherLeg } from "../generalized-givens.ts";

/** The outcome of a sweep. It is kept apart from the matrix, so that a shift that fails spoils nothing. */
export interface Sweep {
  readonly diag: Float64Array;
  readonly off: Float64Array;
  /** The running diagonal entry of each row, before and after it gave up the shift. */
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** The rotation that removed each off-diagonal entry. */
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
}

/** Room for sweeps over a matrix of order n. */
export function createSweep(n: number): Sweep {
  const long = (): Float64Array => new Float64Array(n);
  const short = (): Float64Array => new Float64Array(Math.max(0, n - 1));
  return { diag: long(), off: short(), before: long(), after: long(), cosines: short(), sines: short() };
}

/**
 * One orthogonal qd step from row `from` to row `to`, upward or downward: it moves the off-diagonal to the other side
 * and lowers each squared singular value by shift². Returns false if the shift is too large.
 * von Matt (1994), Algorithms 7 and 8; Araki (2021), Algorithms 11 to 13.
 */
export function sweep(
  diag: Float64Array,
  off: Float64Array,
  from: number,
  to: number,
  shift: number,
  into: Sweep,
): boolean {
  const step = from < to ? 1 : -1;
  const rotation = givens(1, 0);
  let running = Math.abs(diag[from]);
  for (let k = from; running >= shift; k += step) {
    const reduced = otherLeg(running, shift);
    into.before[k] = running;
    into.after[k] = reduced;
    if (k === to) {
      into.diag[k] = reduced;
      return true;
    }
    const link = step > 0 ? k : k - 1;
    const next = diag[k + step];
    const { c, s, r } = givens(reduced, off[link], rotation);
    into.diag[k] = r;
    into.cosines[link] = c;
    into.sines[link] = s;
    into.off[link] = timesQuotient(next, s, off[link], r);
    running = Math.abs(timesQuotient(next, c, reduced, r));
  }
  return false;
}

/** x·quotient, where quotient = dividend / divisor may have underflowed though the product does not. */
function timesQuotient(x: number, quotient: number, dividend: number, divisor: number): number {
  if (Math.abs(quotient) >= SMALLEST_NORMAL || dividend === 0 || divisor === Infinity) return x * quotient;
  return wideToNumber(wideMultiply(wide(x), wideDivide(wide(dividend), wide(divisor))));
}
