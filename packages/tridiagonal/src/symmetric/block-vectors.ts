import { HraError } from "@hra/core";
import {
  EPSILON,
  type Extended,
  extAdd,
  extCompare,
  extDivide,
  extended,
  extMultiply,
  extSizeTimes,
  extSubtract,
  maxAbs,
  normalize,
  reportProgress,
} from "@hra/core/internal";
import type { Bands } from "../bands.ts";
import { pivotsAt } from "./extended-pivots.ts";
import { ExtendedVector } from "./extended-vector.ts";
import type { Estimate } from "./sharpen.ts";
import { type ExtendedBands, toExtendedBands, toUnitVector, twistedVector } from "./twisted-vector.ts";

/** Eigenvalues that are this many of their radii apart, 2⁴⁷, have vectors that come out orthogonal by themselves. */
const SEPARATION = 140737488355328;
/** Inverse iteration shifts by this many radii, so that it amplifies alike the values that it cannot tell apart. */
const OFFSET = 16;
const INVERSE_ITERATIONS = 2;
/** The factor by which a shift that finds nothing new moves off, and how often: across the range of any eigenvalues. */
const RETREAT = 1e6;
const MAX_RETREATS = 300;
/** Weights further than this from 1 would magnify what orthogonalization leaves in a vector's small entries. */
const MILD_WEIGHT = 4096;

/** The weights of the inner product in which the block's eigenvectors are orthogonal; all 1 if it is symmetric. */
function weightsOf({ lower, diag, upper }: Bands): Float64Array {
  const weights = new Float64Array(diag.length).fill(1);
  for (let i = 0; i < lower.length; i++) weights[i + 1] = weights[i] * (upper[i] / lower[i]);
  return weights;
}

/** The solution y of (C − shift·I)·y = b, given the pivots from the top at that shift. */
function solve({ lower, upper }: ExtendedBands, pivots: ExtendedVector, b: Float64Array): ExtendedVector {
  const y = new ExtendedVector(b.length);
  for (let i = 0; i < b.length; i++) {
    const known = i > 0 ? extMultiply(lower.get(i - 1), y.get(i - 1)) : extended(0);
    y.set(i, extDivide(extSubtract(extended(b[i]), known), pivots.get(i)));
  }
  for (let i = b.length - 2; i >= 0; i--) {
    y.set(i, extSubtract(y.get(i), extDivide(extMultiply(upper.get(i), y.get(i + 1)), pivots.get(i))));
  }
  return y;
}

/** Gram–Schmidt, twice over, on a unit vector. Undefined if only rounding errors are left of it. */
function orthogonalize(
  x: Float64Array,
  basis: readonly Float64Array[],
  weights: Float64Array,
): Float64Array | undefined {
  for (const q of [...basis, ...basis]) {
    let overlap = 0;
    let square = 0;
    for (let i = 0; i < x.length; i++) {
      overlap += weights[i] * q[i] * x[i];
      square += weights[i] * q[i] * q[i];
    }
    const share = overlap / square;
    for (let i = 0; i < x.length; i++) x[i] -= share * q[i];
  }
  return maxAbs(x) > EPSILON ? normalize(x) : undefined;
}

/** A unit vector for an eigenvalue of a cluster, orthogonal to those that the cluster already has. */
function inverseIteration(
  bands: ExtendedBands,
  weights: Float64Array,
  { value, radius }: Estimate,
  found: readonly Float64Array[],
): Float64Array {
  // A fixed stand-in for random numbers in (−1, 1), different for each member of the cluster.
  const scatter = (i: number): number => (1e4 * Math.sin((i + 1) * (found.length + Math.SQRT2))) % 1;
  let offset = extSizeTimes(radius, OFFSET * (2 + scatter(0)));
  for (let retreats = 0; retreats < MAX_RETREATS; retreats++) {
    const pivots = pivotsAt(bands, extAdd(value, offset));
    let x: Float64Array | undefined = weights.map((_, i) => scatter(i + 1));
    for (let step = 0; x && step < INVERSE_ITERATIONS; step++)
      x = orthogonalize(toUnitVector(solve(bands, pivots, x)), found, weights);
    if (x) return x;
    // A vaguer member of the cluster has taken this value's own vector, so one from further off must serve.
    offset = extSizeTimes(offset, RETREAT);
  }
  throw new HraError("NO_CONVERGENCE", "inverse iteration found no further eigenvector");
}

/** The places of the estimates, grouped where they are not separated; in each group the sharpest comes first. */
function clustersOf(estimates: readonly Estimate[]): number[][] {
  const reach = (k: number, side: number): Extended =>
    extAdd(estimates[k].value, extSizeTimes(estimates[k].radius, side * SEPARATION));
  const clusters: number[][] = [];
  let frontier: Extended | undefined;
  for (const k of [...estimates.keys()].sort((a, b) => extCompare(reach(a, -1), reach(b, -1)))) {
    if (!frontier || extCompare(reach(k, -1), frontier) > 0) clusters.push([]);
    clusters[clusters.length - 1].push(k);
    if (!frontier || extCompare(reach(k, 1), frontier) > 0) frontier = reach(k, 1);
  }
  return clusters.map((cluster) => cluster.sort((a, b) => extCompare(estimates[a].radius, estimates[b].radius)));
}

/**
 * Hands `receive` a right eigenvector of an unreduced symmetrizable block for each eigenvalue, known to 32 digits.
 * Working with twice the digits of the result makes the vectors of a symmetric block orthogonal at O(n) each, unless
 * eigenvalues agree to 16 digits; only those are orthogonalized.
 */
export function blockVectors(
  block: Bands,
  estimates: readonly Estimate[],
  receive: (place: number, vector: ExtendedVector) => void,
): void {
  const bands = toExtendedBands(block);
  const weights = weightsOf(block);
  const isMild = weights.every((weight) => weight <= MILD_WEIGHT && weight >= 1 / MILD_WEIGHT);
  const clusters = isMild ? clustersOf(estimates) : estimates.map((_, k) => [k]);
  clusters.forEach(([leader, ...others], done) => {
    reportProgress("eigenvectors", done / clusters.length);
    // Midway between two eigenvalues the diagonal of the inverse may vanish, so the shift keeps to one side of any pair.
    const x = twistedVector(bands, extAdd(estimates[leader].value, estimates[leader].radius));
    receive(leader, x);
    const found = others.length > 0 ? [toUnitVector(x)] : [];
    for (const k of others) {
      found.push(inverseIteration(bands, weights, estimates[k], found));
      receive(k, ExtendedVector.from(found[found.length - 1]));
    }
  });
}
