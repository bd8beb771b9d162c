import { UNIT_ROUNDOFF } from "@hra/core/internal";
import { qdSweepKernels, withWorkspace } from "@hra/kernels";
import { type Block, QdArray } from "../qd-array.ts";
import type { Sweep } from "../shift.ts";

/** With this many sweeps in flight the divider is never idle. */
const MOST_DEPTH = 24;

/** The number of sweeps in a pass over n rows. Short segments would spend more filling the pipeline than using it. */
function depthFor(n: number): number {
  return Math.max(4, Math.min(MOST_DEPTH, 2 * Math.floor(Math.sqrt(n))));
}

/** Runs `work` on a block in the kernels' memory, with a sweep that is one of dqds and many of dqd in a single pass. */
export function withFusedSweep<Result>(block: Block, work: (array: QdArray, sweep: Sweep) => Result): Result {
  const n = block.q.high.length;
  const length = n + MOST_DEPTH;
  return withWorkspace(4 * length + 2 * MOST_DEPTH, (workspace) => {
    const { heap } = workspace;
    const { fusedSweeps } = workspace.load(qdSweepKernels);
    const q = workspace.allocate(length);
    const e = workspace.allocate(length);
    const nextQ = workspace.allocate(length) + MOST_DEPTH;
    const nextE = workspace.allocate(length) + MOST_DEPTH;
    const state = workspace.allocate(2 * MOST_DEPTH);
    heap.set(block.q.high, q);
    heap.set(block.e.high, e);
    const array = new QdArray(n, { high: workspace.view(q, n) }, { high: workspace.view(e, n) }, UNIT_ROUNDOFF);
    return work(array, (shift) => {
      const { start, end, floor } = array;
      const size = end - start;
      const depth = depthFor(size);
      // The rows below the segment have all been deflated, so they are free to serve as padding.
      for (let k = 0; k < depth; k++) heap[q + end + k] = heap[e + end - 1 + k] = 0;
      const negligible = UNIT_ROUNDOFF * (array.level + shift);
      const rows = fusedSweeps(size, depth, q + start, e + start, nextQ, nextE, state, shift, negligible, floor);
      if (rows < size) return start + rows;
      heap.copyWithin(q + start, nextQ, nextQ + size);
      heap.copyWithin(e + start, nextE, nextE + size);
      array.addShift(shift);
      return end;
    });
  });
}
