import { HraError, type Wide } from "@hra/core";
import { descendingOrder, reportProgress } from "@hra/core/internal";
import { allocateBlock, type Block, placeOf } from "@hra/dense/internal";
import type { Workspace } from "@hra/kernels";
import type { Graded } from "../graded.ts";
import { type Signature, SignedRotator } from "./rotator.ts";

/** Enough for Jacobi without a preconditioner, whose sweeps grow with the grading. */
const MAX_SWEEPS = 200;
const USUAL_SWEEPS = 8;
/** The entries that the SIMD kernels take at a time. */
const TURN = 8;
/** The doubles in one span of vectors: two spans fit the second-level cache. */
const SPAN_LENGTH = 24_576;
/** Up to this many vectors, the sweeps are the plain cyclic ones of the literature. */
const MOST_PLAIN = 128;
/** The share of all vectors that count as a vector's shorter neighbours. */
const NEIGHBOURS = 1 / 8;

/**
 * Vectors of nearly equal length turn through the largest angles, which undoes the work on all other pairs. A cheap
 * round among them ahead of each sweep, and two ahead of the first, save about three sweeps.
 */
function rotateNeighbours(rotator: SignedRotator): void {
  const order = descendingOrder(rotator.logSizes());
  const reach = Math.ceil(order.length * NEIGHBOURS);
  for (const [k, i] of order.entries()) rotator.rotateAgainst(i, order, k + 1, Math.min(order.length, k + 1 + reach));
}

/** Visits the pairs span by span, which has the same effect as row by row. */
function sweepOnce(rotator: SignedRotator, width: number): void {
  const order = descendingOrder(rotator.logSizes());
  const n = order.length;
  const { sweep } = rotator;
  for (let first = 0; first < n; first += width) {
    reportProgress("Jacobi sweeps", (sweep - 1 + first / n) / Math.max(USUAL_SWEEPS, sweep + 1));
    for (let second = first; second < n; second += width) {
      for (let k = first; k < Math.min(n, first + width); k++) {
        rotator.rotateAgainst(order[k], order, Math.max(k + 1, second), Math.min(n, second + width));
      }
    }
  }
}

/** A rotation disturbs the pairs before it by its slope times their inner products, and by its own times theirs. */
function hasConverged({ activity: { pairs, products, slopes }, tolerance }: SignedRotator): boolean {
  return pairs === 0 || products * Math.max(products * tolerance * tolerance, slopes) <= 1;
}

/** A copy with zeros after the positive entries and after the others, up to whole turns of the kernels' loops. */
function padded(workspace: Workspace, G: Block, positives: number): { block: Block; positiveEntries: number } {
  const [head, tail] = [positives, G.nrows - positives].map((length) => TURN * Math.ceil(length / TURN));
  const block = allocateBlock(workspace, head + tail, G.ncols);
  for (let j = 0; j < G.ncols; j++) {
    workspace.heap.copyWithin(placeOf(block, 0, j), placeOf(G, 0, j), placeOf(G, positives, j));
    workspace.heap.copyWithin(placeOf(block, head, j), placeOf(G, positives, j), placeOf(G, G.nrows, j));
  }
  return { block, positiveEntries: head };
}

/**
 * Rotates a padded copy of the columns of G until they are orthogonal under the signature, and returns it with their
 * inner products with themselves. `cancellation` is the most by which a squared length exceeds that. V, if given,
 * receives the rotations.
 */
export function orthogonalizeSigned(
  workspace: Workspace,
  G: Graded,
  signature: Signature,
  V?: Block,
): { block: Block; diagonal: Wide[]; cancellation: number; sweeps: number } {
  const { nrows, ncols } = G.block;
  const { block, positiveEntries } = padded(workspace, G.block, signature.positiveEntries);
  const rotator = new SignedRotator(workspace, { ...G, block }, { ...signature, positiveEntries }, V);
  const width = Math.max(8, Math.floor(SPAN_LENGTH / (nrows + (V?.nrows ?? 0) + 1)));
  for (let j = 0; j < ncols; j++) rotator.measure(j);
  while (rotator.sweep < MAX_SWEEPS) {
    rotator.sweep++;
    if (ncols > MOST_PLAIN) for (let round = rotator.sweep === 1 ? 2 : 1; round > 0; round--) rotateNeighbours(rotator);
    Object.assign(rotator.activity, { pairs: 0, products: 0, slopes: 0 });
    sweepOnce(rotator, width);
    for (let j = 0; j < ncols; j++) rotator.measure(j);
    if (hasConverged(rotator)) return { block, ...rotator.outcome(), sweeps: rotator.sweep };
  }
  throw new HraError("NO_CONVERGENCE", `Jacobi's method has not converged in ${MAX_SWEEPS} sweeps`);
}
