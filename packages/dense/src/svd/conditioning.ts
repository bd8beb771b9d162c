import type { Matrix } from "@hra/core";
import { gather, norm2, timesPowerOfTwo } from "@hra/core/internal";
import { reflectorKernels, type Workspace } from "@hra/kernels";
import { allocateBlock, type Block, normAt, placeOf } from "../blocks/block.ts";
import { estimateInverseNorm, estimateNorm } from "../factor/norm-estimates.ts";
import { factorQr, type PivotedQr } from "../factor/pivoted-qr.ts";

/**
 * How far an error that is small in each row, or in each column, can move the singular values of a tall matrix A,
 * each against itself. Such an error is a factor near the identity (Demmel and Veselić 1992, Theorem 2.14).
 */
export interface Conditioning {
  /** About κ₂(B), where B is A with its columns scaled to length 1. */
  readonly byColumns: number;
  /** The same for the n pivot rows of A, scaled to length 1. Infinity where it could not be much better. */
  readonly byRows: number;
  /** The Frobenius norm of the other rows, on the scale of the factored block. */
  readonly otherRows: number;
}

/** The rows are worth a second factorization only if they might lower the bound by this factor. */
const WORTHWHILE = 16;

/**
 * The conditioning of `matrix`, or of its transpose if it is wide, given the QR factorization of that over 2^exponent.
 * It borrows a square block, and room for its factorization.
 */
export function measureConditioning(
  workspace: Workspace,
  matrix: Matrix,
  qr: PivotedQr,
  exponent: number,
): Conditioning {
  const { nrows: m, ncols: n } = qr.vectors;
  const byColumns = workspace.scoped(() => {
    const B = unitColumns(workspace, qr.vectors);
    return coherence(workspace, B) * estimateInverseNorm(workspace, B);
  });
  const unknown = { byColumns, byRows: Infinity, otherRows: 0 };
  const pivotSizes = gather(qr.rowSizes, qr.rowOrder.subarray(0, n)).sort();
  const isGraded = pivotSizes[0] > 0 && pivotSizes[n - 1] >= WORTHWHILE * pivotSizes[0];
  if (!isGraded || byColumns < WORTHWHILE * Math.sqrt(n)) return unknown;

  const [down, across] = matrix.nrows < matrix.ncols ? [matrix.nrows, 1] : [1, matrix.nrows];
  const row = new Float64Array(n);
  const factors = [timesPowerOfTwo(1, -(exponent >> 1)), timesPowerOfTwo(1, (exponent >> 1) - exponent)];
  const readRow = (i: number): Float64Array => {
    for (let j = 0; j < n; j++) row[j] = matrix.data[i * down + j * across] * factors[0] * factors[1];
    return row;
  };
  const lengths = Float64Array.from(qr.rowOrder, (i) => norm2(readRow(i)));
  return workspace.scoped(() => {
    const Bt = allocateBlock(workspace, n, n);
    for (let k = 0; k < n; k++) {
      workspace.heap.set(readRow(qr.rowOrder[k]), placeOf(Bt, 0, k));
      workspace.load(reflectorKernels).divide(n, lengths[k], placeOf(Bt, 0, k));
    }
    const alike = coherence(workspace, Bt);
    factorQr(workspace, Bt, false);
    return { byColumns, byRows: alike * estimateInverseNorm(workspace, Bt), otherRows: norm2(lengths, n, m) };
  });
}

/**
 * How much larger an error is in the 2-norm than in each unit column of B. Independent errors hardly add up; but columns
 * that are alike, as in I + 11ᵀ, are rounded alike, and then their errors add up as the columns themselves do.
 */
function coherence(workspace: Workspace, B: Block): number {
  return Math.max(1, estimateNorm(workspace, B) / 2);
}

/** A copy of the upper triangle, with each column that is not 0 scaled to length 1. */
export function unitColumns(workspace: Workspace, R: Block): Block {
  const { divide } = workspace.load(reflectorKernels);
  const scaled = allocateBlock(workspace, R.ncols, R.ncols);
  for (let j = 0; j < R.ncols; j++) {
    const column = placeOf(scaled, 0, j);
    workspace.heap.copyWithin(column, placeOf(R, 0, j), placeOf(R, j + 1, j));
    divide(j + 1, normAt(workspace, j + 1, column) || 1, column);
  }
  return scaled;
}
