import type { Accuracy } from "@hra/core";
import { exponentOf, isNormal, timesPowerOfTwo, UNIT_ROUNDOFF } from "@hra/core/internal";
import { againstTruth } from "../svd/accuracy.ts";

/** The largest entry of a scaled right-hand side is 2^this: far from overflow, with more room below than at 1. */
const HEADROOM = 300;

/** What underflow can add to an entry of a residual in double-double. */
export const UNDERFLOW = 1e-300;

/** The entries b[i] / 2^(exponents[i] + shift), with the shift that puts the largest at 2^HEADROOM. */
export function scaleRightSide(
  b: Float64Array,
  exponents: ArrayLike<number>,
): { readonly scaled: Float64Array; readonly shift: number } {
  let highest = -Infinity;
  for (let i = 0; i < b.length; i++) if (b[i] !== 0) highest = Math.max(highest, exponentOf(b[i]) - exponents[i]);
  const shift = highest === -Infinity ? 0 : highest - HEADROOM;
  return { scaled: b.map((entry, i) => timesPowerOfTwo(entry, -exponents[i] - shift)), shift };
}

/** A relative bound is preferred to a normwise one that is smaller by no more than this factor. */
const RELATIVE_PREFERENCE = 64;

/** Takes the entries of a result back from their scaled form, and gathers their error bounds into one accuracy. */
export class ErrorTally {
  private relative: number;
  /** Binary logarithms, as the sizes themselves may be out of range. */
  private largestError = -Infinity;
  private largestEntry = -Infinity;

  /** With `isNormwise`, the accuracy is never relative. */
  constructor(isNormwise = false) {
    this.relative = isNormwise ? Infinity : 0;
  }

  /** Returns scaled·2^exponent, given that `scaled` is off by at most `error` and one rounding. */
  unscale(scaled: number, error: number, exponent: number): number {
    const entry = timesPowerOfTwo(scaled, exponent);
    const size = Math.abs(scaled);
    let bound = error + UNIT_ROUNDOFF * size;
    if (!Number.isFinite(entry) || Number.isNaN(error)) bound = Infinity;
    else if (!isNormal(entry)) bound += Math.abs(scaled - timesPowerOfTwo(entry, -exponent));
    if (bound > 0) this.relative = Math.max(this.relative, bound / size);
    this.largestError = Math.max(this.largestError, Math.log2(bound) + exponent);
    this.largestEntry = Math.max(this.largestEntry, Math.log2(size) + exponent);
    return entry;
  }

  /** The bound on the entries so far, each against the largest. */
  get normwise(): number {
    return this.largestError === -Infinity ? 0 : 2 ** (this.largestError - this.largestEntry);
  }

  get accuracy(): Accuracy {
    const isRelative = this.relative < 0.5 && this.relative <= RELATIVE_PREFERENCE * this.normwise;
    const share = isRelative ? this.relative : this.normwise;
    const estimate = share === 0 ? 0 : againstTruth(share + UNIT_ROUNDOFF);
    return { measure: isRelative ? "relative" : "normwise", estimate };
  }
}
