import {
  type Extended,
  exponentOf,
  extAdd,
  extCompare,
  extDivide,
  extended,
  extLog2,
  extMultiply,
  extSizeTimes,
  extSubtract,
  isModerate,
  timesPowerOfTwo,
} from "@hra/core/internal";
import { type ExtendedBlock, pivotsAt } from "./extended-pivots.ts";
import type { ExtendedVector } from "./extended-vector.ts";

/** An eigenvalue, and a proven bound on its error. */
export interface Estimate {
  readonly value: Extended;
  readonly radius: Extended;
}

/** What one pass tells of a shift x: the number of eigenvalues below it, and det(T − x·I). */
interface Sample {
  readonly x: Extended;
  readonly count: number;
  readonly determinant: Extended;
}

/** 32·2⁻¹⁰⁶, which outweighs a pivot's rounding errors. */
const BIAS = 3.944304526105059e-31;
/** The bits by which an interval shrinks when the counts go from 53 bits to 106. */
const GAINED_BITS = 50;
const LAST_BIT = 105;
/** No eigenvalue but 0 is smaller than 2 to the power of minus this, for each row of the block. */
const BITS_PER_ROW = 2200;
const MAX_STEPS = 600;

function countNegative({ high }: ExtendedVector): number {
  let count = 0;
  for (let i = 0; i < high.length; i++) count += Number(high[i] < 0);
  return count;
}

/** The product, in doubles: a secant step needs no more. */
function productOf({ high, exponent }: ExtendedVector): Extended {
  let product = 1;
  let scale = 0;
  for (let i = 0; i < high.length; i++) {
    product *= high[i];
    scale += exponent[i];
    if (isModerate(product)) continue;
    const own = exponentOf(product);
    product = timesPowerOfTwo(product, -own);
    scale += own;
  }
  return extended(product, scale);
}

function sample(block: ExtendedBlock, x: Extended): Sample {
  const pivots = pivotsAt(block, x);
  return { x, count: countNegative(pivots), determinant: productOf(pivots) };
}

/** A point that halves the exponents between the ends, if they differ in sign or much in size. */
function exponentMidpoint(lower: Extended, upper: Extended, leastExponent: number): Extended | undefined {
  if (lower.high < 0 && upper.high > 0) return extended(0);
  const [a, b] = [lower, upper].map((end) => Math.max(leastExponent, extLog2(end)));
  return Math.abs(a - b) > 2 ? extended(upper.high > 0 ? 1 : -1, Math.round((a + b) / 2)) : undefined;
}

/** The secant step from `last`, or if that is shorter than `least`, a step of that length towards the eigenvalue. */
function secantPoint(before: Sample, last: Sample, index: number, least: number): Extended {
  const rise = extSubtract(before.determinant, last.determinant);
  const step = rise.high === 0 ? rise : extMultiply(extSubtract(last.x, before.x), extDivide(last.determinant, rise));
  return extAdd(last.x, extLog2(step) > least ? step : extended(last.count <= index ? 1 : -1, least));
}

/** Dekker's blend of bisection and the secant method on the determinant, down to a width of about 2^resolution. */
function locate(block: ExtendedBlock, index: number, { value, radius }: Estimate, resolution: number): Extended {
  const leastExponent = -BITS_PER_ROW * block.diag.length;
  let [lower, upper] = [sample(block, extSubtract(value, radius)), sample(block, extAdd(value, radius))];
  let [before, last] = [lower, upper];
  let checkedWidth = Infinity;
  for (let step = 1; step <= MAX_STEPS; step++) {
    const width = extLog2(extSubtract(upper.x, lower.x));
    const least = Math.floor(Math.max(resolution, extLog2(last.x) - LAST_BIT, leastExponent));
    if (width <= least + 1) break;
    const isStalled = step % 4 === 0 && width > checkedWidth - 2;
    if (step % 4 === 0) checkedWidth = width;
    let x = exponentMidpoint(lower.x, upper.x, leastExponent);
    if (!x && !isStalled && upper.count - lower.count === 1) x = secantPoint(before, last, index, least);
    if (!x || extCompare(x, lower.x) <= 0 || extCompare(x, upper.x) >= 0)
      x = extMultiply(extAdd(lower.x, upper.x), extended(0.5));
    [before, last] = [last, sample(block, x)];
    if (last.count <= index) lower = last;
    else upper = last;
  }
  return extLog2(lower.determinant) <= extLog2(upper.determinant) ? lower.x : upper.x;
}

/** Nearly the least exponent from `first` on that `holds`, or one of at least `limit`: it gallops, then bisects. */
function leastExponentThat(holds: (exponent: number) => boolean, first: number, limit: number): number {
  let [failing, passing] = [first - 1, first];
  for (let stride = 1; passing < limit && !holds(passing); stride *= 2)
    [failing, passing] = [passing, passing + stride];
  while (passing - failing > 2) {
    const middle = Math.floor((passing + failing) / 2);
    if (holds(middle)) passing = middle;
    else failing = middle;
  }
  return passing;
}

/**
 * Refines eigenvalue number `index` in extended numbers, which makes its error some 2⁵⁰ times smaller, and proves the
 * new bound by biased counts. Typically seven passes over the block, and many more unless `rough` is `isTelling`: clear of
 * 0 and of underflow, so that its radius measures the rounding errors.
 */
export function sharpen(block: ExtendedBlock, index: number, rough: Estimate, isTelling: boolean): Estimate {
  const noise = isTelling ? extLog2(rough.radius) - GAINED_BITS : -Infinity;
  const value = locate(block, index, rough, noise - 4);
  const encloses = (exponent: number): boolean =>
    countNegative(pivotsAt(block, extSubtract(value, extended(1, exponent)), -BIAS)) <= index &&
    countNegative(pivotsAt(block, extAdd(value, extended(1, exponent)), BIAS)) > index;
  const first = Math.ceil(Math.max(noise, extLog2(value) - LAST_BIT + 3, -BITS_PER_ROW * block.diag.length));
  const limit = extLog2(rough.radius) + 1;
  const exponent = leastExponentThat(encloses, first, limit);
  if (exponent >= limit) return rough;
  // The shifts value ± 2^exponent were rounded themselves.
  return { value, radius: extAdd(extended(1 + 1e-15, exponent), extSizeTimes(value, BIAS / 8)) };
}
