import { type Accuracy, wide, wideToNumber } from "@hra/core";
import {
  EPSILON,
  extAdd,
  extCompare,
  extended,
  extLowWord,
  extSizeTimes,
  extToWide,
  isNormal,
  toSpectrum,
  UNIT_ROUNDOFF,
} from "@hra/core/internal";
import { accuracyOf, type Disc } from "../accuracy.ts";
import { type Bands, unreducedBlocks } from "../bands.ts";
import { indicesIn, rangeOf } from "../subset.ts";
import { blockValues } from "./block-values.ts";
import type { SymmetricEigenvalues, SymmetricOptions } from "./options.ts";
import type { Estimate } from "./sharpen.ts";
import { type BlockEigenvalue, eigenvectors } from "./vectors.ts";

/** A double that is beyond the end of the estimate's interval on the given side, −1 or 1, or is the exact value. */
function boundOf({ value, radius }: Estimate, side: number): number {
  if (radius.high === 0) return wideToNumber(extToWide(value));
  const end = wideToNumber(extToWide(extAdd(value, extSizeTimes(radius, side))));
  const finite = Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, end));
  return finite + side * Math.max(0.75 * EPSILON * Math.abs(finite), Number.MIN_VALUE);
}

/** The disc around the two words that are returned; the low word of a small value may lose bits to underflow. */
function discOf({ value, radius }: Estimate, withLow: boolean): Disc {
  const size = extToWide(value);
  const underflows = withLow && value.low !== 0 && isNormal(wideToNumber(size));
  return { size, radius: extToWide(underflows ? extAdd(radius, extended(Number.MIN_VALUE)) : radius) };
}

/** A value that was left out counts too if its interval reaches those kept, as it may truly belong among them. */
function accuracyOfRange(all: readonly Estimate[], first: number, end: number, withLow: boolean): Accuracy {
  const reaches = ({ value, radius }: Estimate, k: number): boolean =>
    (k >= first || extCompare(extAdd(value, radius), all[first].value) > 0) &&
    (k < end || extCompare(extAdd(all[end - 1].value, radius), value) > 0);
  const relevant = end > first ? all.filter(reaches) : [];
  const isRounded = !withLow && relevant.some(({ value }) => value.low !== 0);
  return accuracyOf(
    relevant.map((estimate) => discOf(estimate, withLow)),
    isRounded ? UNIT_ROUNDOFF : 0,
  );
}

/** The eigenvalues of a matrix whose blocks all have order 1: its diagonal, exactly. */
export function diagonalSpectrum(diag: Float64Array, options: SymmetricOptions): SymmetricEigenvalues {
  const { first, end } = rangeOf(options, diag.length);
  const values = diag.slice().sort().slice(first, end);
  return {
    ...toSpectrum(Array.from(values, (value) => wide(value + 0))),
    accuracy: { measure: "relative", estimate: 0 },
    ...(options.precision === "high" && { low: new Float64Array(values.length) }),
    ...(options.certify && { lower: values, upper: values.slice() }),
  };
}

/** The eigenvalues of each block of a checked symmetrizable matrix that `select` picks, by their ascending places in it. */
export function blockEigenvalues(
  bands: Bands,
  { method = "dqds", vectors = false, precision }: SymmetricOptions,
  select: (block: Bands) => number[],
): BlockEigenvalue[] {
  const sharp = vectors || precision === "high";
  return unreducedBlocks(bands).flatMap((block) =>
    blockValues(block, { indices: select(block), method, sharp }).map(({ value, radius }) => ({
      value,
      radius,
      block,
    })),
  );
}

/** All of a result but its vectors, from ascending estimates that include the subset asked for. */
export function summarize(all: readonly Estimate[], options: SymmetricOptions): SymmetricEigenvalues {
  const withLow = options.precision === "high";
  const { first, end } = rangeOf(options, all.length);
  const kept = all.slice(first, end);
  // The k-th smallest of some numbers lies between the k-th smallest of their lower bounds and of their upper bounds.
  const bounds = (side: number): Float64Array =>
    Float64Array.from(all, (estimate) => boundOf(estimate, side))
      .sort()
      .slice(first, end);
  return {
    ...toSpectrum(kept.map(({ value }) => extToWide(value))),
    accuracy: accuracyOfRange(all, first, end, withLow),
    ...(withLow && { low: Float64Array.from(kept, ({ value }) => extLowWord(value)) }),
    ...(options.certify && { lower: bounds(-1), upper: bounds(1) }),
  };
}

/** Solves each block of a checked symmetrizable matrix, and merges the results. */
export function symmetrizableSpectrum(bands: Bands, options: SymmetricOptions): SymmetricEigenvalues {
  const all = blockEigenvalues(bands, options, ({ diag }) => indicesIn(rangeOf(options, diag.length)));
  all.sort((a, b) => extCompare(a.value, b.value));
  const { first, end } = rangeOf(options, all.length);
  return {
    ...summarize(all, options),
    ...(options.vectors && { vectors: eigenvectors(bands, all.slice(first, end)) }),
  };
}
