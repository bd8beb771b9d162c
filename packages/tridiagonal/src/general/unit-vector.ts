import { hypot, type Wide, wide } from "@hra/core";
import { exponentOf, norm2, timesPowerOfTwo } from "@hra/core/internal";
import { type ComplexVector, complexVector } from "./complex.ts";
import type { Twisted } from "./twisted.ts";

/** The entries beside the diagonal of a matrix that is diagonally similar to the one factored, in the same units. */
interface Couplings {
  readonly lower: readonly Wide[];
  readonly upper: readonly Wide[];
}

/** A band, in the units of a balanced form with this exponent. */
export function inUnits(band: Float64Array, exponent: number): Wide[] {
  return Array.from(band, (entry) => wide(entry, -exponent));
}

/**
 * The unit right eigenvector of the matrix with these couplings, from the factorizations at its eigenvalue. Exchange
 * the couplings for the left one. Each entry has its own exponent on the way, as a similarity may span any range.
 */
export function unitVector({ down, up }: Twisted, twist: number, { lower, upper }: Couplings): ComplexVector {
  const n = lower.length + 1;
  const { re, im } = complexVector(n);
  const exponents = new Float64Array(n).fill(-Infinity);
  [re[twist], exponents[twist]] = [1, 0];
  for (const [step, { reciprocal }] of [
    [-1, down],
    [1, up],
  ] as const) {
    for (let i = twist + step; i >= 0 && i < n; i += step) {
      const { mantissa, exponent } = step < 0 ? upper[i] : lower[i - 1];
      if (mantissa === 0) break;
      const from = i - step;
      const nextRe = -mantissa * (re[from] * reciprocal.re[i] - im[from] * reciprocal.im[i]);
      const nextIm = -mantissa * (re[from] * reciprocal.im[i] + im[from] * reciprocal.re[i]);
      const own = exponentOf(Math.abs(nextRe) + Math.abs(nextIm));
      re[i] = timesPowerOfTwo(nextRe, -own);
      im[i] = timesPowerOfTwo(nextIm, -own);
      exponents[i] = exponents[from] + exponent + own;
    }
  }
  const top = exponents.reduce((most, exponent) => Math.max(most, exponent));
  const [scaledRe, scaledIm] = [re, im].map((part) =>
    part.map((entry, i) => timesPowerOfTwo(entry, exponents[i] - top)),
  );
  const length = hypot(norm2(scaledRe), norm2(scaledIm));
  return { re: scaledRe.map((entry) => entry / length), im: scaledIm.map((entry) => entry / length + 0) };
}
