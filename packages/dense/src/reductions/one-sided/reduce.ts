import { Matrix } from "@hra/core";
import { norm2, reportProgress, timesPowerOfTwo } from "@hra/core/internal";
import { matrixVectorKernels, vectorKernels, type Workspace } from "@hra/kernels";
import {
  addProduct,
  allocateBlock,
  type Block,
  blockRoom,
  columnOf,
  placeOf,
  productRoom,
  subBlock,
} from "../../blocks/block.ts";
import { forEachSlice, sliceWidth, timesQ, timesQRoom } from "../../factor/orthogonal-factor.ts";
import { zeroBands } from "../reduction.ts";
import { eliminate, NEGLIGIBLE } from "../reflected.ts";
import { type Communicator, gatherFromAll } from "./communicator.ts";

/** The global sums for each column: 1 for Algorithm 2 of Campos et al. (2007), 2 for their Algorithm 1. */
export type SumsPerColumn = 1 | 2;

/** Rows whose products are added up before they join the total, which keeps the error of a long sum small. */
const CHUNK = 256;

/** The kernel takes rows four at a time. */
function paddedRows(nrows: number): number {
  return 4 * Math.ceil(nrows / 4);
}

/**
 * One rank's part in the reduction A·V = Q·B by reflectors from the right. Each row is stored in one piece, since a
 * whole step touches it on its own: it is reflected, and gives its terms to the next step's sums, in one visit.
 */
export class OneSidedReduction {
  /** B, the same on every rank. */
  readonly bands: Float64Array[];
  private readonly workspace: Workspace;
  private readonly communicator: Communicator;
  /** The transpose of this rank's rows, which become its rows of Q·diag(lengths). */
  private readonly rows: Block;
  private readonly lengths: Float64Array;
  private readonly reflectors: { vectors: Block; tau: Float64Array };
  /** The products of the current column with itself and with those after it. */
  private readonly x: number;
  private readonly partial: number;

  /** The doubles that it needs for m rows on this rank. */
  static room(m: number, n: number, vectors: boolean): number {
    const factors = blockRoom(m, sliceWidth(n)) + n + timesQRoom(n, n) + productRoom(Math.max(m, n));
    return blockRoom(n, paddedRows(m) + n + 3) + (vectors ? factors : 0);
  }

  /** Takes this rank's rows over 2^exponent, which brings the largest entry of the whole matrix to about 1. */
  constructor(workspace: Workspace, communicator: Communicator, { nrows, ncols, data }: Matrix, exponent: number) {
    const { heap } = workspace;
    this.workspace = workspace;
    this.communicator = communicator;
    this.bands = zeroBands(ncols, 1);
    this.lengths = new Float64Array(ncols).fill(1);
    this.reflectors = { vectors: allocateBlock(workspace, ncols, ncols), tau: new Float64Array(ncols - 1) };
    this.x = allocateBlock(workspace, ncols, 1).at;
    this.partial = allocateBlock(workspace, ncols, 1).at;
    // A spare row of zeros comes first, as the kernel reads the entry before the one that leads.
    this.rows = subBlock(allocateBlock(workspace, ncols, paddedRows(nrows) + 1), 0, 1, ncols, nrows);
    const { at, stride } = this.rows;
    const [high, low] = [timesPowerOfTwo(1, -(exponent >> 1)), timesPowerOfTwo(1, (exponent >> 1) - exponent)];
    for (let first = 0; first < nrows; first += CHUNK) {
      const end = Math.min(nrows, first + CHUNK);
      for (let j = 0; j < ncols; j++) {
        for (let i = first; i < end; i++) heap[at + j + i * stride] = data[i + j * nrows] * high * low;
      }
    }
  }

  /** Runs the reduction; every rank must call it. */
  run(sums: SumsPerColumn): void {
    const { workspace, x, lengths, reflectors } = this;
    const { heap } = workspace;
    const [diag, upper] = this.bands;
    const n = diag.length;
    this.sweep(0, 0, 0);
    for (let r = 0; r < n; r++) {
      reportProgress("bidiagonal reduction", 1 - (1 - r / n) ** 2);
      diag[r] = sums === 1 ? this.measureColumn(r) : this.normalizeColumn(r);
      if (r === n - 1) break;

      const v = placeOf(reflectors.vectors, 0, r);
      for (let j = r + 1; j < n; j++) heap[v + j] = heap[x + j] / lengths[r];
      const { tau, entry } = eliminate(workspace, n, v, r + 1);
      reflectors.tau[r] = tau;
      upper[r] = entry;
      this.sweep(r + 1, tau, entry / lengths[r]);
    }
  }

  /** This rank's rows of Q·inner; in `into`, if that is given. */
  timesQ(inner: Matrix, into?: Float64Array): Matrix {
    const { workspace, rows, lengths } = this;
    const product = new Matrix(rows.ncols, inner.ncols, into);
    forEachSlice(workspace, inner.ncols, (first, width) => {
      const weights = allocateBlock(workspace, inner.nrows, width);
      const slice = allocateBlock(workspace, rows.ncols, width);
      for (let k = 0; k < width; k++) {
        for (let i = 0; i < inner.nrows; i++)
          workspace.heap[placeOf(weights, i, k)] = inner.get(i, first + k) / lengths[i];
      }
      addProduct(workspace, slice, 1, rows, weights, "AtB");
      for (let k = 0; k < width; k++) product.column(first + k).set(columnOf(workspace, slice, k));
    });
    return product;
  }

  /** Gives up Q, and returns its memory with a copy of a matrix that is no larger. */
  discardFor({ nrows, ncols, data }: Matrix): Block {
    this.workspace.heap.set(data, this.rows.at);
    return { at: this.rows.at, nrows, ncols, stride: nrows };
  }

  /** V·inner; it may overwrite `inner`. */
  timesV(inner: Matrix): Matrix {
    return timesQ(this.workspace, { ...this.reflectors, offset: 1 }, inner);
  }

  /** The start of a step of Algorithm 2: one sum gives x and the square of the length of column r, left unscaled. */
  private measureColumn(r: number): number {
    const { workspace, rows, x } = this;
    const { heap } = workspace;
    this.communicator.sum(workspace.view(x + r, rows.nrows - r));
    const length = Math.sqrt(heap[x + r]);
    if (length > NEGLIGIBLE) {
      this.lengths[r] = length;
      return length;
    }
    // A square near underflow has too few digits to divide by: it would spoil the large singular values.
    heap.fill(0, x + r, x + rows.nrows);
    return 0;
  }

  /** The start of a step of Algorithm 1: one sum for the length of column r, and one for x once it has length 1. */
  private normalizeColumn(r: number): number {
    const { workspace, communicator, rows, x } = this;
    const { heap } = workspace;
    const column = new Float64Array(rows.ncols).map((_, i) => heap[placeOf(rows, r, i)]);
    const length = norm2(gatherFromAll(communicator, [norm2(column)]));
    for (let i = 0; i < rows.ncols; i++) heap[placeOf(rows, r, i)] = length > NEGLIGIBLE ? column[i] / length : 0;
    this.sweep(r, 0, 0);
    communicator.sum(workspace.view(x + r, rows.nrows - r));
    return length > NEGLIGIBLE ? length : 0;
  }

  /**
   * Reflects the columns from `lead` on, subtracts `gain` times the column before from column `lead`, and leaves this
   * rank's share of the products with that column in x.
   */
  private sweep(lead: number, tau: number, gain: number): void {
    const { workspace, rows, x, partial } = this;
    const { reflectRows } = workspace.load(matrixVectorKernels);
    const { addMultiple } = workspace.load(vectorKernels);
    const start = lead - (lead % 2);
    const length = rows.stride - start;
    const v = placeOf(this.reflectors.vectors, start, Math.max(0, lead - 1));
    const chunks = Math.ceil(rows.ncols / CHUNK);
    workspace.heap.fill(0, x, x + rows.stride);
    for (let k = 0; k < chunks; k++) {
      // Up and down in turn, so that a sweep starts with the rows that are still in the cache.
      const first = CHUNK * (lead % 2 === 0 ? k : chunks - 1 - k);
      const count = paddedRows(Math.min(CHUNK, rows.ncols - first));
      workspace.heap.fill(0, partial, partial + length);
      reflectRows(count, length, placeOf(rows, start, first), rows.stride, lead - start, tau, v, gain, partial);
      addMultiple(length, 1, partial, x + start);
    }
  }
}
