import { type DoubleDouble, dd, ddAdd, ddMultiply, ddSqrt, type Wide, wide, wideCompare } from "@hra/core";
import { reportProgress, timesPowerOfTwo, UNIT_ROUNDOFF } from "@hra/core/internal";
import type { Accumulator } from "./accumulator.ts";
import { checkSteps, piecesOf, reversed, takesLeftStep } from "./block.ts";
import { chooseShift } from "./shift.ts";
import { createSweep, type Sweep, sweep } from "./sweep.ts";
import { type FittingBlock, splitUntilFitting } from "./wide-stage.ts";

/** The rows of [L; σI] that belong to one block. */
interface ShiftedBlock extends FittingBlock {
  /** σ², the sum of the squares of its shifts. In double-double, as in Araki (2021), §4.2, lest it lose the last ones. */
  readonly shiftSum: DoubleDouble;
}

/** A singular value, and the row in which it converged. */
export interface Converged {
  readonly value: Wide;
  readonly row: number;
}

const plusSquare = (sum: DoubleDouble, x: number): DoubleDouble => ddAdd(sum, ddMultiply(dd(x), dd(x)));

/**
 * The `count` smallest singular values of a bidiagonal matrix by the orthogonal qd algorithm, descending; von Matt
 * (1994), §9 and §14. A block is left as it is once its shifts show that it holds none of them.
 */
export function smallestByOqds(
  diag: Float64Array,
  off: Float64Array,
  lower: boolean,
  count: number,
  accumulator?: Accumulator,
): Converged[] {
  return count === 0 ? [] : new Iteration(diag.length, count, accumulator).run(diag, off, lower);
}

class Iteration {
  private readonly diag: Float64Array;
  private readonly off: Float64Array;
  private readonly outcome: Sweep;
  private readonly count: number;
  private readonly accumulator: Accumulator | undefined;
  /** The smallest values so far; descending once there are `count` of them. */
  private readonly found: Converged[] = [];
  private steps = 0;

  constructor(n: number, count: number, accumulator: Accumulator | undefined) {
    this.diag = new Float64Array(n);
    this.off = new Float64Array(n - 1);
    this.outcome = createSweep(n);
    this.count = count;
    this.accumulator = accumulator;
  }

  run(diag: Float64Array, off: Float64Array, lower: boolean): Converged[] {
    const [wideDiag, wideOff] = [diag, off].map((band) => Array.from(band, (entry) => wide(Math.abs(entry))));
    for (const block of splitUntilFitting(wideDiag, wideOff, lower, this.outcome, this.accumulator)) {
      const scaled = ({ mantissa, exponent }: Wide): number => timesPowerOfTwo(mantissa, exponent - block.scale);
      const [first, last] = endsOf(block);
      for (let k = first; k <= last; k++) this.diag[k] = scaled(wideDiag[k]);
      for (let k = first; k < last; k++) this.off[k] = scaled(wideOff[k]);
      const waiting: ShiftedBlock[] = [{ ...block, shiftSum: dd(0) }];
      for (let next = waiting.pop(); next; next = waiting.pop()) {
        for (const piece of this.advance(next)) waiting.push(piece);
      }
    }
    return this.found;
  }

  /** Finishes, splits or steps a block, and returns what is left of it to work on. */
  private advance(block: ShiftedBlock): ShiftedBlock[] {
    const { diag, off } = this;
    const sigma = ddSqrt(block.shiftSum).high;
    if (block.from === block.to) {
      this.accumulator?.finish(block.from, diag[block.from], sigma);
      this.keep(wide(ddSqrt(plusSquare(block.shiftSum, diag[block.from])).high, block.scale), block.from);
      return [];
    }
    if (this.found.length === this.count && wideCompare(wide(sigma, block.scale), this.found[0].value) >= 0) return [];
    if (this.clearNegligible(block, sigma)) return piecesOf(block, (link) => off[link] === 0);
    return [this.step(diag[block.to] > 2 * diag[block.from] ? reversed(block) : block, sigma)];
  }

  private keep(value: Wide, row: number): void {
    const { found, count } = this;
    found.push({ value, row });
    if (found.length >= count) found.sort((a, b) => wideCompare(b.value, a.value) || a.row - b.row);
    if (found.length > count) found.shift();
    reportProgress("oqds steps", found.length / count);
  }

  /** Clears the entries that change no singular value by more than a rounding, and tells whether the block splits. */
  private clearNegligible({ from, to }: ShiftedBlock, sigma: number): boolean {
    const { diag, off } = this;
    // Vectors need von Matt's tests (32) to (35); for the values alone, (26) to (29) are met sooner.
    const isNegligible = (entry: number, neighbour: number): boolean =>
      entry <= UNIT_ROUNDOFF * sigma ||
      (!this.accumulator && entry * (entry + neighbour) <= UNIT_ROUNDOFF * sigma * sigma);
    const step = from < to ? 1 : -1;
    let splits = false;
    let mu = diag[from];
    let previous = 0;
    for (let k = from; k !== to; k += step) {
      const link = step > 0 ? k : k - 1;
      const next = diag[k + step];
      // The second test is Araki's (79); the third is its first term from the other end.
      if (
        isNegligible(off[link], Math.min(diag[k], next)) ||
        off[link] <= UNIT_ROUNDOFF * mu ||
        (k + step === to && off[link] <= UNIT_ROUNDOFF * next)
      ) {
        off[link] = 0;
        splits = true;
      }
      mu = off[link] === 0 ? next : next * (mu / (mu + off[link]));
      if (k !== from && isNegligible(diag[k], Math.min(previous, off[link]))) diag[k] = 0;
      previous = off[link];
    }
    if (isNegligible(diag[to], 0)) diag[to] = 0;
    return splits;
  }

  private step(block: ShiftedBlock, sigma: number): ShiftedBlock {
    const { diag, off, outcome } = this;
    const [first, last] = endsOf(block);
    checkSteps(++this.steps, diag.length);
    const bound = takesLeftStep(block) ? chooseShift(diag, off, first, last, [outcome.before, outcome.after]) : 0;
    // A shift this small would not change σ; a true lower bound can fail by rounding, and then backs away ever faster.
    let shift = bound > UNIT_ROUNDOFF * sigma ? bound : 0;
    for (let retreat = 4 * UNIT_ROUNDOFF; !sweep(diag, off, block.from, block.to, shift, outcome); retreat *= 16) {
      shift *= Math.max(0, 1 - retreat);
    }
    diag.set(outcome.diag.subarray(first, last + 1), first);
    off.set(outcome.off.subarray(first, last), first);
    const shiftSum = plusSquare(block.shiftSum, shift);
    this.accumulator?.step(block, outcome, sigma, shift, ddSqrt(shiftSum).high);
    return { ...block, lower: !block.lower, shiftSum };
  }
}

function endsOf({ from, to }: FittingBlock): [first: number, last: number] {
  return from < to ? [from, to] : [to, from];
}
