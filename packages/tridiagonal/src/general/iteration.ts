import { exponentOf, maxAbs, powerOfTwo, reportProgress } from "@hra/core/internal";
import type { Bands } from "../bands.ts";
import type { Complex } from "./complex.ts";
import { lastHasConverged, lastPair, lastSplit } from "./deflation.ts";
import { createFactors, dqdsTransform, type Factors, tripleDqdsTransform, truncate } from "./transforms.ts";

/** A part of the matrix that is still to be solved: its eigenvalues are those of L·U, plus `shift`. */
interface Segment {
  factors: Factors;
  order: number;
  shift: number;
}

const ROOT_EPSILON = 1.4901161193847656e-8;
/** Shifts start once one of the last two entries of L is this small. The published 10⁻² takes up to four times the sweeps. */
const CONVERGING = 0.1;
/** The first try where J itself cannot be factored. A larger one costs a Toeplitz matrix most of its digits. */
const FIRST_SHIFT = 1 / 64;
const SWEEPS_PER_ROW = 100;
/** The tries after a rejected transform. The change of shift doubles with each. */
const MAX_RECOVERIES = 60;
/** The scale is kept within this many bits of the largest entry, so that products of four entries stay finite. */
const MAX_SCALE_BITS = 200;

function isBounded({ l, u }: Factors, n: number, bound: number): boolean {
  for (let i = 0; i < n; i++) if (!(Math.abs(u[i]) + Math.abs(l[i]) <= bound)) return false;
  return true;
}

/** Factors J − shift·I, with a shift of 0 unless that makes entries grow. Algorithms 5 and 6. */
function firstSegment(diag: Float64Array, products: Float64Array, bound: number): Segment {
  const order = diag.length;
  const factors = createFactors(order);
  const { l, u } = factors;

  // A shift beyond the spectrum cannot fail, and doubling reaches one within the range of the exponent.
  for (let shift = 0; ; shift = 2 * shift + FIRST_SHIFT) {
    for (let i = 0; i < order; i++) {
      u[i] = diag[i] - shift - (i > 0 ? l[i - 1] : 0);
      if (i < order - 1) l[i] = products[i] / u[i];
    }
    if (isBounded(factors, order, bound) || shift > bound) return { factors, order, shift };
  }
}

/**
 * Writes the segment's next factors, and returns the shift that they have taken in; undefined if every try made the
 * entries grow. After a rejected transform it tries the other kind, with slightly changed shifts. Algorithms 1 and 4.
 */
function transform({ factors, order: n }: Segment, into: Factors, bound: number): number | undefined {
  const { l, u } = factors;
  const isConverging = Math.min(Math.abs(l[n - 2]), Math.abs(l[n - 3])) <= CONVERGING;
  let sum = isConverging ? l[n - 2] + (u[n - 2] + u[n - 1]) : ROOT_EPSILON;
  let product = isConverging ? u[n - 2] * u[n - 1] : ROOT_EPSILON;
  let shift = isConverging ? u[n - 1] : 0;
  truncate(into, n);
  for (let tries = 0, isTriple = isConverging; tries <= MAX_RECOVERIES; tries++, isTriple = !isTriple) {
    const change = tries === 0 ? 0 : ROOT_EPSILON * 2 ** (tries - 1);
    if (isTriple) {
      sum *= 1 + change;
      product *= (1 + change) ** 2;
      tripleDqdsTransform(factors, into, n, sum, product);
    } else {
      shift += change;
      dqdsTransform(factors, into, n, shift);
    }
    if (isBounded(into, n, bound)) return isTriple ? 0 : shift;
  }
  return undefined;
}

/** Moves the rows from `row` on into a segment of their own. Algorithm 3. */
function splitOff(segment: Segment, row: number): Segment {
  const order = segment.order - row;
  const factors = createFactors(order);
  factors.l.set(segment.factors.l.subarray(row, segment.order));
  factors.u.set(segment.factors.u.subarray(row, segment.order));
  segment.order = row;
  return { factors, order, shift: segment.shift };
}

/** Transforms, deflates and splits until nothing is left. Algorithm 1. */
function eigenvaluesOf(first: Segment, bound: number): Complex[] {
  const n = first.order;
  const values: Complex[] = [];
  const pending = [first];
  let spare = createFactors(n);
  for (let sweeps = 0; pending.length > 0; ) {
    const segment = pending[pending.length - 1];
    const { factors, order, shift } = segment;
    const deflateLast = (): void => {
      values.push({ re: factors.u[order - 1] + shift, im: 0 });
      if (--segment.order === 0) pending.pop();
      reportProgress("triple dqds", values.length / n);
    };
    truncate(factors, order);
    const row = lastSplit(factors, order);
    if (order === 2) {
      values.push(...lastPair(factors, order, shift));
      pending.pop();
    } else if (row > 0) pending.push(splitOff(segment, row));
    else if (order === 1 || lastHasConverged(factors, order, shift)) deflateLast();
    else {
      if (spare.u.length < factors.u.length) spare = createFactors(n);
      const taken = sweeps++ < SWEEPS_PER_ROW * n ? transform(segment, spare, bound) : undefined;
      // Where the iteration breaks down, the last entry is as good a guess as any; the repair finds the value.
      if (taken === undefined) deflateLast();
      else [segment.factors, spare, segment.shift] = [spare, factors, shift + taken];
    }
  }
  return values;
}

/**
 * Approximate eigenvalues of a balanced unreduced block, by the triple dqds iteration of Ferreira and Parlett (2022).
 * Its constants are not invariant under scaling, so it runs where the products of facing entries have a geometric mean
 * near 1.
 */
export function iterate({ lower, diag, upper }: Bands): Complex[] {
  const meanExponent = lower.reduce((sum, entry) => sum + exponentOf(entry), 0) / lower.length;
  const scale = powerOfTwo(Math.min(MAX_SCALE_BITS, -Math.round(meanExponent)));
  // The mean is the first shift, unless subtracting it would wipe out small entries.
  const mean = diag.reduce((sum, entry) => sum + entry, 0) / diag.length;
  const origin = diag.every((entry) => Math.abs(entry - mean) <= Math.abs(mean) / 2) ? mean : 0;
  const scaledDiag = diag.map((entry) => (entry - origin) * scale);
  const products = lower.map((entry, i) => entry * scale * (upper[i] * scale));
  const bound = Math.max(1, maxAbs(scaledDiag), Math.sqrt(maxAbs(products))) / ROOT_EPSILON;
  const values = eigenvaluesOf(firstSegment(scaledDiag, products, bound), bound);
  return values.map(({ re, im }) => ({ re: re / scale + origin, im: im / scale }));
}
