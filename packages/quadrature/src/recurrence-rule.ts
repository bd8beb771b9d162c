import { type DoubleDouble, dd, ddDivide, ddMultiply, ddSqrt, ddSubtract, HraError, wide } from "@hra/core";
import { exponentOf, maxAbs, timesPowerOfTwo } from "@hra/core/internal";
import { resolveClusters, ruleByBisection } from "./clusters.ts";
import { DD_ROUNDING, type Draft, exactPoint } from "./draft.ts";
import { eigenRule, type Resolver } from "./eigen-rule.ts";
import type { Ends } from "./fixed-ends.ts";
import type { JacobiMatrix } from "./jacobi-matrix.ts";
import { plus, times } from "./special.ts";

/** A checked `recurrence` weight, cut to the n and n − 1 coefficients that the rule needs. */
export interface Recurrence {
  readonly kind: "recurrence";
  readonly a: Float64Array;
  readonly b: Float64Array;
  readonly mass: number;
}

/** Past this ratio of the largest entry to the smallest coupling, the low words of the recurrences underflow. */
const MAX_SPAN = 1e130;

const scaledBy = ({ high, low }: DoubleDouble, k: number): DoubleDouble => ({
  high: timesPowerOfTwo(high, k),
  low: timesPowerOfTwo(low, k),
});

/** √b·2^k, with every digit even for a subnormal b. */
function scaledRoot(b: number, k: number): DoubleDouble {
  const half = exponentOf(b) >> 1;
  return scaledBy(ddSqrt(dd(timesPowerOfTwo(b, -2 * half))), half + k);
}

/** p[n−2](z) / p[n−1](z) for the monic polynomials, and its relative error. `side` is −1 for the left end, else 1. */
function ratioAtEnd({ diag, off }: JacobiMatrix, z: number, side: number): [ratio: DoubleDouble, error: number] {
  let [ratio, error] = [dd(0), 0];
  for (let k = 0; k < off.length; k++) {
    const carry = k > 0 ? ddMultiply(off[k - 1], ddMultiply(off[k - 1], ratio)) : ratio;
    const pivot = ddSubtract(ddSubtract(dd(z), diag[k]), carry);
    if (!(pivot.high * side > 0)) {
      const name = side < 0 ? "interval[0]" : "interval[1]";
      throw new HraError("INVALID_INPUT", `${name} lies among the weight's nodes; it must be an end of its support`);
    }
    ratio = ddDivide(dd(1), pivot);
    error = Math.abs(carry.high * ratio.high) * (error + 2 * DD_ROUNDING) + DD_ROUNDING;
  }
  return [ratio, error];
}

/** Changes the last row of J so that the chosen ends are eigenvalues (Golub 1973). */
function withEnds(J: JacobiMatrix, { left, right }: Ends, [from, to]: readonly number[]): JacobiMatrix {
  const z = left ? from : to;
  const [ratio, ratioError] = ratioAtEnd(J, z, left ? -1 : 1);
  const off = [...J.off];
  const last = off.length - 1;
  let error = ratioError + DD_ROUNDING;
  if (left && right) {
    const [otherRatio, otherError] = ratioAtEnd(J, to, 1);
    off[last] = ddSqrt(ddDivide(dd(to, -from), ddSubtract(otherRatio, ratio)));
    error += ratioError + otherError;
    const isSymmetric = from === -to && J.diag.slice(0, -1).every(({ high }) => high === 0);
    if (isSymmetric) return { ...J, diag: J.diag.map(() => dd(0)), off, lastRowError: error * off[last].high };
  }
  const shift = last < 0 ? dd(0) : ddMultiply(off[last], ddMultiply(off[last], ratio));
  const lastRowError = error * (Math.abs(shift.high) + (left && right ? off[last].high : 0));
  return { ...J, diag: [...J.diag.slice(0, -1), plus(times(shift, -1), z)], off, lastRowError };
}

/** The Gauss, Radau or Lobatto rule of a recurrence, in O(n²). `interval` holds the ends that `ends` asks for. */
export function recurrenceRule(
  { a, b, mass }: Recurrence,
  ends: Ends,
  interval: readonly number[],
  refine: boolean,
): Draft {
  const fixed = [ends.left ? interval[0] : 0, ends.right ? interval[1] : 0];
  const size = Math.max(maxAbs(a), Math.sqrt(maxAbs(b)), ...fixed.map(Math.abs));
  const weakest = b.findIndex((entry) => Math.sqrt(entry) < size / MAX_SPAN);
  if (weakest >= 0) {
    const draft = refine && !ends.left && !ends.right && ruleByBisection({ a, b, mass, size, octaves: 0 });
    if (draft) return draft;
    const cause = `√b[${weakest}] is over ${MAX_SPAN} times smaller than the largest coefficient`;
    throw new HraError("NOT_APPLICABLE", `${cause}; treat the two parts of the recurrence as two weights`);
  }
  const octaves = exponentOf(size);
  const diag = Array.from(a, (entry) => scaledBy(dd(entry), -octaves));
  const J = { diag, off: Array.from(b, (entry) => scaledRoot(entry, -octaves)), mass: wide(mass) };
  const scaledEnds = fixed.map((z) => timesPowerOfTwo(z, -octaves));
  const resolve: Resolver = (indices, guesses) => resolveClusters({ a, b, mass, size, octaves }, indices, guesses);
  const draft =
    ends.left || ends.right
      ? eigenRule(withEnds(J, ends, scaledEnds), refine)
      : eigenRule(J, refine, refine ? resolve : undefined);
  draft.update(({ node, nodeError, weight }) => {
    const error = nodeError && timesPowerOfTwo(nodeError, octaves) + Number.MIN_VALUE;
    return { node: scaledBy(node, octaves), nodeError: error, weight };
  }, 0);
  if (ends.left) draft.set(0, exactPoint(fixed[0], draft.get(0).weight));
  if (ends.right) draft.set(a.length - 1, exactPoint(fixed[1], draft.get(a.length - 1).weight));
  return draft;
}
