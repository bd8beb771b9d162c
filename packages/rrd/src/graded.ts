// Matrices whose columns carry exponents, so that no grading can overflow or underflow, and their QR factorization.
import { Matrix, type Wide, wide, wideMultiply } from "@hra/core";
import { exponentOf, maxAbs, norm2, powerOfTwo, scaleByPowerOfTwo, timesPowerOfTwo } from "@hra/core/internal";
import {
  addProduct,
  allocateBlock,
  applyReflectors,
  type Block,
  blockRoom,
  estimateInverseNorm,
  factorQr,
  identityBlock,
  jacobiRoom,
  type PivotedQr,
  placeOf,
  productRoom,
  qrRoom,
  readBlock,
  reflectorsRoom,
  storeBlock,
  subBlock,
  unitColumns,
} from "@hra/dense/internal";
import { type Workspace, withWorkspace } from "@hra/kernels";

/** Column j stands for column j of the block times 2^exponents[j]. */
export interface Graded {
  readonly block: Block;
  readonly exponents: Float64Array;
}

/** The QR factorization of a graded matrix. R is that of the block, and its columns keep their exponents. */
export interface GradedQr extends PivotedQr {
  readonly exponents: Float64Array;
  /** An estimate of ‖B⁺‖₂, where B is the matrix with its columns scaled to length 1. Infinity if they are dependent. */
  readonly inverseNorm: number;
}

/** A column 2^this times shorter than another cannot move it. */
export const MAX_GAP = 400;
/** 2^−gap, for each gap between exponents up to that. Hot loops look it up. */
export const RATIOS = /* @__PURE__ */ Float64Array.from({ length: MAX_GAP + 1 }, (_, gap) => powerOfTwo(-gap));
/** The reflectors that are applied together. */
const PANEL = 32;

/** Room for `blocks` matrices of this size, and for what factoring, rotating and multiplying them borrows. */
export function roomFor(blocks: number, nrows: number, ncols: number): number {
  const longer = Math.max(nrows, ncols);
  const borrowed = qrRoom(nrows, ncols) + reflectorsRoom(nrows, ncols) + productRoom(longer) + jacobiRoom(ncols);
  return blocks * blockRoom(nrows + 1, ncols + 1) + borrowed + 4 * longer;
}

/** Stores X·diag(weights), with the largest entry of each column near 1. With `order`, column j is X's order[j]. */
export function storeGraded(
  workspace: Workspace,
  X: Matrix,
  weights?: readonly Wide[],
  order?: readonly number[],
): Graded {
  const block = allocateBlock(workspace, X.nrows, X.ncols);
  const exponents = new Float64Array(X.ncols).map((_, j) => {
    const { mantissa, exponent } = weights?.[j] ?? wide(1);
    const column = workspace.view(placeOf(block, 0, j), X.nrows);
    column.set(X.column(order?.[j] ?? j));
    const own = exponentOf(maxAbs(column));
    scaleByPowerOfTwo(column, -own);
    for (let i = 0; i < column.length; i++) column[i] *= mantissa;
    return own + exponent;
  });
  return { block, exponents };
}

/** The length of each column of X. */
function columnLengths(X: Matrix): Wide[] {
  return Array.from({ length: X.ncols }, (_, j) => {
    const exponent = exponentOf(maxAbs(X.column(j)));
    return wide(norm2(scaleByPowerOfTwo(X.column(j).slice(), -exponent)), exponent);
  });
}

/** The size |d[k]|·‖x_k‖·‖y_k‖, with the sign of d[k], of each term of X·diag(d)·Yᵀ. */
export function termSizes(X: Matrix, d: readonly Wide[], Y: Matrix): Wide[] {
  const [left, right] = [columnLengths(X), columnLengths(Y)];
  return d.map((pivot, k) => wideMultiply(pivot, wideMultiply(left[k], right[k])));
}

/** Factors in place, with the longest column, exponent included, as each pivot. */
export function factorGraded(workspace: Workspace, { block, exponents }: Graded): GradedQr {
  const qr = factorQr(workspace, block, false, exponents);
  const inverseNorm =
    block.ncols > block.nrows
      ? Infinity
      : workspace.scoped(() => estimateInverseNorm(workspace, unitColumns(workspace, block)));
  return { ...qr, exponents, inverseNorm };
}

/** (R·Πᵀ)ᵀ, graded anew: pivoting has left each row of R about as large as its diagonal entry. */
export function rowsOfR(workspace: Workspace, { vectors: R, tau, columnOrder, exponents }: GradedQr): Graded {
  const { heap } = workspace;
  const block = allocateBlock(workspace, R.ncols, tau.length);
  const rowExponents = tau.map((_, i) => exponents[columnOrder[i]] + exponentOf(heap[placeOf(R, i, i)]));
  for (let j = 0; j < R.ncols; j++) {
    const column = columnOrder[j];
    for (let i = Math.min(j, tau.length - 1); i >= 0; i--) {
      const gap = rowExponents[i] - exponents[column];
      const entry = heap[placeOf(R, i, j)];
      heap[placeOf(block, column, i)] =
        gap >= 0 && gap <= MAX_GAP ? entry * RATIOS[gap | 0] : timesPowerOfTwo(entry, -gap);
    }
  }
  return { block, exponents: rowExponents };
}

/** A copy of a block, with row k moved to row order[k]. */
export function scatterRows({ heap }: Workspace, block: Block, order: Int32Array): Matrix {
  const result = new Matrix(block.nrows, block.ncols);
  for (let j = 0; j < block.ncols; j++) {
    const [column, top] = [result.column(j), placeOf(block, 0, j)];
    for (let i = 0; i < column.length; i++) column[order[i]] = heap[top + i];
  }
  return result;
}

/** The whole of Q. Applied from the last, each panel of reflectors leaves the columns before it alone. */
export function formQ(workspace: Workspace, { vectors, tau }: PivotedQr): Block {
  const Q = identityBlock(workspace, vectors.nrows);
  for (let k = PANEL * Math.floor(tau.length / PANEL); k >= 0; k -= PANEL) {
    const panel = { vectors: subBlock(vectors, k, k), tau: tau.subarray(k, k + PANEL) };
    applyReflectors(workspace, panel, subBlock(Q, k, k));
  }
  return Q;
}

/** The first `ncols` columns of Q·diag(C, I), for a square C, with the rows in their first order. */
export function timesQ(workspace: Workspace, qr: PivotedQr, C: Block, ncols: number): Matrix {
  return workspace.scoped(() => {
    const product = identityBlock(workspace, qr.vectors.nrows, ncols);
    for (let j = 0; j < C.ncols; j++) {
      workspace.heap.copyWithin(placeOf(product, 0, j), placeOf(C, 0, j), placeOf(C, C.nrows, j));
    }
    applyReflectors(workspace, qr, product);
    return scatterRows(workspace, product, qr.rowOrder);
  });
}

/** A·B, or Aᵀ·B. */
export function multiply(A: Matrix, B: Matrix, form: "AB" | "AtB" = "AB"): Matrix {
  const nrows = form === "AB" ? A.nrows : A.ncols;
  if (A.data.length === 0 || B.data.length === 0) return new Matrix(nrows, B.ncols);
  const room = blockRoom(A.nrows, A.ncols) + blockRoom(B.nrows, B.ncols) + blockRoom(nrows, B.ncols);
  return withWorkspace(room + productRoom(Math.max(A.nrows, A.ncols, B.ncols)), (workspace) => {
    const product = allocateBlock(workspace, nrows, B.ncols);
    addProduct(workspace, product, 1, storeBlock(workspace, A), storeBlock(workspace, B), form);
    return readBlock(workspace, product);
  });
}
