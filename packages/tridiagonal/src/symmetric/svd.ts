// A tridiagonal T whose facing entries are of equal size is D·S, for a symmetric S and a diagonal D of signs. So from
// S = Q·Λ·Qᵀ comes the SVD T = (D·Q·sign Λ)·|Λ|·Qᵀ.
import type { Matrix, Svd } from "@hra/core";
import { checkLimit, extCompare, extNegate } from "@hra/core/internal";
import { type Bands, balance } from "../bands.ts";
import { indicesIn, rangeOf, type Subset } from "../subset.ts";
import { checkWork, MAX_ORDER } from "./cost.ts";
import { countNegative } from "./enclosures.ts";
import type { SymmetricEigenvalues, SymmetricOptions } from "./options.ts";
import { blockEigenvalues, summarize } from "./spectrum.ts";
import { withSturm } from "./sturm.ts";
import { type BlockEigenvalue, eigenvectors } from "./vectors.ts";

/** Why signs alone cannot make a matrix symmetric; undefined if they can. */
export function signSymmetryObstacle({ lower, upper }: Bands): string | undefined {
  const i = lower.findIndex((entry, k) => Math.abs(entry) !== Math.abs(upper[k]));
  return i < 0 ? undefined : `lower[${i}] and upper[${i}] differ in size`;
}

/** The diagonal of D, and S. */
function symmetrized({ lower, diag, upper }: Bands): { signs: Float64Array; symmetric: Bands } {
  const signs = new Float64Array(diag.length).fill(1);
  for (let i = 0; i < lower.length; i++) signs[i + 1] = lower[i] === upper[i] ? signs[i] : -signs[i];
  const off = upper.map((entry, i) => signs[i] * entry);
  return { signs, symmetric: { lower: off, diag: diag.map((entry, i) => signs[i] * entry), upper: off } };
}

/** The places of a block's eigenvalues that may be among the smallest in size, around 0, or the largest, at the ends. */
function candidates(block: Bands, { smallest, largest }: Subset): number[] {
  const n = block.diag.length;
  const count = smallest ?? largest ?? n;
  if (count === 0) return [];
  if (2 * count >= n) return indicesIn({ first: 0, end: n });
  if (largest !== undefined)
    return [...indicesIn({ first: 0, end: count }), ...indicesIn({ first: n - count, end: n })];
  const { least, most } = withSturm(balance(block), countNegative);
  return indicesIn({ first: Math.max(0, least - count), end: Math.min(n, most + count) });
}

function singularVectors(symmetric: Bands, signs: Float64Array, kept: BlockEigenvalue[]): { U: Matrix; V: Matrix } {
  const V = eigenvectors(symmetric, kept);
  const U = V.clone();
  kept.forEach(({ value }, k) => {
    const column = U.column(k);
    for (let i = 0; i < column.length; i++) column[i] *= value.high < 0 ? -signs[i] : signs[i];
  });
  return { U, V };
}

/**
 * The SVD of a tridiagonal matrix with |lower[i]| = |upper[i]|, descending, with the accuracy, cost and limits of
 * `symmetricEigenvalues`. Only the limits are checked.
 */
export function signSymmetricSvd(
  bands: Bands,
  options: SymmetricOptions,
): Svd & Pick<SymmetricEigenvalues, "low" | "lower" | "upper"> {
  const n = bands.diag.length;
  checkLimit("the order", n, MAX_ORDER);
  checkWork(n, options.smallest ?? options.largest ?? n, options);
  const { signs, symmetric } = symmetrized(bands);
  const all = blockEigenvalues(symmetric, options, (block) => {
    const indices = candidates(block, options);
    // Every eigenvalue that doubles cannot tell from 0 is a candidate for the smallest.
    checkWork(block.diag.length, indices.length >> 1, options);
    return indices;
  })
    .map((own) => ({ value: own.value.high < 0 ? extNegate(own.value) : own.value, radius: own.radius, own }))
    .sort((a, b) => extCompare(a.value, b.value));

  const result = summarize(all, options);
  for (const part of [result.values, result.logValues, result.low, result.lower, result.upper]) part?.reverse();
  result.lower?.set(result.lower.map((bound) => Math.max(0, bound)));
  if (!options.vectors) return result;
  const { first, end } = rangeOf(options, all.length);
  const kept = all.slice(first, end).map(({ own }) => own);
  return { ...result, ...singularVectors(symmetric, signs, kept.reverse()) };
}
