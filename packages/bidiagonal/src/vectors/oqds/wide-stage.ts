import { type Wide, wide, wideAdd, wideCompare, wideDivide, wideMultiply, wideSqrt, wideToNumber } from "@hra/core";
import { reportProgress } from "@hra/core/internal";
import type { Accumulator } from "./accumulator.ts";
import { type Block, checkSteps, piecesOf, reversed } from "./block.ts";
import type { Sweep } from "./sweep.ts";

/** A block fits the shifted stage if its entries and singular values span at most about 2^this. */
const SPAN = 440;
const ZERO: Wide = { mantissa: 0, exponent: 0 };

/** A block whose singular values, divided by 2^scale, lie far inside the double range. */
export interface FittingBlock extends Block {
  readonly scale: number;
}

/**
 * Takes unshifted steps, in arithmetic with unbounded exponents, until the matrix has fallen into blocks that fit the
 * double range. That also isolates each zero singular value. Most matrices fit at once, and take no step here.
 * The entries are not negative, and are overwritten.
 */
export function splitUntilFitting(
  diag: Wide[],
  off: Wide[],
  lower: boolean,
  rotations: Sweep,
  accumulator?: Accumulator,
): FittingBlock[] {
  const isZero = (link: number): boolean => off[link].mantissa === 0;
  const fitting: FittingBlock[] = [];
  const waiting: Block[] = diag.length > 0 ? piecesOf({ from: 0, to: diag.length - 1, lower }, isZero) : [];
  for (let steps = 0, next = waiting.pop(); next; next = waiting.pop()) {
    const block = wideCompare(diag[next.to], wideMultiply(wide(2), diag[next.from])) > 0 ? reversed(next) : next;
    const { least, largest } = inspect(diag, off, block);
    const pieces = piecesOf(block, isZero);
    if (pieces.length > 1) {
      for (const piece of pieces) waiting.push(piece);
    } else if (block.from === block.to || largest - least <= SPAN) {
      fitting.push({ ...block, scale: least === -Infinity ? 0 : (largest + least) >> 1 });
    } else {
      checkSteps(++steps, diag.length);
      unshiftedStep(diag, off, block, rotations);
      accumulator?.step(block, rotations, 0, 0, 0);
      waiting.push({ ...block, lower: !block.lower });
      reportProgress("unshifted oqd steps", fitting.length / diag.length);
    }
  }
  return fitting;
}

const exponentOfWide = (x: Wide): number => (x.mantissa === 0 ? -Infinity : x.exponent);

/**
 * Runs the recurrence μ of Araki (2021), equation (79), and clears the off-diagonal entries that it shows to be
 * negligible. Returns the exponents of the largest entry and of the least μ, which is within √n of σ_min.
 */
function inspect(diag: Wide[], off: Wide[], { from, to }: Block): { least: number; largest: number } {
  const step = from < to ? 1 : -1;
  let mu = diag[from];
  let least = exponentOfWide(mu);
  let largest = least;
  for (let k = from; k !== to; k += step) {
    const link = step > 0 ? k : k - 1;
    const negligible = exponentOfWide(off[link]) < exponentOfWide(mu) - 53;
    if (negligible) off[link] = ZERO;
    mu = negligible ? diag[k + step] : wideMultiply(diag[k + step], wideDivide(mu, wideAdd(mu, off[link])));
    least = Math.min(least, exponentOfWide(mu));
    largest = Math.max(largest, exponentOfWide(off[link]), exponentOfWide(diag[k + step]));
  }
  return { least, largest };
}

/** Araki (2021), Algorithms 12 and 13, which are one recurrence. */
function unshiftedStep(diag: Wide[], off: Wide[], { from, to }: Block, { cosines, sines }: Sweep): void {
  const step = from < to ? 1 : -1;
  for (let k = from; k !== to; k += step) {
    const link = step > 0 ? k : k - 1;
    const length = wideSqrt(wideAdd(wideMultiply(diag[k], diag[k]), wideMultiply(off[link], off[link])));
    const c = wideDivide(diag[k], length);
    const s = wideDivide(off[link], length);
    diag[k] = length;
    off[link] = wideMultiply(s, diag[k + step]);
    diag[k + step] = wideMultiply(c, diag[k + step]);
    cosines[link] = wideToNumber(c);
    sines[link] = wideToNumber(s);
  }
}
