import { Matrix, type Wide, wide, wideMultiply } from "@hra/core";
import { gatherColumns, maxAbs, norm2, timesPowerOfTwo, UNIT_ROUNDOFF } from "@hra/core/internal";
import { withWorkspace } from "@hra/kernels";
import type { Expansion } from "@hra/structured/internal";
import { factorGraded, roomFor, storeGraded } from "../graded.ts";
import type { SymmetricRrd } from "../rrd.ts";

/** How far the matrix that a decomposition G·J·Gᵀ stands for is from the true one. */
export interface BackwardError {
  /** As an error in J. */
  readonly inSignature: number;
  /** As an error in each term, against its size. */
  readonly inTerms: number;
  /** In the 2-norm, where no value that should be 0 is at stake. */
  readonly norm?: Wide;
}

/** ‖B⁻¹‖, where B is a square matrix with its columns scaled to length 1. */
function scaledInverseNorm(A: Matrix): number {
  const room = roomFor(2, A.nrows, A.ncols);
  return withWorkspace(room, (workspace) => factorGraded(workspace, storeGraded(workspace, A)).inverseNorm);
}

/**
 * The distance of what `factorSymmetric` made of the symmetric part of some entries from the matrix behind them.
 *
 * With s the lengths of the rows of G, the factorization moves entry (i, j) by a few roundings of s[i]·s[j]. As an
 * error in J that is magnified by ‖B⁻¹‖², where B is G with rows of length 1 (Slapničar 1992).
 */
export function backwardError(expansion: Expansion, { X, d, rank }: SymmetricRrd): BackwardError {
  const { entries, relativeError, absoluteError } = expansion;
  const n = X.nrows;
  // Everything is on the scale of X·J·Xᵀ.
  const shift = rank === 0 ? 0 : -d[0].exponent;
  const rows = X.transpose();
  const s = new Float64Array(n).map((_, i) => norm2(rows.column(i)));
  const skew = Matrix.tabulate(n, n, (i, j) => timesPowerOfTwo(entries.get(i, j) - entries.get(j, i), shift));
  const absolute = n * (timesPowerOfTwo(absoluteError, shift) + n * Number.MIN_VALUE);
  const rounding = (2 + 2 * Math.sqrt(n)) * UNIT_ROUNDOFF;
  const inTerms = rounding + relativeError + (norm2(skew.data) + absolute) / norm2(s) / norm2(s);

  // Rows of zeros give eigenvalues that are exactly 0. Any other loss of rank may be the work of rounding.
  const isLive = (i: number): boolean => absoluteError + maxAbs(entries.column(i)) + maxAbs(skew.column(i)) > 0;
  const live = [...s.keys()].filter(isLive);
  if (live.length === 0) return { inSignature: 0, inTerms: 0 };
  if (live.length > rank) return { inSignature: Infinity, inTerms };
  const scaledSkew = Matrix.tabulate(rank, rank, (i, j) => skew.get(live[i], live[j]) / s[live[i]] / s[live[j]]);
  const shortest = Math.min(...live.map((i) => s[i]));
  const scaled = Math.sqrt(n) * rounding + n * relativeError + norm2(scaledSkew.data) + absolute / shortest / shortest;
  if (scaled >= 1) return { inSignature: Infinity, inTerms };
  const norm = wideMultiply(wide(scaled * maxAbs(s)), wide(maxAbs(s), -shift));
  return { inSignature: scaled * scaledInverseNorm(gatherColumns(rows, live)) ** 2, inTerms, norm };
}
