import { qdEigenvalues } from "@hra/bidiagonal/internal";
import { EPSILON } from "@hra/core/internal";
import type { Balanced } from "../bands.ts";

/** The eigenvalues of T, ascending, by dqds on the Cholesky factor of sign·T − shift·I; undefined if it has none. */
function definiteValues({ lower, diag, upper }: Balanced, sign: number, shift: number): Float64Array | undefined {
  const q = new Float64Array(diag.length);
  const e = new Float64Array(lower.length);
  for (let i = 0; i < q.length; i++) {
    q[i] = sign * diag[i] - shift - (i > 0 ? e[i - 1] : 0);
    if (!(q[i] > 0)) return undefined;
    if (i < e.length) e[i] = lower[i] * (upper[i] / q[i]);
  }
  const values = qdEigenvalues(q, e).map((value) => sign * (value + shift));
  return sign > 0 ? values.reverse() : values;
}

/** With a zero diagonal, the eigenvalues are ± the singular values of the bidiagonal matrix of the other entries. */
function zeroDiagonalValues({ lower, diag, upper }: Balanced): Float64Array {
  const n = diag.length;
  const half = Math.ceil(n / 2);
  const productAt = (i: number): number => (i < lower.length ? lower[i] * upper[i] : 0);
  const squares = qdEigenvalues(
    new Float64Array(half).map((_, k) => productAt(2 * k)),
    new Float64Array(half - 1).map((_, k) => productAt(2 * k + 1)),
  );
  return diag.map((_, i) => (i < half ? -Math.sqrt(squares[i]) : Math.sqrt(squares[n - 1 - i])));
}

/** A shift below Gerschgorin's discs of sign·T, by enough that rounding leaves the shifted matrix definite. */
function shiftBelowSpectrum({ lower, diag, upper }: Balanced, sign: number): number {
  const coupling = (i: number): number => (i >= 0 && i < lower.length ? Math.sqrt(lower[i] * upper[i]) : 0);
  return (
    diag.reduce((least, entry, i) => Math.min(least, sign * entry - coupling(i - 1) - coupling(i)), 0) - 256 * EPSILON
  );
}

/**
 * All eigenvalues of a symmetrizable block, ascending, by dqds. Those of an indefinite block come from a shifted
 * matrix, so the small ones among them are only a start for refinement.
 */
export function startingValues(block: Balanced): Float64Array {
  if (block.diag.every((entry) => entry === 0)) return zeroDiagonalValues(block);
  const definite = definiteValues(block, block.diag[0] < 0 ? -1 : 1, 0);
  if (definite) return definite;
  // dqds is quickest where the smallest values belong to the first or last rows, as they leave by one end.
  const heightOfEnds = (sign: number): number =>
    Math.min(sign * block.diag[0], sign * block.diag[block.diag.length - 1]) - shiftBelowSpectrum(block, sign);
  const sign = heightOfEnds(-1) < heightOfEnds(1) / 2 ? -1 : 1;
  return definiteValues(block, sign, shiftBelowSpectrum(block, sign)) as Float64Array;
}
