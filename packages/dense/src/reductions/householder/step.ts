import { vectorKernels, type Workspace } from "@hra/kernels";
import { type Direction, PendingUpdates } from "../pending.ts";
import { type Elimination, eliminate } from "../reflected.ts";

/** The vectors of one step, in the notation of Howell et al. (2006). Each has the full length of a column or row. */
export interface StepVectors {
  /** The reflector from the left. */
  readonly u: number;
  /** The reflector from the right; until that is known, the row ṽ that it is to eliminate. */
  readonly v: number;
  /** The step subtracts u·zᵀ + w·vᵀ. */
  readonly z: number;
  readonly w: number;
}

/** The matrix under reduction, without the updates that are pending. */
export interface Source {
  readonly nrows: number;
  readonly ncols: number;
  /** The length below which a vector counts as 0. */
  readonly negligible: number;
  /** Copies column (or row) `index`, at least from entry `first` on. */
  read(direction: Direction, index: number, first: number, into: number): void;
  /**
   * For the current matrix, from row i and column i + 1 on: v ← (z − tau·Aᵀu)·scale and w ← w + A·v. Returns the scale,
   * a power of two of its choice. It may overwrite z, and may make the pending updates.
   */
  multiply(i: number, tau: number, vectors: StepVectors, pending: PendingUpdates): number;
}

/**
 * Golub–Kahan steps whose two products with A come from one pass over it, and whose updates are left pending: what
 * Algorithms I, II and III of Howell, Demmel, Fulton, Hammarling and Marmol (2006) have in common.
 */
export class Stepper implements StepVectors {
  readonly u: number;
  readonly v: number;
  readonly z: number;
  readonly w: number;
  readonly pending: PendingUpdates;
  private readonly workspace: Workspace;
  private readonly source: Source;
  /** The column and the row that are eliminated next, up to date. */
  private readonly column: number;
  private readonly row: number;

  /** The doubles that it reserves, if the updates of so many steps may be pending. */
  static room(nrows: number, ncols: number, steps: number): number {
    return 3 * (nrows + ncols + 2) + PendingUpdates.room(nrows, ncols, 2 * steps);
  }

  constructor(workspace: Workspace, source: Source, steps: number) {
    const { nrows, ncols } = source;
    this.workspace = workspace;
    this.source = source;
    [this.u, this.w, this.column] = [0, 1, 2].map(() => workspace.allocate(nrows + 1));
    [this.v, this.z, this.row] = [0, 1, 2].map(() => workspace.allocate(ncols + 1));
    this.pending = new PendingUpdates(workspace, nrows, ncols, 2 * steps);
    source.read("column", 0, 0, this.column);
  }

  /** Finds u, which eliminates column i below the diagonal. */
  eliminateColumn(i: number): Elimination {
    const { workspace, source, u, column } = this;
    workspace.heap.copyWithin(u + i, column + i, column + source.nrows);
    return eliminate(workspace, source.nrows, u, i, source.negligible);
  }

  /** Finds v, which eliminates row i past the superdiagonal, and leaves the update by both reflectors pending. */
  eliminateRow(i: number, leftTau: number): Elimination {
    const { workspace, source, pending, u, v, z, w, column, row } = this;
    const { heap } = workspace;
    const { dot, addMultiple } = workspace.load(vectorKernels);
    const { nrows: m, ncols: n } = source;
    const next = i + 1;

    this.readCurrent("row", i, next, row);
    heap.copyWithin(z + next, row + next, row + n);
    heap.fill(0, w, w + m);
    const scale = source.multiply(i, leftTau, this, pending);
    this.readCurrent("column", next, next, column);
    for (let j = next; j < n; j++) heap[z + j] = heap[row + j] - heap[v + j] / scale;

    // So far z = τ·Aᵀu and w = A·ṽ. Equations (4.9), and (4.8) with (4.14) and (4.15), make them those of the update.
    const { tau, entry } = eliminate(workspace, n, v, next, source.negligible);
    addMultiple(n - next, -tau * dot(n - next, z + next, v + next), v + next, z + next);
    for (let k = next; k < m; k++) {
      heap[w + k] = tau === 0 ? 0 : heap[column + k] - heap[w + k] / entry;
      heap[column + k] -= heap[u + k] * heap[z + next] + heap[w + k];
    }
    // Row i is finished, and no later update may touch it.
    heap[u + i] = 0;
    heap.fill(0, w, w + next);
    pending.push(u, z);
    pending.push(w, v);
    return { tau, entry: entry / scale };
  }

  private readCurrent(direction: Direction, index: number, first: number, into: number): void {
    this.source.read(direction, index, first, into);
    this.pending.correctLine(direction, index, first, into);
  }
}
