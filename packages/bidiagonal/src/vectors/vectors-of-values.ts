import {
  type DoubleDouble,
  dd,
  ddAdd,
  ddCompare,
  ddSubtract,
  HraError,
  type Matrix,
  type Wide,
  wideDivide,
  wideToNumber,
} from "@hra/core";
import { EPSILON, reportProgress, timesPowerOfTwo, UNIT_ROUNDOFF } from "@hra/core/internal";
import { withWorkspace } from "@hra/kernels";
import { Basis } from "./basis.ts";
import type { Chain } from "./chain.ts";
import { appendNullVectors } from "./null-vectors.ts";
import { TwistedFactorization } from "./twisted.ts";

/** Values closer than this times n, relatively, form a cluster; it is far more than the error of any value. */
const CLUSTER_GAP = 8192 * EPSILON;
/** 2⁻¹⁰⁰: what double-double arithmetic can tell apart, relatively. */
const RESOLUTION = 7.888609052210118e-31;
/** The resolution over this is a few roundings, so only the vectors of closer values can overlap by more. */
const OVERLAP_GAP = 4 * EPSILON;
/** Bisection alone would reach the resolution in 100 steps. */
const MAX_STEPS = 300;

/** One end of an interval of shifts, and the number of singular values above it. */
interface Bound {
  readonly shift: DoubleDouble;
  readonly above: number;
}

/** The values of ranks start ≤ r < end (0 is the largest), which lie close together and far from the others wanted. */
interface Cluster {
  readonly start: number;
  readonly end: number;
  /** The power of two in which the shifts are measured. */
  readonly scale: number;
  /** Its values in double precision, divided by that power. */
  readonly approximations: readonly number[];
  readonly top: Bound;
  readonly bottom: Bound;
}

/**
 * The singular vectors that belong to `values`: descending, accurate to a modest multiple of n·ε, and of consecutive
 * ranks from `firstRank` on. Each costs O(n), and O(n) more for each earlier one whose value is the same to a few roundings.
 *
 * All are vectors of one matrix, the chain's, to within 2⁻¹⁰⁰ over the relative gap. So they are orthogonal without
 * further work, but for those neighbours, where one pass of Gram–Schmidt removes what little overlap is left.
 */
export function vectorsOfValues(chain: Chain, values: readonly Wide[], firstRank: number): { U: Matrix; V: Matrix } {
  const n = chain.nodes / 2;
  const [left, right] = [new Basis(n, values.length), new Basis(n, values.length)];
  const positive = values.filter(({ mantissa }) => mantissa !== 0);
  withWorkspace(TwistedFactorization.room(chain), (workspace) => {
    const factorization = new TwistedFactorization(workspace, chain);
    for (const cluster of clustersOf(factorization, positive, firstRank)) {
      const nearby: DoubleDouble[] = [];
      for (const [top, bottom] of isolate(factorization, cluster, cluster.top, cluster.bottom)) {
        const value = converge(factorization, cluster, top, bottom);
        while (nearby.length > 0 && distance(nearby[0], value) > OVERLAP_GAP) nearby.shift();
        left.next().set(factorization.left);
        right.next().set(factorization.right);
        left.accept(nearby.length);
        right.accept(nearby.length);
        nearby.push(value);
        reportProgress("singular vectors", (bottom.above - firstRank) / values.length);
      }
    }
  });
  appendNullVectors(chain, values.length - positive.length, left, right);
  return { U: left.matrix, V: right.matrix };
}

/** Groups positive values. Between two groups the ranks give the counts; at the two ends they are computed. */
function* clustersOf(
  factorization: TwistedFactorization,
  values: readonly Wide[],
  firstRank: number,
): Generator<Cluster> {
  const leastGap = CLUSTER_GAP * factorization.left.length;
  const gapBefore = (k: number): number =>
    k === 0 || k === values.length ? leastGap : 1 - wideToNumber(wideDivide(values[k], values[k - 1]));
  for (let start = 0, end = 1; end <= values.length; end++) {
    if (gapBefore(end) < leastGap) continue;
    const scale = values[start].exponent;
    const approximations = values.slice(start, end).map((x) => timesPowerOfTwo(x.mantissa, x.exponent - scale));
    const boundAt = (shift: number, k: number): Bound => ({
      shift: dd(shift),
      above: k === 0 || k === values.length ? factorization.countAbove(dd(shift), scale) : firstRank + k,
    });
    const top = boundAt(approximations[0] * (1 + gapBefore(start) / 2), start);
    const bottom = boundAt(approximations[end - start - 1] * (1 - gapBefore(end) / 2), end);
    if (top.above > firstRank + start || bottom.above < firstRank + end) throw failure(firstRank + start);
    yield { start: firstRank + start, end: firstRank + end, scale, approximations, top, bottom };
    start = end;
  }
}

/** Bisects until each value of the cluster has an interval to itself, and yields those from the top down. */
function* isolate(
  factorization: TwistedFactorization,
  cluster: Cluster,
  top: Bound,
  bottom: Bound,
): Generator<[top: Bound, bottom: Bound]> {
  if (Math.max(top.above, cluster.start) >= Math.min(bottom.above, cluster.end)) return;
  if (bottom.above - top.above === 1) return yield [top, bottom];
  if (distance(top.shift, bottom.shift) < RESOLUTION) throw failure(top.above);
  // The approximations are usually right to a few units in the last place, which saves most of the halvings.
  const [largest, smallest] = [cluster.approximations[0], cluster.approximations[cluster.end - cluster.start - 1]];
  const likelyEnds = [dd(largest * (1 + 3 * EPSILON)), dd(smallest * (1 - 3 * EPSILON))];
  const shift = likelyEnds.find((end) => isBetween(end, top.shift, bottom.shift)) ?? midpoint(top.shift, bottom.shift);
  const above = Math.min(bottom.above, Math.max(top.above, factorization.countAbove(shift, cluster.scale)));
  yield* isolate(factorization, cluster, top, { shift, above });
  yield* isolate(factorization, cluster, { shift, above }, bottom);
}

/** Rayleigh quotient iteration, guarded by bisection, for the one value in an interval; leaves its vector behind. */
function converge(factorization: TwistedFactorization, cluster: Cluster, top: Bound, bottom: Bound): DoubleDouble {
  let [upper, lower] = [top.shift, bottom.shift];
  let shift = dd(cluster.approximations[top.above - cluster.start]);
  for (let step = 0; step < MAX_STEPS; step++) {
    if (!isBetween(shift, upper, lower)) shift = midpoint(upper, lower);
    const { above, gamma, squaredNorm } = factorization.solve(shift, cluster.scale);
    const residual = Math.abs(gamma) / Math.sqrt(squaredNorm);
    const gap = Math.min(distance(top.shift, shift), distance(shift, bottom.shift));
    if (residual <= Math.max(UNIT_ROUNDOFF * gap, RESOLUTION) || distance(upper, lower) < RESOLUTION) return shift;
    if (above > top.above) lower = shift;
    else upper = shift;
    shift = ddSubtract(shift, dd(gamma / squaredNorm));
  }
  throw failure(top.above);
}

function distance(upper: DoubleDouble, lower: DoubleDouble): number {
  return ddSubtract(upper, lower).high;
}

function midpoint(upper: DoubleDouble, lower: DoubleDouble): DoubleDouble {
  return ddAdd(lower, dd(distance(upper, lower) / 2));
}

function isBetween(shift: DoubleDouble, upper: DoubleDouble, lower: DoubleDouble): boolean {
  return ddCompare(lower, shift) < 0 && ddCompare(shift, upper) < 0;
}

function failure(rank: number): HraError {
  return new HraError("NO_CONVERGENCE", `the vectors of singular value ${rank} did not converge; try method "oqds"`);
}
