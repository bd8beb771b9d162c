import { EPSILON, reportProgress, UNIT_ROUNDOFF } from "@hra/core/internal";
import { SPECTRAL_BOUND } from "../bands.ts";
import type { Sturm } from "./sturm.ts";

/** An eigenvalue of a balanced block, by its place in ascending order, and an interval that is proven to hold it. */
export interface Enclosure {
  readonly index: number;
  value: number;
  lower: number;
  upper: number;
}

/** A pivot's rounding errors come to 4u times the sizes of its terms; the rest covers the terms of second order. */
const BIAS = 4.125 * UNIT_ROUNDOFF;
/** Covers underflow in the balanced entries and in the recurrence, and the floor under its pivots. */
const UNDERFLOW = 1e-300;

/** The eigenvalues that go through the stages together, between two reports of progress. */
const GROUP = 1024;
/** The relative error that dqds may leave in a long matrix. */
const START_ERROR = 1024 * EPSILON;
/** The relative error that dqds usually leaves between neighbouring values. */
const CLEAR_GAP = 16 * EPSILON;
/** Values within this many Newton steps of each other act as one multiple root. */
const CROWD_STEPS = 32;

/** Sets `lower` and `upper` where the rounding errors, to first order, should let the counts prove them. */
function guessInterval(enclosure: Enclosure, sensitivity: number): void {
  const noise = sensitivity < 2 * SPECTRAL_BOUND ? 1.5 * BIAS * sensitivity : 0;
  const radius = noise + EPSILON * Math.abs(enclosure.value) + UNDERFLOW;
  enclosure.lower = enclosure.value - radius;
  enclosure.upper = enclosure.value + radius;
}

const ENDS = [
  ["lower", -1],
  ["upper", 1],
] as const;

/** The enclosures whose given end a biased count fails to prove. */
function unproven(sturm: Sturm, enclosures: readonly Enclosure[], [end, side]: (typeof ENDS)[number]): Enclosure[] {
  const counts = sturm.count(
    enclosures.map((enclosure) => enclosure[end]),
    side * BIAS,
  );
  return enclosures.filter(({ index }, k) => (side < 0 ? counts[k] > index : counts[k] <= index));
}

/** Moves each end outward until it is proven. */
function widen(sturm: Sturm, enclosures: readonly Enclosure[]): void {
  for (const which of ENDS) {
    const [end, side] = which;
    // The growth speeds up, so that even the smallest radius passes the spectral bound within 50 rounds.
    for (let open = unproven(sturm, enclosures, which), growth = 2; open.length > 0; growth *= 2) {
      for (const enclosure of open) {
        const radius = Math.min(2 * SPECTRAL_BOUND, growth * Math.abs(enclosure[end] - enclosure.value));
        enclosure[end] = enclosure.value + side * radius;
      }
      open = unproven(sturm, open, which);
    }
  }
}

/** Halves the exponents where the ends differ much in size, so that a tiny eigenvalue is found as soon as any. */
function midpoint({ lower, upper }: Enclosure): number {
  if (lower < 0 && upper > 0) return 0;
  const near = Math.max(UNDERFLOW, Math.min(Math.abs(lower), Math.abs(upper)));
  const far = Math.max(-lower, upper);
  return far > 4 * near ? Math.sign(lower + upper) * Math.sqrt(near) * Math.sqrt(far) : (lower + upper) / 2;
}

/** Narrows each interval to the last bit, in 70 rounds at most, and then proves an interval around its value. */
function bisect(sturm: Sturm, enclosures: readonly Enclosure[]): void {
  for (let open = enclosures; open.length > 0; ) {
    const shifts = open.map(midpoint);
    const counts = sturm.count(shifts, 0);
    open = open.filter((enclosure, k) => {
      enclosure[counts[k] <= enclosure.index ? "lower" : "upper"] = shifts[k];
      // A shift that is an eigenvalue gives a zero pivot, which counts as positive: the lower end is the exact one.
      enclosure.value = enclosure.lower;
      return enclosure.upper - enclosure.lower > EPSILON * Math.abs(shifts[k]) + UNDERFLOW;
    });
  }
  sturm.newton(enclosures.map(({ value }) => value)).forEach(({ sensitivity }, k) => {
    guessInterval(enclosures[k], sensitivity);
  });
  widen(sturm, enclosures);
}

/** How many of the ascending values lie within `reach` of value k, itself included. */
function crowdAround(values: readonly number[], k: number, reach: number): number {
  let [first, last] = [k, k];
  while (first > 0 && values[k] - values[first - 1] <= reach) first--;
  while (last + 1 < values.length && values[last + 1] - values[k] <= reach) last++;
  return last - first + 1;
}

/**
 * One step of Newton's method from each value; with `inCrowds`, m times as long where m values are too close for it to
 * tell apart. Returns the enclosures for which that was not enough.
 */
function polish(sturm: Sturm, enclosures: readonly Enclosure[], inCrowds: boolean): Enclosure[] {
  const values = enclosures.map(({ value }) => value);
  sturm.newton(values).forEach(({ step, sensitivity }, k) => {
    if (Math.abs(step) < Math.sqrt(EPSILON)) {
      const reach = CROWD_STEPS * Math.abs(step) + 4 * EPSILON * Math.abs(values[k]);
      enclosures[k].value += inCrowds ? step * crowdAround(values, k, reach) : step;
    }
    guessInterval(enclosures[k], sensitivity);
  });
  const failed = new Set(ENDS.flatMap((which) => unproven(sturm, enclosures, which)));
  return enclosures.filter((enclosure) => failed.has(enclosure));
}

/** Proves intervals by Newton's method from the values of dqds. Returns those that are proven only much wider. */
function polishStarts(sturm: Sturm, enclosures: readonly Enclosure[], starts: Float64Array): Enclosure[] {
  // Values that dqds may not have told apart start as one, and then share their passes.
  let shared = -Infinity;
  for (const enclosure of enclosures) {
    const own = starts[enclosure.index];
    if (own - shared > START_ERROR * Math.abs(own)) shared = own;
    enclosure.value = shared;
  }
  const failed = polish(sturm, enclosures, true);
  // Those that dqds did tell apart from their neighbours go back to their own starts, as simple roots.
  const standsApart = ({ index }: Enclosure): boolean =>
    Math.min(starts[index] - (starts[index - 1] ?? -Infinity), (starts[index + 1] ?? Infinity) - starts[index]) >
    CLEAR_GAP * Math.abs(starts[index]);
  const apart = failed.filter(standsApart);
  for (const enclosure of apart) enclosure.value = starts[enclosure.index];
  const crowded = failed.filter((enclosure) => !standsApart(enclosure));
  const rough = [...polish(sturm, polish(sturm, apart, false), false), ...polish(sturm, crowded, true)];
  widen(sturm, rough);
  return rough;
}

/**
 * Encloses the eigenvalues with these ascending indices, each as tightly as errors of a few units in the last place of the entries
 * allow: by Newton's method from `starts`, or where that fails or there are none, by bisection.
 */
export function encloseEigenvalues(sturm: Sturm, indices: readonly number[], starts?: Float64Array): Enclosure[] {
  const enclosures = indices.map((index): Enclosure => {
    return { index, value: 0, lower: -SPECTRAL_BOUND, upper: SPECTRAL_BOUND };
  });
  for (let done = 0; done < enclosures.length; done += GROUP) {
    reportProgress("Sturm counts", done / enclosures.length);
    const group = enclosures.slice(done, done + GROUP);
    bisect(sturm, starts ? polishStarts(sturm, group, starts) : group);
  }
  // The margins cover underflow, their own rounding, and the rows that the counts have left out.
  for (const enclosure of enclosures) {
    enclosure.lower -= UNDERFLOW + EPSILON * Math.abs(enclosure.lower);
    enclosure.upper += UNDERFLOW + EPSILON * Math.abs(enclosure.upper);
  }
  return enclosures;
}

/** Proven bounds on the number of negative eigenvalues: the first `least` are negative, and those from `most` on positive. */
export function countNegative(sturm: Sturm): { least: number; most: number } {
  return { least: sturm.count([-UNDERFLOW], BIAS)[0], most: sturm.count([UNDERFLOW], -BIAS)[0] };
}
