import type { Communicator } from "@hra/dense/internal";
import { advance, sharedCounters, sharedDoubles, waitFor } from "./waiting.ts";

/** The shared memory through which threads add up their vectors. */
export interface Exchange {
  readonly size: number;
  /** The length of the longest vector. */
  readonly capacity: number;
  /** How many vectors have been handed in, over all sums. */
  readonly arrivals: Int32Array;
  /** Two sets of one slot for each thread. */
  readonly slots: Float64Array;
}

/** An exchange for `size` threads. */
export function createExchange(size: number, capacity: number): Exchange {
  return { size, capacity, arrivals: sharedCounters(1), slots: sharedDoubles(2 * size * capacity) };
}

/**
 * One thread's end of an exchange. The sums use the two sets of slots in turn, so each needs a single barrier: a set is
 * written again only after the sum between, which no thread joins before it has finished reading.
 */
export function joinExchange({ size, capacity, arrivals, slots }: Exchange, rank: number): Communicator {
  let sums = 0;
  const sum = (values: Float64Array): void => {
    const first = (sums % 2) * size * capacity;
    slots.set(values, first + rank * capacity);
    advance(arrivals, 0);
    waitFor(arrivals, 0, ++sums * size);
    // Every thread adds in the order of the ranks, and so gets the same bits in every run.
    values.set(slots.subarray(first, first + values.length));
    for (let other = 1; other < size; other++) {
      const slot = first + other * capacity;
      for (let i = 0; i < values.length; i++) values[i] += slots[slot + i];
    }
  };
  return { rank, size, sum };
}
