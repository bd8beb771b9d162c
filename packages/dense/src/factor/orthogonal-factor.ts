import { Matrix } from "@hra/core";
import type { Workspace } from "@hra/kernels";
import { allocateBlock, blockRoom, columnOf, subBlock } from "../blocks/block.ts";
import { applyReflectors, type Reflectors, reflectorsRoom } from "./reflectors.ts";

/** An orthogonal matrix, kept as reflectors. */
export interface OrthogonalFactor extends Reflectors {
  /** Reflector k has its 1 in row k + offset; 0 by default. */
  readonly offset?: number;
  /** Row i of the product of the reflectors is row `rowOrder[i]` of the matrix. */
  readonly rowOrder?: Int32Array;
}

/** How many of n vectors are transformed together: enough for fast products, and well short of another copy. */
export function sliceWidth(n: number): number {
  return Math.min(n, Math.max(64, Math.min(256, 4 * Math.ceil(n / 16))));
}

/** Runs `work` on the slices of n vectors, and takes back what it reserves after each. */
export function forEachSlice(workspace: Workspace, n: number, work: (first: number, width: number) => void): void {
  const width = sliceWidth(n);
  for (let first = 0; first < n; first += width) workspace.scoped(() => work(first, Math.min(width, n - first)));
}

/** The doubles that {@link timesQ} and {@link timesColumns} borrow, for a product of this size. */
export function timesQRoom(nrows: number, ncols: number): number {
  return blockRoom(nrows, sliceWidth(ncols)) + reflectorsRoom(nrows, sliceWidth(ncols));
}

/** Fills `product` with Q·C, and returns it. `write` puts column k of C into a vector of zeros. */
export function timesColumns(
  workspace: Workspace,
  { vectors, tau, offset = 0, rowOrder }: OrthogonalFactor,
  product: Matrix,
  write: (column: Float64Array, k: number) => void,
): Matrix {
  const { nrows, ncols } = product;
  forEachSlice(workspace, ncols, (first, width) => {
    const slice = allocateBlock(workspace, nrows, width);
    for (let k = 0; k < width; k++) write(columnOf(workspace, slice, k), first + k);
    applyReflectors(workspace, { vectors: subBlock(vectors, offset, 0), tau }, subBlock(slice, offset, 0));
    for (let k = 0; k < width; k++) scatterColumn(columnOf(workspace, slice, k), product, first + k, rowOrder);
  });
  return product;
}

/** Q times `inner` padded with rows of zeros. It may overwrite `inner`. */
export function timesQ(workspace: Workspace, Q: OrthogonalFactor, inner: Matrix): Matrix {
  const { nrows } = Q.vectors;
  const product = inner.nrows === nrows ? inner : new Matrix(nrows, inner.ncols);
  return timesColumns(workspace, Q, product, (column, k) => column.set(inner.column(k)));
}

/** The columns start ≤ j < end of Q. */
export function columnsOfQ(workspace: Workspace, Q: OrthogonalFactor, start: number, end: number): Matrix {
  return timesColumns(workspace, Q, new Matrix(Q.vectors.nrows, end - start), (column, k) => {
    column[start + k] = 1;
  });
}

/** Makes x column k of a matrix, with entry i in row rowOrder[i]. */
export function scatterColumn(x: Float64Array, matrix: Matrix, k: number, rowOrder?: Int32Array): void {
  if (!rowOrder) matrix.data.set(x, k * matrix.nrows);
  else for (let i = 0; i < x.length; i++) matrix.set(rowOrder[i], k, x[i]);
}
