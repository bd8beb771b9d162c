import { reportProgress } from "@hra/core/internal";
import { matrixVectorKernels, type Workspace } from "@hra/kernels";
import { type Block, placeOf, productRoom } from "../../blocks/block.ts";
import { timesQRoom } from "../../factor/orthogonal-factor.ts";
import { type Direction, type PendingUpdates, readLine } from "../pending.ts";
import type { Reduced, Reduction } from "../reduction.ts";
import { NEGLIGIBLE, ReflectedBlock } from "../reflected.ts";
import { type Source, Stepper, type StepVectors } from "./step.ts";

/** A block of norm about 1 as the source of a reduction. */
class StoredSource implements Source {
  readonly nrows: number;
  readonly ncols: number;
  readonly negligible = NEGLIGIBLE;
  /** Whether each pass also makes the update of the step before (GEMVER), or only reads (GEMVT). */
  updatesInPassing = false;
  private readonly workspace: Workspace;
  private readonly A: Block;

  constructor(workspace: Workspace, A: Block) {
    this.workspace = workspace;
    this.A = A;
    this.nrows = A.nrows;
    this.ncols = A.ncols;
  }

  read(direction: Direction, index: number, first: number, into: number): void {
    readLine(this.workspace, this.A, direction, index, first, into);
  }

  multiply(i: number, tau: number, { u, v, z, w }: StepVectors, pending: PendingUpdates): number {
    const { gemvt, gemver } = this.workspace.load(matrixVectorKernels);
    const { A } = this;
    const { P, Q } = pending;
    // The rows start and end on an even index, for aligned pairs. The vectors are 0 in the rows that this adds.
    const top = i - (i % 2);
    const left = i + 1;
    const [m, n, a] = [A.stride - top, A.ncols - left, placeOf(A, top, left)];
    if (this.updatesInPassing && pending.count > 0) {
      gemver(m, n, -tau, a, A.stride, u + top, z + left, v + left, w + top, P.at + top, Q.at + left, Q.stride);
      pending.count = 0;
    } else {
      pending.correctProduct("row", -tau, u, i, left, z);
      gemvt(m, n, -tau, a, A.stride, u + top, z + left, v + left, w + top);
      pending.correctProduct("column", 1, v, left, left, w);
    }
    return 1;
  }
}

/** When to defer updates: in panels of `steps` steps, while more than `leastEntries` entries are left to reduce. */
export interface Blocking {
  readonly steps: number;
  readonly leastEntries: number;
}

/** Panels pay only once the matrix is too large for the caches. */
export const TUNED_BLOCKING: Blocking = { steps: 16, leastEntries: 2_000_000 };

/** Algorithm III: panels of Algorithm II, each followed by one matrix product, and Algorithm I for the rest. */
function reduceByReflectors(workspace: Workspace, A: Block, { steps, leastEntries }: Blocking): Reduced {
  const { nrows: m, ncols: n } = A;
  const source = new StoredSource(workspace, A);
  const reduced = new ReflectedBlock(workspace, A, 1);
  workspace.scoped(() => {
    const stepper = new Stepper(workspace, source, panelWidth(m, n, { steps, leastEntries }));
    for (let i = 0; i < n; i++) {
      reportProgress("bidiagonal reduction", 1 - (1 - i / n) ** 2);
      if (!source.updatesInPassing && i % steps === 0) {
        if (i > 0) stepper.pending.flush(A, i);
        source.updatesInPassing = panelWidth(m - i, n - i, { steps, leastEntries }) === 1;
      }
      const left = stepper.eliminateColumn(i);
      reduced.keepLeft(stepper.u, left);
      if (i < n - 1) reduced.keepRight(stepper.v, stepper.eliminateRow(i, left.tau));
    }
  });
  return reduced;
}

/** The steps of the next panel in an m×n remainder; 1 for Algorithm I. */
function panelWidth(m: number, n: number, { steps, leastEntries }: Blocking): number {
  return m * n > leastEntries && n > 2 * steps ? steps : 1;
}

/** Golub–Kahan bidiagonalization, in the order of operations of Howell et al. (2006). */
export function householderReduction(blocking: Blocking): Reduction {
  return {
    preconditioned: false,
    room(m, n, vectors) {
      const steps = panelWidth(m, n, blocking);
      return Math.max(Stepper.room(m, n, steps) + (steps > 1 ? productRoom(m) : 0), vectors ? timesQRoom(m, n) : 0);
    },
    reduce: (workspace, A) => reduceByReflectors(workspace, A, blocking),
  };
}
