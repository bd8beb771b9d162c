/** Polls before sleeping: a peer is seldom far behind, and waking takes longer than a short step. */
const POLLS = 50_000;

/** Blocks until a counter, which only grows, has reached `target`. */
export function waitFor(counters: Int32Array, index: number, target: number): void {
  for (let polls = 0; ; polls++) {
    const count = Atomics.load(counters, index);
    if (count >= target) return;
    if (polls >= POLLS) Atomics.wait(counters, index, count);
  }
}

/** Adds 1 to a counter. Whoever sees the new count also sees all that this thread wrote before. */
export function advance(counters: Int32Array, index: number): void {
  Atomics.add(counters, index, 1);
  Atomics.notify(counters, index);
}

/** Counters in shared memory, all 0. */
export function sharedCounters(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
}

/** Doubles in shared memory, all 0. */
export function sharedDoubles(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(length * Float64Array.BYTES_PER_ELEMENT));
}
