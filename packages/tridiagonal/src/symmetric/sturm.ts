import { sturmKernels, withWorkspace } from "@hra/kernels";
import type { Balanced } from "../bands.ts";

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
export function withSturm<Result>({ lower, diag, upper }: Balanced, work: (sturm: Sturm) => Result): Result {
  const n = diag.length;
  return withWorkspace(3 * (n + 1) + NEWTON_FIELDS * BATCH, (workspace) => {
    const { heap } = workspace;
    const kernels = workspace.load(sturmKernels);
    const rows = workspace.allocate(3 * (n + 1));
    const lanes = workspace.allocate(NEWTON_FIELDS * BATCH);
    for (let i = 0; i < n; i++) heap[rows + 3 * i] = diag[i];
    for (let i = 1; i < n; i++) {
      // An entry may have underflowed in the balancing.
      heap[rows + 3 * i + 1] = upper[i - 1] === 0 ? 0 : Math.abs(lower[i - 1]);
      heap[rows + 3 * i - 1] = Math.abs(upper[i - 1]) || 1;
    }

    function inBatches<Item>(
      wanted: readonly number[],
      fields: number,
      run: (m: number) => void,
      read: (lane: number) => Item,
    ): Item[] {
      const laneOf = (j: number): number => lanes + 2 * fields * (j >> 1) + (j & 1);
      // The members of a tight cluster ask for the same few shifts.
      const shifts = [...new Set(wanted)];
      const items = new Map<number, Item>();
      for (let first = 0; first < shifts.length; first += BATCH) {
        const used = Math.min(BATCH, shifts.length - first);
        const m = used + (used % 2);
        heap.fill(0, lanes, lanes + fields * m);
        for (let j = 0; j < m; j++) heap[laneOf(j)] = shifts[first + Math.min(j, used - 1)];
        run(m);
        for (let j = 0; j < used; j++) items.set(shifts[first + j], read(laneOf(j)));
      }
      return wanted.map((shift) => items.get(shift) as Item);
    }

    return work({
      count: (shifts, bias) =>
        inBatches(
          shifts,
          COUNT_FIELDS,
          (m) => kernels.countBelow(n, rows, m, lanes, bias),
          (lane) => heap[lane + 4],
        ),
      newton: (shifts) =>
        inBatches(
          shifts,
          NEWTON_FIELDS,
          (m) => kernels.differentiate(n, rows, m, lanes),
          (lane) => ({ step: 1 / heap[lane + 8], sensitivity: Math.abs(heap[lane + 10] / heap[lane + 8]) }),
        ),
    });
  });
}
