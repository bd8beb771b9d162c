import { type Matrix, type Svd, type Wide, wide, wideCompare, wideMultiply } from "@hra/core";
import { checkFlag, checkOptions, gatherColumns, norm2, toSpectrum } from "@hra/core/internal";
import {
  addProduct,
  allocateBlock,
  completeBasis,
  identityBlock,
  orthogonalizeColumns,
  readBlock,
} from "@hra/dense/internal";
import { type Workspace, withWorkspace } from "@hra/kernels";
import { spectrumAccuracy } from "./accuracy.ts";
import { factorGraded, roomFor, rowsOfR, storeGraded, timesQ } from "./graded.ts";
import { checkRrd, checkSize, type Rrd, type RrdLike } from "./rrd.ts";

/** The option of every function that computes a spectrum. */
export interface VectorsOption {
  /** Also compute the vectors. */
  readonly vectors?: boolean;
}

/** An SVD before it is rounded. An error of ε in the factors' columns moves each value by ε·`sensitivity` of itself. */
interface WideSvd {
  readonly values: Wide[];
  readonly U?: Matrix;
  readonly V?: Matrix;
  readonly sensitivity: number;
}

/** Whether the options ask for vectors; they may also set those named in `others`. */
export function wantsVectors(options: VectorsOption, others: readonly string[] = []): boolean {
  checkOptions(options, ["vectors", ...others]);
  return checkFlag("vectors", options.vectors);
}

function decompose(workspace: Workspace, { X, d, Y }: Rrd, vectors: boolean): WideSvd {
  const count = Math.min(X.nrows, Y.nrows);
  // The pivoting must see the whole size of each term, so Y hands its exponents to d.
  const right = storeGraded(workspace, Y);
  const weights = d.map((pivot, k) => wideMultiply(pivot, wide(1, right.exponents[k])));
  const first = factorGraded(workspace, storeGraded(workspace, X, weights));
  const rows = rowsOfR(workspace, first);
  const Wt = allocateBlock(workspace, Y.nrows, rows.block.ncols);
  addProduct(workspace, Wt, 1, right.block, rows.block);
  const cancellation = largestCancellation(readBlock(workspace, rows.block), readBlock(workspace, Wt));

  // A second factorization measures the conditioning of W, and leaves Jacobi a small, nearly orthogonal triangle.
  const second = factorGraded(workspace, { block: Wt, exponents: rows.exponents });
  const { block, exponents } = rowsOfR(workspace, second);
  const rotations = vectors ? identityBlock(workspace, block.ncols) : undefined;
  const found = orthogonalizeColumns(workspace, block, rotations, exponents);
  const values = Array.from({ length: count }, (_, k) => found[k] ?? wide(0));
  const sensitivity = first.inverseNorm + second.inverseNorm * cancellation;
  if (!rotations) return { values, sensitivity };
  completeBasis(workspace, block);
  return {
    values,
    sensitivity,
    U: timesQ(workspace, first, block, count),
    V: timesQ(workspace, second, rotations, count),
  };
}

/** The most by which a row of R, whose errors a row of W = R·Πᵀ·Yᵀ inherits, is longer than that row. */
function largestCancellation(Rt: Matrix, Wt: Matrix): number {
  let largest = 1;
  for (let k = 0; k < Rt.ncols; k++) largest = Math.max(largest, norm2(Rt.column(k)) / norm2(Wt.column(k)) || Infinity);
  return largest;
}

/** The SVD of a checked decomposition, descending. */
export function wideSvd(rrd: Rrd, vectors: boolean): WideSvd {
  const { X, Y, rank } = rrd;
  const widest = Math.max(rank, vectors ? Math.min(X.nrows, Y.nrows) : 0);
  const room = roomFor(8, Math.max(X.nrows, Y.nrows, rank), widest);
  const { values, sensitivity, U, V } = withWorkspace(room, (workspace) => decompose(workspace, rrd, vectors));
  const order = [...values.keys()].sort((i, j) => wideCompare(values[j], values[i]));
  const sorted = { values: order.map((k) => values[k]), sensitivity };
  return U && V ? { ...sorted, U: gatherColumns(U, order), V: gatherColumns(V, order) } : sorted;
}

/**
 * The singular values of X·diag(d)·Yᵀ, descending; with `vectors`, the thin factors U and V too.
 *
 * Each value has relative error of a few ε times the condition numbers of X and Y with their columns scaled, whatever
 * d is; where those are too large, `accuracy` is normwise. O(mr²) for rank r up to 3000. Demmel, Gu, Eisenstat,
 * Slapničar, Veselić and Drmač (1999), Algorithm 3.1, as cited by Dopico, Koev and Molera (2009).
 */
export function rrdSvd(rrd: RrdLike, options: VectorsOption = {}): Svd {
  const vectors = wantsVectors(options);
  const checked = checkRrd(rrd);
  if (vectors) checkSize(checked.X.nrows, checked.Y.nrows);
  const { values, sensitivity, ...factors } = wideSvd(checked, vectors);
  return { ...toSpectrum(values), ...factors, accuracy: spectrumAccuracy(values, checked, sensitivity) };
}
