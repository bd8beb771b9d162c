import { Matrix } from "@hra/core";
import type { Workspace } from "./arena.ts";
import type { KernelFamily } from "./family.ts";
import { wasm } from "./generated/rotation-sequence.ts";

/** Rows in a panel. A panel holds these rows of every column, column after column, and so fits the cache. */
const PANEL = 16;
/** Doubles in the record of a rotation: the two columns, the cosine and the sine. */
const RECORD = 4;
/** Rotations that wait before they are applied, so that a panel is fetched once for many. */
const QUEUE = 8192;

interface RotationSequenceKernels {
  /** Applies `count` recorded rotations, in order, to the columns of one panel; 96 flops each. */
  rotatePanel(panel: number, rotations: number, count: number): void;
}

const rotationSequenceKernels: KernelFamily<RotationSequenceKernels> = {
  wasm,
  plain: (heap) => ({
    rotatePanel(panel, rotations, count) {
      for (let record = rotations; record < rotations + RECORD * count; record += RECORD) {
        const first = (panel + PANEL * heap[record]) | 0;
        const second = (panel + PANEL * heap[record + 1]) | 0;
        const c = heap[record + 2];
        const s = heap[record + 3];
        for (let i = 0; i < PANEL; i++) {
          const x = heap[first + i];
          const y = heap[second + i];
          heap[first + i] = c * x + s * y;
          heap[second + i] = c * y - s * x;
        }
      }
    },
  }),
};

/** A block of vectors, zero at first, that takes long sequences of plane rotations. */
export class RotatedBlock {
  private readonly nrows: number;
  private readonly ncols: number;
  private readonly heap: Float64Array;
  private readonly kernels: RotationSequenceKernels;
  private readonly entries: number;
  private readonly queue: number;
  private waiting = 0;

  /** The doubles of workspace that a block of this size needs. */
  static room(nrows: number, ncols: number): number {
    return (nrows + PANEL) * ncols + RECORD * QUEUE;
  }

  constructor(workspace: Workspace, nrows: number, ncols: number) {
    this.nrows = nrows;
    this.ncols = ncols;
    this.heap = workspace.heap;
    this.kernels = workspace.load(rotationSequenceKernels);
    this.entries = workspace.allocate(Math.ceil(nrows / PANEL) * PANEL * ncols);
    this.queue = workspace.allocate(RECORD * QUEUE);
  }

  /** Entry (i, j). */
  get(i: number, j: number): number {
    this.flush();
    return this.heap[this.place(i, j)];
  }

  /** Overwrites entry (i, j). */
  set(i: number, j: number, value: number): void {
    this.flush();
    this.heap[this.place(i, j)] = value;
  }

  /** Replaces the columns x = `first` and y = `second` by c·x + s·y and c·y − s·x. */
  rotate(first: number, second: number, c: number, s: number): void {
    const record = this.queue + RECORD * this.waiting;
    this.heap[record] = first;
    this.heap[record + 1] = second;
    this.heap[record + 2] = c;
    this.heap[record + 3] = s;
    if (++this.waiting === QUEUE) this.flush();
  }

  /** A copy of these columns. */
  columns(indices: readonly number[]): Matrix {
    this.flush();
    return Matrix.tabulate(this.nrows, indices.length, (i, k) => this.heap[this.place(i, indices[k])]);
  }

  private place(i: number, j: number): number {
    const row = i % PANEL;
    return this.entries + (i - row) * this.ncols + PANEL * j + row;
  }

  private flush(): void {
    for (let i = 0; i < this.nrows && this.waiting > 0; i += PANEL) {
      this.kernels.rotatePanel(this.place(i, 0), this.queue, this.waiting);
    }
    this.waiting = 0;
  }
}
