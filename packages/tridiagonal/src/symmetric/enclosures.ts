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

/** Sets `lower` and `upper` where the rounding errors, to first order, should let the counts prove them. */
function guessInterval(enclosure: Enclosure, sensitivity: number): void {
  const noise = sensitivity < 2 * SPECTRAL_BOUND ? 1.5 * BIAS * sensitivity : 0;
  const radius = noise + EPSILON * Math.abs(enclosure.value) + UNDERFLOW;
  enclosure.lower = enclosure.value - radius;
  enclosure.upper = enclosure.value + radius;
}

/** Moves each end outward until a biased count proves it. Returns the enclosures that had to grow. */
function prove(sturm: Sturm, enclosures: readonly Enclosure[]): Enclosure[] {
  const grown = new Set<Enclosure>();
  for (const [end, side] of [
    ["lower", -1],
    ["upper", 1],
  ] as const) {
    // The growth speeds up, so that even the smallest radius reaches the spectral bound within 50 rounds.
    for (let open = enclosures, growth = 2; open.length > 0; growth *= 2) {
      const counts = sturm.count(
        open.map((enclosure) => enclosure[end]),
        side * BIAS,
      );
      open = open.filter(({ index }, k) => (side < 0 ? counts[k] > index : counts[k] <= index));
      for (const enclosure of open) {
        const radius = Math.min(2 * SPECTRAL_BOUND, growth * Math.abs(enclosure[end] - enclosure.value));
        enclosure[end] = enclosure.value + side * radius;
        grown.add(enclosure);
      }
    }
  }
  return [...grown];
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
  prove(sturm, enclosures);
}

/** One step of Newton's method from each value. Returns the enclosures for which that was not enough. */
function polish(sturm: Sturm, enclosures: readonly Enclosure[]): Enclosure[] {
  sturm.newton(enclosures.map(({ value }) => value)).forEach(({ step, sensitivity }, k) => {
    if (Math.abs(step) < Math.sqrt(EPSILON)) enclosures[k].value += step;
    guessInterval(enclosures[k], sensitivity);
  });
  return prove(sturm, enclosures);
}

/**
 * Encloses eigenvalues first ≤ index < end, each as tightly as errors of a few units in the last place of the entries
 * allow: by Newton's method from `starts`, or where that fails or there are none, by bisection.
 */
export function encloseEigenvalues(sturm: Sturm, first: number, end: number, starts?: Float64Array): Enclosure[] {
  const enclosures = Array.from({ length: end - first }, (_, k): Enclosure => {
    return { index: first + k, value: starts?.[first + k] ?? 0, lower: -SPECTRAL_BOUND, upper: SPECTRAL_BOUND };
  });
  for (let done = 0; done < enclosures.length; done += GROUP) {
    reportProgress("Sturm counts", done / enclosures.length);
    const group = enclosures.slice(done, done + GROUP);
    bisect(sturm, starts ? polish(sturm, polish(sturm, group)) : group);
  }
  for (const enclosure of enclosures) {
    enclosure.lower -= UNDERFLOW + EPSILON * Math.abs(enclosure.lower);
    enclosure.upper += UNDERFLOW + EPSILON * Math.abs(enclosure.upper);
  }
  return enclosures;
}
