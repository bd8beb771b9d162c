import { dd } from "@hra/core";
import { checkLimit, reportProgress, UNIT_ROUNDOFF } from "@hra/core/internal";
import { Draft } from "./draft.ts";
import { eigenvaluesOf, hasZeroDiagonal, type JacobiMatrix } from "./jacobi-matrix.ts";
import { type Evaluation, joinedRecurrences } from "./joined-recurrences.ts";
import { plus } from "./special.ts";

const MAX_ORDER = 20_000;
const MAX_NEWTON_STEPS = 8;
/** Newton's method stops at a step this small beside the node and its gap. */
const SETTLED = 1e-20;
/** The mass, the first p squared, Σp², and the three operations that join them. */
const WEIGHT_ROUNDINGS = 8;

/** Throws `TOO_LARGE` for an order that the O(n²) methods would take minutes over. */
export function checkEigenOrder(n: number): void {
  checkLimit("n", n, MAX_ORDER, "only the classical families go further, by the marching method");
}

/**
 * The Gauss rule of a Jacobi matrix in O(n²): its eigenvalues, and weights from the joined recurrences. The weights
 * near the ends feel the rounding of their nodes, so with `refine` each node first gets Newton steps in double-double.
 */
export function eigenRule(J: JacobiMatrix, refine: boolean): Draft {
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
      at = evaluate(node);
    }
    const { step, noise, squaredLength, weight } = at;
    // The first term bounds the distance to an eigenvalue outright; the second, once the node is known to be isolated.
    const reach = step === 0 ? 1 : Math.min(Math.sqrt(squaredLength), 2 + (2 * Math.abs(step) * squaredLength) / gap);
    draft.set(i, { node, nodeError: reach * Math.abs(step) + noise, weight });
    evaluations[i] = at;
    if (first > 0) evaluations[n - 1 - i] = at;
  }
  if (hasZeroDiagonal(J)) draft.mirrorUpperHalf();
  draft.weightError = weightError(draft, evaluations);
  return draft;
}

/**
 * The a-posteriori form of Theorem 5 of Laudadio, Mastronardi and Van Dooren (2023). At a distance δ from node i the
 * joined recurrences give its weight times ∏(1 − δ/gap)⁻² over the gaps to the other nodes, to first order in δ.
 */
function weightError(draft: Draft, evaluations: readonly Evaluation[]): number {
  const points = evaluations.map((_, i) => draft.get(i));
  let worst = 0;
  points.forEach(({ node, nodeError }, i) => {
    let [offset, rounding] = [0, 0];
    points.forEach(({ node: other }, j) => {
      if (j === i) return;
      const gap = Math.max(0, (other.high - node.high + (other.low - node.low)) * Math.sign(j - i));
      offset += (2 * nodeError) / gap;
      rounding += (evaluations[i].noise + evaluations[j].noise) / gap;
    });
    const { squaredLength } = evaluations[i];
    const error = offset + squaredLength * (offset * offset + 4 * rounding);
    worst = error < 0.25 ? Math.max(worst, error) : Infinity;
  });
  return worst + WEIGHT_ROUNDINGS * UNIT_ROUNDOFF;
}
