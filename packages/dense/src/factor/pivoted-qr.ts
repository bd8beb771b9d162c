import { descendingOrder, identityOrder, isNormal, reportProgress, swap, timesPowerOfTwo } from "@hra/core/internal";
import { reflectorKernels, vectorKernels, type Workspace } from "@hra/kernels";
import {
  addProduct,
  allocateBlock,
  type Block,
  blockRoom,
  indexOfLargest,
  normAt,
  placeOf,
  productRoom,
  subBlock,
  swapColumns,
  swapRows,
} from "../blocks/block.ts";
import { makeReflector, type Reflectors } from "./reflectors.ts";

/** A[rowOrder, columnOrder] = Q·R. R is the upper triangle of `vectors`, which is the block that held A. */
export interface PivotedQr extends Reflectors {
  readonly tau: Float64Array;
  readonly rowOrder: Int32Array;
  readonly columnOrder: Int32Array;
  /** The largest entry of each row of A, in size. */
  readonly rowSizes: Float64Array;
}

/** A factorization under way. */
interface Progress extends PivotedQr {
  /** The norms of what is left of the columns, downdated at each step. */
  readonly norms: Float64Array;
  /** The same, when each was last computed from the entries. */
  readonly freshNorms: Float64Array;
  readonly exponents: ArrayLike<number> | undefined;
}

const PANEL = 32;
/** With fewer columns left than this, deferring the updates gains nothing. */
const LEAST_BLOCKED = 64;
/** A downdated norm has lost half of its digits once it has shrunk to this share (Drmač and Bujanović 2008). */
const STALE = 1e-4;
/** A row gives way to one whose entry in the pivot column is this many times larger. */
const ROW_PREFERENCE = 4;

/** The doubles that {@link factorQr} borrows. */
export function qrRoom(nrows: number, ncols: number): number {
  if (Math.min(nrows, ncols) < LEAST_BLOCKED) return nrows;
  return nrows + blockRoom(ncols, PANEL + 1) + PANEL + productRoom(Math.max(nrows, ncols));
}

/**
 * Householder QR in place, with the rows sorted by their largest entries and the longest column as each pivot, so that
 * the backward error is small in every row and in every column (Cox and Higham 1998; Barlow 2002, §3). A sorted row
 * that has next to nothing in its pivot column is passed over (Powell and Reid 1969).
 *
 * A must be scaled as by `scaleBlock`, which also gives `isVast`. With `exponents`, the pivots are chosen as if column
 * j were 2^exponents[j] times longer; R is still that of the columns as they are stored.
 */
export function factorQr(workspace: Workspace, A: Block, isVast: boolean, exponents?: ArrayLike<number>): PivotedQr {
  const steps = Math.min(A.nrows, A.ncols);
  const rowSizes = largestInRows(workspace, A);
  const rowOrder = descendingOrder(rowSizes);
  permuteRows(workspace, A, rowOrder);
  const norms = new Float64Array(A.ncols);
  for (let j = 0; j < A.ncols; j++) norms[j] = normAt(workspace, A.nrows, placeOf(A, 0, j));
  const tau = new Float64Array(steps);
  const columnOrder = identityOrder(A.ncols);
  const qr = { vectors: A, tau, rowOrder, columnOrder, rowSizes, norms, freshNorms: norms.slice(), exponents };
  for (let k = 0; k < steps; ) {
    reportProgress("QR factorization", k / steps);
    const isBlocked = !isVast && steps - k >= LEAST_BLOCKED;
    k = workspace.scoped(() => (isBlocked ? factorPanel(workspace, qr, k) : factorColumn(workspace, qr, k, isVast)));
    refreshNorms(workspace, qr, k);
  }
  return qr;
}

function largestInRows({ heap }: Workspace, { at, nrows, ncols, stride }: Block): Float64Array {
  const sizes = new Float64Array(nrows);
  for (let j = 0; j < ncols; j++) {
    for (let i = 0; i < nrows; i++) {
      const size = Math.abs(heap[at + i + j * stride]);
      if (size > sizes[i]) sizes[i] = size;
    }
  }
  return sizes;
}

function permuteRows({ heap }: Workspace, { at, nrows, ncols, stride }: Block, order: Int32Array): void {
  const column = new Float64Array(nrows);
  for (let j = 0; j < ncols; j++) {
    for (let i = 0; i < nrows; i++) column[i] = heap[at + order[i] + j * stride];
    heap.set(column, at + j * stride);
  }
}

/** Brings the longest remaining column to place k, and returns where it was. */
function pivotColumn(workspace: Workspace, qr: Progress, k: number): number {
  const { norms, exponents, columnOrder } = qr;
  let longest = exponents ? k : indexOfLargest(norms, k, norms.length);
  for (let j = k + 1; exponents && j < norms.length; j++) {
    const gap = exponents[columnOrder[j]] - exponents[columnOrder[longest]];
    const isLonger =
      gap < 0 ? norms[j] > timesPowerOfTwo(norms[longest], -gap) : timesPowerOfTwo(norms[j], gap) > norms[longest];
    if (isLonger) longest = j;
  }
  swapColumns(workspace, qr.vectors, k, longest);
  swap(qr.columnOrder, k, longest);
  swap(qr.norms, k, longest);
  swap(qr.freshNorms, k, longest);
  return longest;
}

/** Whole rows are exchanged, earlier reflectors included, which is as if A had come in that order. */
function pivotRow(workspace: Workspace, { vectors: A, rowOrder }: Progress, k: number): void {
  const { heap } = workspace;
  const top = placeOf(A, 0, k);
  const largest = indexOfLargest(heap, top + k, top + A.nrows) - top;
  if (Math.abs(heap[top + largest]) / ROW_PREFERENCE <= Math.abs(heap[top + k])) return;
  swapRows(workspace, A, k, largest);
  swap(rowOrder, k, largest);
}

/** Takes row k out of the norms, and returns whether any of them has gone stale. */
function downdateNorms({ heap }: Workspace, { vectors: A, norms, freshNorms }: Progress, k: number): boolean {
  let isStale = false;
  for (let j = k + 1; j < A.ncols; j++) {
    if (norms[j] === 0) continue;
    const share = heap[placeOf(A, k, j)] / norms[j];
    norms[j] *= Math.sqrt(Math.max(0, (1 - share) * (1 + share)));
    isStale ||= norms[j] <= STALE * freshNorms[j];
  }
  return isStale;
}

function refreshNorms(workspace: Workspace, { vectors: A, norms, freshNorms }: Progress, k: number): void {
  for (let j = k; j < A.ncols; j++) {
    if (freshNorms[j] === 0 || norms[j] > STALE * freshNorms[j]) continue;
    norms[j] = normAt(workspace, A.nrows - k, placeOf(A, k, j));
    freshNorms[j] = norms[j];
  }
}

/** One step, applied at once. Returns the next step. */
function factorColumn(workspace: Workspace, qr: Progress, k: number, isVast: boolean): number {
  const { vectors: A, tau } = qr;
  const rest = subBlock(A, k, k);
  pivotColumn(workspace, qr, k);
  pivotRow(workspace, qr, k);
  if (isVast) {
    tau[k] = reflectVast(workspace, rest);
  } else {
    tau[k] = makeReflector(workspace, rest.nrows, rest.at);
    workspace.load(reflectorKernels).reflect(rest.nrows, rest.ncols - 1, tau[k], rest.at, rest.at + A.stride, A.stride);
  }
  downdateNorms(workspace, qr, k);
  return k + 1;
}

/**
 * Reflects a block by its first column x, where v = x / divisor may underflow in the small rows. Each update
 * weight·v is taken as (weight / divisor)·x instead, unless it is that quotient which underflows.
 */
function reflectVast(workspace: Workspace, { at, nrows, ncols, stride }: Block): number {
  const { heap } = workspace;
  const { dot, addMultiple } = workspace.load(vectorKernels);
  const x = workspace.store(workspace.view(at, nrows));
  const tau = makeReflector(workspace, nrows, at);
  const divisor = heap[x] - heap[at];
  for (let j = 1, column = at + stride; j < ncols; j++, column += stride) {
    const weight = tau * (heap[column] + dot(nrows - 1, at + 1, column + 1));
    heap[column] -= weight;
    if (isNormal(weight / divisor)) addMultiple(nrows - 1, -weight / divisor, x + 1, column + 1);
    else addMultiple(nrows - 1, -weight, at + 1, column + 1);
  }
  return tau;
}

/**
 * Several steps that update only the pivot's column and row, and leave the rest to one product A − V·Fᵀ (Quintana-Ortí,
 * Sun and Bischof 1998). A stale norm ends the panel early. Returns the next step.
 */
function factorPanel(workspace: Workspace, qr: Progress, first: number): number {
  const { heap } = workspace;
  const { dotColumns, addColumns } = workspace.load(reflectorKernels);
  const { vectors: A, tau } = qr;
  const F = allocateBlock(workspace, A.ncols, PANEL);
  const overlaps = workspace.allocate(PANEL);
  const row = workspace.allocate(A.ncols);
  let k = first;
  for (let isStale = false; k < first + PANEL && !isStale; k++) {
    const [done, height, width] = [k - first, A.nrows - k, A.ncols - k - 1];
    const [v, V, weights] = [placeOf(A, k, k), placeOf(A, k, first), placeOf(F, k + 1, done)];
    swapRows(workspace, F, k, pivotColumn(workspace, qr, k));
    addColumns(height, done, -1, V, A.stride, F.at + k, F.stride, v);
    pivotRow(workspace, qr, k);
    tau[k] = makeReflector(workspace, height, v);
    const beta = heap[v];
    heap[v] = 1;

    dotColumns(height, width, v + A.stride, A.stride, v, weights);
    dotColumns(height, done, V, A.stride, v, overlaps);
    addColumns(width, done, -1, F.at + k + 1, F.stride, overlaps, 1, weights);
    for (let j = 0; j < width; j++) heap[weights + j] *= tau[k];

    heap.fill(0, row, row + width);
    addColumns(width, done + 1, 1, F.at + k + 1, F.stride, V, A.stride, row);
    for (let j = 0; j < width; j++) heap[v + (j + 1) * A.stride] -= heap[row + j];
    heap[v] = beta;
    isStale = downdateNorms(workspace, qr, k);
  }
  const V = subBlock(A, k, first, A.nrows - k, k - first);
  addProduct(workspace, subBlock(A, k, k), -1, V, subBlock(F, k, 0, A.ncols - k, k - first), "ABt");
  return k;
}
