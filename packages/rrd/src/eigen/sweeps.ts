import { HraError, type Wide } from "@hra/core";
import { descendingOrder, reportProgress } from "@hra/core/internal";
import type { Block } from "@hra/dense/internal";
import type { Workspace } from "@hra/kernels";
import type { Graded } from "../graded.ts";
import { type Signature, SignedRotator } from "./rotator.ts";

/** Enough for Jacobi without a preconditioner, whose sweeps grow with the grading. */
const MAX_SWEEPS = 200;
const USUAL_SWEEPS = 8;
/** The doubles in one span of vectors: two spans fit the second-level cache. */
const SPAN_LENGTH = 24_576;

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

function hasConverged({ activity: { product, slope }, tolerance }: SignedRotator, n: number): boolean {
  // A rotation disturbs the pairs before it by about these two multiplied. Inner products that stay just above the
  // tolerance are rounding errors, which further sweeps would only stir.
  return product <= 4 || n * product * Math.max(product * tolerance, slope) <= 1;
}

/**
 * Rotates the columns of G until they are orthogonal under the signature, and returns their inner products with
 * themselves. `cancellation` is the most by which a squared length exceeds that. V, if given, receives the rotations.
 */
export function orthogonalizeSigned(
  workspace: Workspace,
  G: Graded,
  signature: Signature,
  V?: Block,
): { diagonal: Wide[]; cancellation: number; sweeps: number } {
  const { nrows, ncols } = G.block;
  const rotator = new SignedRotator(workspace, G, signature, V);
  const width = Math.max(8, Math.floor(SPAN_LENGTH / (nrows + (V?.nrows ?? 0) + 1)));
  for (let j = 0; j < ncols; j++) rotator.measure(j);
  while (rotator.sweep < MAX_SWEEPS) {
    rotator.sweep++;
    Object.assign(rotator.activity, { product: 0, slope: 0 });
    sweepOnce(rotator, width);
    for (let j = 0; j < ncols; j++) rotator.measure(j);
    if (hasConverged(rotator, ncols)) return { ...rotator.outcome(), sweeps: rotator.sweep };
  }
  throw new HraError("NO_CONVERGENCE", `Jacobi's method has not converged in ${MAX_SWEEPS} sweeps`);
}
