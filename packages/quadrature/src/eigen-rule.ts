import { dd } from "@hra/core";
import { checkLimit, maxAbs, reportProgress, UNIT_ROUNDOFF } from "@hra/core/internal";
import { Draft, type Point } from "./draft.ts";
import { eigenvaluesOf, hasZeroDiagonal, type JacobiMatrix } from "./jacobi-matrix.ts";
import { type Evaluation, joinedRecurrences } from "./joined-recurrences.ts";
import { plus } from "./special.ts";

const MAX_ORDER = 20_000;
const MAX_NEWTON_STEPS = 8;
/** Newton's method stops at a step this small beside the node and its gap. */
const SETTLED = 1e-20;
/** A step this small beside the gap leaves the peak where it is. */
const NEARBY = 1e-6;
/** A weight with a larger error belongs to a cluster of nodes. */
const WORST_REFINED_WEIGHT = 1e-14;
/** The mass, the first p squared, Σp², and the three operations that join them. */
const WEIGHT_ROUNDINGS = 8;

/** Redoes the points of these indices with weights right to a few roundings, or gives up. */
export type Resolver = (indices: readonly number[], draft: Draft) => Point[] | undefined;

/** Throws `TOO_LARGE` for an order that the O(n²) methods would take minutes over. */
export function checkEigenOrder(n: number): void {
  checkLimit("n", n, MAX_ORDER, "only the classical families go further, by the marching method");
}

/**
 * The Gauss rule of a Jacobi matrix in O(n²): its eigenvalues, and weights from the joined recurrences. The weights
 * near the ends feel the rounding of their nodes, so with `refine` each node first gets Newton steps in double-double.
 * Nodes whose weights are still in doubt are left to `resolve`, if there is one.
 */
export function eigenRule(J: JacobiMatrix, refine: boolean, resolve?: Resolver): Draft {
  const n = J.diag.length;
  const draft = new Draft(n);
  if (n === 0) return draft;
  const starts = eigenvaluesOf(J);
  const evaluate = joinedRecurrences(J);
  const first = hasZeroDiagonal(J) ? n >> 1 : 0;
  const evaluations = new Array<Evaluation>(n);
  for (let i = first; i < n; i++) {
    reportProgress("weights", (i - first) / (n - first));
    const gap = Math.min(starts[i] - (starts[i - 1] ?? -Infinity), (starts[i + 1] ?? Infinity) - starts[i]);
    let node = dd(starts[i]);
    let at = evaluate(node);
    for (let steps = 0; refine && steps < MAX_NEWTON_STEPS; steps++) {
      const size = Math.abs(at.step);
      // A step past the gap would land on a neighbour.
      if (size <= Math.max(at.noise, SETTLED * Math.min(gap, Math.abs(node.high))) || size > gap / 2) break;
      node = plus(node, at.step);
      at = evaluate(node, size < NEARBY * gap ? at.peak : undefined);
    }
    const { step, noise, squaredLength, weight } = at;
    // The first term bounds the distance to an eigenvalue outright; the second, once the node is known to be isolated.
    const reach = step === 0 ? 1 : Math.min(Math.sqrt(squaredLength), 2 + (2 * Math.abs(step) * squaredLength) / gap);
    draft.set(i, { node, nodeError: reach * Math.abs(step) + noise, weight });
    evaluations[i] = at;
    if (first > 0) evaluations[n - 1 - i] = at;
  }
  if (hasZeroDiagonal(J)) draft.mirrorUpperHalf();
  const errors = weightErrors(draft, evaluations);
  // Where two nodes are not known to be distinct, one may be missing, so that any other can have the wrong index.
  const isComplete = !errors.includes(Infinity);
  const doubtful = errors.flatMap((error, i) => (i >= first && (!isComplete || error > WORST_REFINED_WEIGHT) ? i : []));
  const resolved = doubtful.length > 0 ? resolve?.(doubtful, draft) : undefined;
  resolved?.forEach((point, k) => {
    draft.set(doubtful[k], point);
    errors[doubtful[k]] = 0;
  });
  if (hasZeroDiagonal(J)) draft.mirrorUpperHalf();
  draft.weightError = maxAbs(errors, first) + WEIGHT_ROUNDINGS * UNIT_ROUNDOFF;
  return draft;
}

/**
 * The a-posteriori form of Theorem 5 of Laudadio, Mastronardi and Van Dooren (2023). At a distance δ from node i the
 * joined recurrences give its weight times ∏(1 − δ/gap)⁻² over the gaps to the other nodes, to first order in δ, and
 * times the like over the eigenvalues of the block past the peak. Those interlace the nodes, no nearer than gap / Σp².
 */
function weightErrors(draft: Draft, evaluations: readonly Evaluation[]): number[] {
  const nodes = evaluations.map((_, i) => draft.get(i).node);
  const [high, low] = [Float64Array.from(nodes, (x) => x.high), Float64Array.from(nodes, (x) => x.low)];
  const noises = Float64Array.from(evaluations, ({ noise }) => noise);
  return evaluations.map(({ squaredLength, noise }, i) => {
    const { nodeError } = draft.get(i);
    let [offset, nearest, rounding] = [0, 0, 0];
    for (let j = 0; j < noises.length; j++) {
      if (j === i) continue;
      const gap = Math.max(0, (high[j] - high[i] + (low[j] - low[i])) * (j > i ? 1 : -1));
      offset += (2 * nodeError) / gap;
      if (Math.abs(j - i) === 1) nearest += (2 * nodeError) / gap;
      rounding += (noise + noises[j]) / gap;
    }
    const error = 2 * offset + squaredLength * (nearest + offset * offset + 4 * rounding);
    return error < 0.25 ? error : Infinity;
  });
}
