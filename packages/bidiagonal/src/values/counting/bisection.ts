import { HraError, type Wide, wide, wideAdd, wideCompare, wideMultiply, wideSubtract } from "@hra/core";
import { reportProgress } from "@hra/core/internal";
import type { Counter } from "./counter.ts";

/** The interval [low, high), which holds the singular values from number `first` to `end` − 1 in ascending order. */
interface Bracket {
  readonly low: Wide;
  readonly high: Wide;
  readonly first: number;
  readonly end: number;
}

/** This many counts side by side take little longer than one, so a few brackets are each cut in more than two. */
const CHEAP_POINTS = 20;
/** A round at least halves the exponent's range, which is below 2⁴⁰, or else the mantissa's. */
const MOST_ROUNDS = 200;
const USUAL_BITS = 64;

/** The singular values from number `first` to `end` − 1 in ascending order, to the last bit of the counts. */
export function bisect(counter: Counter, first: number, end: number): Wide[] {
  const values = new Array<Wide>(end - first).fill(wide(0));
  const isWanted = (bracket: Bracket): boolean => Math.max(bracket.first, first) < Math.min(bracket.end, end);
  let brackets = [{ low: wide(0), high: counter.ceiling, first: counter.nullity, end: counter.order }].filter(isWanted);
  for (let round = 0, bits = 0; brackets.length > 0; round++) {
    if (round === MOST_ROUNDS) throw new HraError("NO_CONVERGENCE", `bisection did not end in ${MOST_ROUNDS} rounds`);
    reportProgress("bisection", bits / USUAL_BITS);
    const share = Math.max(1, Math.floor(CHEAP_POINTS / brackets.length));
    bits += Math.log2(share + 1);
    const cuts = brackets.map((bracket) => pointsInside(bracket, share, counter.ceiling));
    const counts = counter.countBelow(cuts.flat());
    let used = 0;
    brackets = brackets.flatMap((bracket, i) => {
      if (cuts[i].length === 0) {
        values.fill(bracket.low, Math.max(0, bracket.first - first), bracket.end - first);
        return [];
      }
      used += cuts[i].length;
      return divide(bracket, cuts[i], counts.subarray(used - cuts[i].length)).filter(isWanted);
    });
  }
  return values;
}

/** Up to `count` ascending points strictly inside a bracket; none once its ends are neighbours. */
function pointsInside({ low, high }: Bracket, count: number, ceiling: Wide): Wide[] {
  const pointAt = (step: number): Wide => {
    const share = step / (count + 1);
    // With no lower end yet, go ever further down; with ends far apart, cut the exponent.
    if (low.mantissa === 0)
      return wide(1, high.exponent - (ceiling.exponent - high.exponent + 4) * 2 ** (count - step));
    if (high.exponent - low.exponent > 2)
      return wide(1, Math.round(low.exponent + share * (high.exponent - low.exponent)));
    return wideAdd(low, wideMultiply(wide(share), wideSubtract(high, low)));
  };
  const points: Wide[] = [];
  for (let step = 1; step <= count; step++) {
    const point = pointAt(step);
    if (wideCompare(points.at(-1) ?? low, point) < 0 && wideCompare(point, high) < 0) points.push(point);
  }
  return points;
}

function divide(bracket: Bracket, points: readonly Wide[], counts: Int32Array): Bracket[] {
  let { low, first } = bracket;
  const parts = points.map((high, i) => {
    // Rounding errors can make counts fall as the point rises.
    const part = { low, high, first, end: Math.min(bracket.end, Math.max(first, counts[i])) };
    low = high;
    first = part.end;
    return part;
  });
  return [...parts, { ...bracket, low, first }];
}
