import { norm2, reportProgress, timesPowerOfTwo } from "@hra/core/internal";
import type { Bands } from "../bands.ts";
import {
  add,
  compare,
  divide,
  type Extended,
  extended,
  log2,
  multiply,
  sizeTimes,
  squareRoot,
  subtract,
} from "./extended.ts";
import { type ExtendedBlock, pivotsAt, reversed, toExtendedBlock } from "./extended-pivots.ts";
import type { Estimate } from "./sharpen.ts";

/** The symmetric matrix that a block is similar to, with the signs of the entries beside its diagonal reversed. */
interface SymmetricForm extends ExtendedBlock {
  readonly negatedOff: readonly Extended[];
  readonly reversed: ExtendedBlock;
}

/** Eigenvalues that are this many of their radii apart, 2⁴⁷, have vectors that come out orthogonal by themselves. */
const SEPARATION = 140737488355328;
/** Inverse iteration shifts by this many radii, so that it amplifies alike the values that it cannot tell apart. */
const OFFSET = 16;
const INVERSE_ITERATIONS = 2;
/** Undoing a similarity that spans more bits than this would magnify what orthogonalization leaves in small entries. */
const MILD_SIMILARITY_BITS = 6;

/** The column of (T − x·I)⁻¹ with the largest diagonal entry, by a twisted factorization: no entry is a difference. */
function twistedVector(form: SymmetricForm, { value, radius }: Estimate): Extended[] {
  const { products, negatedOff } = form;
  // Midway between two eigenvalues the diagonal of the inverse may vanish, so the shift keeps to one side of any pair.
  const x = add(value, radius);
  const down = pivotsAt(form, x);
  const up = pivotsAt(form.reversed, x).reverse();
  const gammas = down.map((pivot, i) =>
    log2(i < products.length ? subtract(pivot, divide(products[i], up[i + 1])) : pivot),
  );
  const twist = gammas.reduce((best, gamma, i) => (gamma < gammas[best] ? i : best), 0);
  const z = new Array<Extended>(down.length).fill(extended(1));
  for (let i = twist - 1; i >= 0; i--) z[i] = divide(multiply(negatedOff[i], z[i + 1]), down[i]);
  for (let i = twist + 1; i < z.length; i++) z[i] = divide(multiply(negatedOff[i - 1], z[i - 1]), up[i]);
  return z;
}

/** The solution y of L·D·Lᵀ·y = b, given the pivots D. */
function solve({ negatedOff }: SymmetricForm, pivots: readonly Extended[], b: Float64Array): Extended[] {
  const y = [divide(extended(b[0]), pivots[0])];
  for (let i = 1; i < b.length; i++)
    y.push(divide(add(extended(b[i]), multiply(negatedOff[i - 1], y[i - 1])), pivots[i]));
  for (let i = b.length - 2; i >= 0; i--) y[i] = add(y[i], divide(multiply(negatedOff[i], y[i + 1]), pivots[i]));
  return y;
}

function normalize(x: Float64Array): Float64Array {
  const length = norm2(x);
  return x.map((entry) => entry / length);
}

/** The direction of z, in doubles. */
export function toUnitVector(z: readonly Extended[]): Float64Array {
  const top = Math.round(z.reduce((most, entry) => Math.max(most, log2(entry)), -Infinity));
  return normalize(Float64Array.from(z, ({ high, exponent }) => timesPowerOfTwo(high, exponent - top)));
}

/** Gram–Schmidt, twice over. */
function orthogonalize(x: Float64Array, basis: readonly Float64Array[]): Float64Array {
  for (const q of [...basis, ...basis]) {
    let overlap = 0;
    for (let i = 0; i < x.length; i++) overlap += q[i] * x[i];
    for (let i = 0; i < x.length; i++) x[i] -= overlap * q[i];
  }
  return normalize(x);
}

/** A unit vector for an eigenvalue of a cluster, orthogonal to those that the cluster already has. */
function inverseIteration(form: SymmetricForm, { value, radius }: Estimate, found: Float64Array[]): Float64Array {
  // A fixed stand-in for random numbers in (−1, 1), different for each member of the cluster.
  const scatter = (i: number): number => (1e4 * Math.sin((i + 1) * (found.length + Math.SQRT2))) % 1;
  const pivots = pivotsAt(form, add(value, sizeTimes(radius, OFFSET * (2 + scatter(0)))));
  let x: Float64Array = new Float64Array(pivots.length).map((_, i) => scatter(i + 1));
  for (let step = 0; step < INVERSE_ITERATIONS; step++) x = orthogonalize(toUnitVector(solve(form, pivots, x)), found);
  return x;
}

/** The places of the estimates, grouped where they are not separated; in each group the sharpest comes first. */
function clustersOf(estimates: readonly Estimate[]): number[][] {
  const reach = (k: number, side: number): Extended =>
    add(estimates[k].value, sizeTimes(estimates[k].radius, side * SEPARATION));
  const clusters: number[][] = [];
  let frontier: Extended | undefined;
  for (const k of [...estimates.keys()].sort((a, b) => compare(reach(a, -1), reach(b, -1)))) {
    if (!frontier || compare(reach(k, -1), frontier) > 0) clusters.push([]);
    clusters[clusters.length - 1].push(k);
    if (!frontier || compare(reach(k, 1), frontier) > 0) frontier = reach(k, 1);
  }
  return clusters.map((cluster) => cluster.sort((a, b) => compare(estimates[a].radius, estimates[b].radius)));
}

function symmetricFormOf(bands: Bands): SymmetricForm {
  const block = toExtendedBlock(bands);
  const negatedOff = block.products.map((product, i) =>
    multiply(squareRoot(product), extended(-Math.sign(bands.upper[i]))),
  );
  return { ...block, negatedOff, reversed: reversed(block) };
}

/** The diagonal similarity that takes eigenvectors of the symmetric form to those of the block. */
function similarityOf({ lower, upper }: Bands): Extended[] {
  const scales = [extended(1)];
  for (let i = 0; i < lower.length; i++) {
    scales.push(multiply(scales[i], squareRoot(divide(extended(lower[i]), extended(upper[i])))));
  }
  return scales;
}

/**
 * Hands `receive` a right eigenvector of an unreduced symmetrizable block for each eigenvalue, known to 32 digits.
 * Working with twice the digits of the result makes the vectors of a symmetric block orthogonal at O(n) each, unless
 * eigenvalues agree to 16 digits; only those are orthogonalized.
 */
export function blockVectors(
  bands: Bands,
  estimates: readonly Estimate[],
  receive: (place: number, vector: Extended[]) => void,
): void {
  const form = symmetricFormOf(bands);
  const scales = similarityOf(bands);
  const unscaled = (z: readonly Extended[]): Extended[] => z.map((entry, i) => multiply(entry, scales[i]));
  const isMild = scales.every((scale) => Math.abs(log2(scale)) <= MILD_SIMILARITY_BITS);
  const clusters = isMild ? clustersOf(estimates) : estimates.map((_, k) => [k]);
  clusters.forEach(([leader, ...others], done) => {
    reportProgress("eigenvectors", done / clusters.length);
    const z = twistedVector(form, estimates[leader]);
    receive(leader, unscaled(z));
    const found = others.length > 0 ? [toUnitVector(z)] : [];
    for (const k of others) {
      found.push(inverseIteration(form, estimates[k], found));
      receive(k, unscaled(Array.from(found[found.length - 1], (entry) => extended(entry))));
    }
  });
}
