import type { Activity, JacobiState, Rotator, SpanPair } from "@hra/dense/internal";
import { advance, sharedCounters, sharedDoubles, waitFor } from "./waiting.ts";

/** A pair of spans, and for each of its one or two spans: its counter, and how many pairs must have used it before. */
interface Step {
  readonly pair: SpanPair;
  readonly needs: readonly (readonly [counter: number, count: number])[];
}

/**
 * Pairs of spans for any number of threads to rotate. Each span meets its partners in the order of the list, and pairs
 * without a span in common commute exactly, so the columns end up with the bits that one thread would give them.
 */
export interface Round {
  readonly state: JacobiState;
  readonly sweep: number;
  readonly steps: readonly Step[];
  /** Where each run of steps with the same first span begins. One thread takes a run, so that span stays in its cache. */
  readonly runStarts: readonly number[];
  /** The runs taken, the steps done, and then for each span the steps that are done with it. */
  readonly counters: Int32Array;
  /** The cosine and the tangent of each step. */
  readonly activities: Float64Array;
}

const TAKEN = 0;
const DONE = 1;
const FIRST_SPAN = 2;

/** Gives each pair what it must wait for, and groups the pairs into runs. */
export function planRound(state: JacobiState, pairs: readonly SpanPair[], sweep: number): Round {
  const spans = new Map<number, { counter: number; uses: number }>();
  const steps = pairs.map((pair) => {
    const needs = [...new Set(pair.map(([start]) => start))].map((start) => {
      const span = spans.get(start) ?? { counter: FIRST_SPAN + spans.size, uses: 0 };
      spans.set(start, span);
      return [span.counter, span.uses++] as const;
    });
    return { pair, needs };
  });
  const runStarts = pairs.flatMap(([[start]], k) => (start === pairs[k - 1]?.[0][0] ? [] : [k]));
  const counters = sharedCounters(FIRST_SPAN + spans.size);
  return { state, sweep, steps, runStarts, counters, activities: sharedDoubles(2 * steps.length) };
}

/** Takes runs until none is left. A step waits only for runs that were taken before its own, so nothing deadlocks. */
export function workOnRound({ sweep, steps, runStarts, counters, activities }: Round, rotator: Rotator): void {
  for (let run = Atomics.add(counters, TAKEN, 1); run < runStarts.length; run = Atomics.add(counters, TAKEN, 1)) {
    for (let k = runStarts[run]; k < (runStarts[run + 1] ?? steps.length); k++) {
      const { pair, needs } = steps[k];
      for (const [counter, count] of needs) waitFor(counters, counter, count);
      const { cosine, tangent } = rotator.rotateSpans(pair[0], pair[1], sweep);
      activities[2 * k] = cosine;
      activities[2 * k + 1] = tangent;
      for (const [counter] of needs) advance(counters, counter);
      advance(counters, DONE);
    }
  }
}

/** Waits until every step is done, and returns their largest activity. */
export function finishRound({ steps, counters, activities }: Round): Activity {
  waitFor(counters, DONE, steps.length);
  const largest = { cosine: 0, tangent: 0 };
  for (let k = 0; k < steps.length; k++) {
    largest.cosine = Math.max(largest.cosine, activities[2 * k]);
    largest.tangent = Math.max(largest.tangent, activities[2 * k + 1]);
  }
  return largest;
}
