import { type Extended, exponentOf, isModerate, normalize, timesPowerOfTwo } from "@hra/core/internal";
import type { Bands } from "../bands.ts";
import { type ExtendedBlock, pivotsAt, toExtendedBlock } from "./extended-pivots.ts";
import { ExtendedVector } from "./extended-vector.ts";

// The pivots need 32 digits, as they cancel. A vector is made of their products alone, for which 16 are enough.

/** A matrix in extended numbers, with the entries beside its diagonal. */
export interface ExtendedBands extends ExtendedBlock {
  readonly lower: ExtendedVector;
  readonly upper: ExtendedVector;
}

/** The matrix in extended numbers, exactly. */
export function toExtendedBands(bands: Bands): ExtendedBands {
  return {
    ...toExtendedBlock(bands),
    lower: ExtendedVector.from(bands.lower),
    upper: ExtendedVector.from(bands.upper),
  };
}

/** Sets x[i] to −x[from]·top[j] / bottom[k], to 53 bits. */
function extend(
  x: ExtendedVector,
  i: number,
  from: number,
  top: ExtendedVector,
  j: number,
  bottom: ExtendedVector,
  k: number,
): void {
  const ratio = top.high[j] / bottom.high[k];
  const ratioExponent = isModerate(ratio) ? 0 : exponentOf(ratio);
  const entry = -x.high[from] * (ratioExponent === 0 ? ratio : timesPowerOfTwo(ratio, -ratioExponent));
  const own = isModerate(entry) ? 0 : exponentOf(entry);
  x.high[i] = own === 0 ? entry : timesPowerOfTwo(entry, -own);
  x.exponent[i] = x.exponent[from] + top.exponent[j] - bottom.exponent[k] + ratioExponent + own;
}

/** Fills x above row `from`, given the pivots from the top. */
export function fillAbove(x: ExtendedVector, from: number, { upper }: ExtendedBands, down: ExtendedVector): void {
  for (let i = from - 1; i >= 0; i--) extend(x, i, i + 1, upper, i, down, i);
}

/** Fills x below row `from`, given the pivots from the bottom. */
export function fillBelow(x: ExtendedVector, from: number, { lower }: ExtendedBands, up: ExtendedVector): void {
  for (let i = from + 1; i < x.length; i++) extend(x, i, i - 1, lower, i - 1, up, i);
}

function indexOfLargest({ high, exponent }: ExtendedVector): number {
  let best = 0;
  for (let i = 1; i < high.length; i++) {
    const size = exponent[i] === exponent[best] ? high[i] : timesPowerOfTwo(high[i], exponent[i] - exponent[best]);
    if (Math.abs(size) > Math.abs(high[best]) || high[best] === 0) best = i;
  }
  return best;
}

/** The column of (C − shift·I)⁻¹ that has the largest diagonal entry, up to a factor, by a twisted factorization. */
export function twistedVector(bands: ExtendedBands, shift: Extended): ExtendedVector {
  const [down, up] = [pivotsAt(bands, shift), pivotsAt(bands, shift, 0, -1)];
  // First x is the diagonal of the inverse, up to sign and a factor: neighbours there differ by a ratio of two pivots.
  const x = new ExtendedVector(down.length);
  x.high[0] = 1;
  for (let i = 1; i < x.length; i++) extend(x, i, i - 1, down, i - 1, up, i);
  const twist = indexOfLargest(x);
  x.high[twist] = 1;
  x.exponent[twist] = 0;
  fillAbove(x, twist, bands, down);
  fillBelow(x, twist, bands, up);
  return x;
}

/** The direction of x, in doubles. */
export function toUnitVector(x: ExtendedVector): Float64Array {
  const { high, exponent } = x;
  const largest = indexOfLargest(x);
  const top = exponent[largest] + exponentOf(high[largest]);
  const scaled = new Float64Array(high.length);
  for (let i = 0; i < scaled.length; i++) scaled[i] = timesPowerOfTwo(high[i], exponent[i] - top) + 0;
  return normalize(scaled);
}
