import { sturmKernels, withWorkspace } from "@hra/kernels";
import type { Balanced } from "../bands.ts";
import { type LiveRows, liveRowFinder } from "./live-rows.ts";

/** The recurrence for the pivots of T − x·I, run at many shifts x at once. */
export interface Sturm {
  /**
   * The number of negative pivots at each shift, each pivot being moved by `bias` times the sizes of its two terms.
   * With a bias that outweighs the rounding errors, the count bounds the number of eigenvalues below the shift: from
   * below for a positive bias, and from above for a negative one.
   */
  count(shifts: readonly number[], bias: number): number[];
  /** Newton's correction at each shift, and how far a bias of 1 would move an eigenvalue that lies there. */
  newton(shifts: readonly number[]): { step: number; sensitivity: number }[];
}

/** The shifts of one pass: enough to keep the divider busy, and few enough to stay in the first cache. */
const BATCH = 64;
const COUNT_FIELDS = 3;
const NEWTON_FIELDS = 6;

/** Runs `work` with the recurrence of a balanced block. */
export function withSturm<Result>(block: Balanced, work: (sturm: Sturm) => Result): Result {
  const { lower, diag, upper } = block;
  const n = diag.length;
  const findLiveRows = liveRowFinder(block);
  return withWorkspace(6 * (n + 1) + NEWTON_FIELDS * BATCH, (workspace) => {
    const { heap } = workspace;
    const kernels = workspace.load(sturmKernels);
    const allRows = workspace.allocate(3 * (n + 1));
    const someRows = workspace.allocate(3 * (n + 1));
    const lanes = workspace.allocate(NEWTON_FIELDS * BATCH);
    for (let i = 0; i < n; i++) heap[allRows + 3 * i] = diag[i];
    for (let i = 1; i < n; i++) {
      // An entry may have underflowed in the balancing.
      heap[allRows + 3 * i + 1] = upper[i - 1] === 0 ? 0 : Math.abs(lower[i - 1]);
      heap[allRows + 3 * i - 1] = Math.abs(upper[i - 1]) || 1;
    }

    /** The matrix that has these runs of rows as its blocks: its order, and where the kernels find it. */
    function gather({ runs }: LiveRows): [order: number, rows: number] {
      if (runs[0]?.first === 0 && runs[0].end === n) return [n, allRows];
      let order = 0;
      for (const { first, end } of runs) {
        heap.copyWithin(someRows + 3 * order, allRows + 3 * first, allRows + 3 * end);
        heap[someRows + 3 * order + 1] = 0;
        order += end - first;
      }
      heap.fill(0, someRows + 3 * order, someRows + 3 * (order + 1));
      return [order, someRows];
    }

    function inBatches<Item>(
      wanted: readonly number[],
      fields: number,
      run: (order: number, rows: number, m: number) => void,
      read: (lane: number, live: LiveRows) => Item,
    ): Item[] {
      const laneOf = (j: number): number => lanes + 2 * fields * (j >> 1) + (j & 1);
      // The members of a tight cluster ask for the same few shifts.
      const shifts = [...new Set(wanted)];
      const items = new Map<number, Item>();
      for (let first = 0; first < shifts.length; first += BATCH) {
        const batch = shifts.slice(first, first + BATCH);
        const m = batch.length + (batch.length % 2);
        const live = findLiveRows(batch);
        heap.fill(0, lanes, lanes + fields * m);
        for (let j = 0; j < m; j++) heap[laneOf(j)] = batch[j] ?? batch[0];
        run(...gather(live), m);
        for (let j = 0; j < batch.length; j++) items.set(batch[j], read(laneOf(j), live));
      }
      return wanted.map((shift) => items.get(shift) as Item);
    }

    return work({
      count: (shifts, bias) =>
        inBatches(
          shifts,
          COUNT_FIELDS,
          (order, rows, m) => kernels.countBelow(order, rows, m, lanes, bias),
          (lane, { negatives }) => heap[lane + 4] + negatives,
        ),
      newton: (shifts) =>
        inBatches(
          shifts,
          NEWTON_FIELDS,
          (order, rows, m) => kernels.differentiate(order, rows, m, lanes),
          (lane) => ({ step: 1 / heap[lane + 8], sensitivity: Math.abs(heap[lane + 10] / heap[lane + 8]) }),
        ),
    });
  });
}
