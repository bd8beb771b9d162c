import { type Accuracy, Matrix, type MatrixLike, type Spectrum, toMatrix, type Wide, wide } from "@hra/core";
import { checkFlag, checkOptions, toSpectrum } from "@hra/core/internal";
import { type Workspace, withWorkspace } from "@hra/kernels";
import { allocateBlock, type Block, blockRoom, placeOf, storeBlock } from "../blocks/block.ts";
import { scaleBlock } from "../blocks/scaling.ts";
import { factorQr, type PivotedQr, qrRoom } from "../factor/pivoted-qr.ts";
import { applyReflectors, reflectorsRoom } from "../factor/reflectors.ts";
import { type EntryError, EXACT, spectrumAccuracy } from "./accuracy.ts";
import { type Conditioning, measureConditioning } from "./conditioning.ts";

/** The options of a dense SVD. */
export interface DenseSvdOptions {
  /** Also compute U and V. */
  readonly vectors?: boolean;
}

/** The thin singular value decomposition A = U·diag(values)·Vᵀ, with min(m, n) values, descending. */
export interface DenseSvd extends Spectrum {
  /** With `vectors`: the left singular vectors, one a column. */
  readonly U?: Matrix;
  /** With `vectors`: the right singular vectors, one a column. */
  readonly V?: Matrix;
  /** How far to trust the values. */
  readonly accuracy: Accuracy;
}

/** The SVD of the block that a method was given. */
export interface BlockSvd {
  /** The n values, none negative, in any order. */
  readonly values: readonly Wide[];
  /** With `vectors`: orthonormal columns in the order of the values, in the workspace or outside it. */
  readonly U?: Block | Matrix;
  readonly V?: Block | Matrix;
  /** Any error beyond that of one stable reduction, relative to each value. Infinity leaves the normwise bound. */
  readonly extraError?: number;
}

/** The part of a dense SVD in which the methods differ. */
export interface SvdCore {
  /**
   * If set, the method gets the n×n lower triangle Rᵀ of the pivoted QR factorization, scaled by `scaleBlock` with
   * `keepSmall`, and must keep its backward error small in each column. Otherwise it gets the m×n matrix itself,
   * m ≥ n ≥ 1, with its largest entry in [1, 2) or all 0, and is taken to be normwise stable.
   */
  readonly preconditioned: boolean;
  /** The doubles that `decompose` reserves for an m×n block. */
  room(m: number, n: number, vectors: boolean): number;
  /** It may overwrite A, which is `prepared.block`. */
  decompose(workspace: Workspace, A: Block, vectors: boolean, prepared?: Prepared): BlockSvd;
}

/** A tall matrix over 2^exponent, made ready for a method. */
export interface Prepared {
  /** What the method decomposes. */
  readonly block: Block;
  readonly exponent: number;
  readonly qr?: PivotedQr;
  readonly conditioning?: Conditioning;
}

/** The columns of U that pass through the reflectors together. */
function sliceWidth(n: number): number {
  return n <= 64 ? n : Math.min(256, 4 * Math.ceil(n / 8));
}

/** A checked copy of the matrix of a public SVD function, and whether it is asked for vectors. */
export function checkSvdArguments(A: MatrixLike, options: DenseSvdOptions): [matrix: Matrix, vectors: boolean] {
  checkOptions(options, ["vectors"]);
  return [toMatrix(A, "A"), checkFlag("vectors", options.vectors)];
}

/** Checks the arguments of a public SVD function, and runs a method on them. */
export function checkedSvd(core: SvdCore, A: MatrixLike, options: DenseSvdOptions): DenseSvd {
  return runSvd(core, ...checkSvdArguments(A, options));
}

/** Runs a method on a checked matrix of any shape. A preconditioned one builds U or V in the memory of `matrix`. */
export function runSvd(core: SvdCore, matrix: Matrix, vectors: boolean, entryError: EntryError = EXACT): DenseSvd {
  if (matrix.data.length === 0) {
    const factors = vectors ? { U: new Matrix(matrix.nrows, 0), V: new Matrix(matrix.ncols, 0) } : {};
    return { values: new Float64Array(0), ...factors, accuracy: { measure: "relative", estimate: 0 } };
  }
  return withWorkspace(svdRoom(core, matrix.nrows, matrix.ncols, vectors), (workspace) => {
    const prepared = prepareSvd(workspace, matrix, core.preconditioned);
    const found = core.decompose(workspace, prepared.block, vectors, prepared);
    return finishSvd(workspace, matrix, prepared, found, entryError);
  });
}

/** The doubles that a whole SVD needs. */
export function svdRoom(core: Omit<SvdCore, "decompose">, nrows: number, ncols: number, vectors: boolean): number {
  const [m, n] = [Math.max(nrows, ncols), Math.min(nrows, ncols)];
  if (!core.preconditioned) return blockRoom(m, n) + core.room(m, n, vectors);
  const assembly = vectors ? blockRoom(m, sliceWidth(n)) + reflectorsRoom(m, sliceWidth(n)) : 0;
  return blockRoom(m, n) + blockRoom(n, n) + Math.max(qrRoom(m, n), core.room(n, n, vectors) + assembly);
}

/** Stores a matrix that is not empty, transposed if it is wide; scales it; and preconditions it (Barlow 2002, §3). */
export function prepareSvd(workspace: Workspace, matrix: Matrix, preconditioned: boolean): Prepared {
  const { heap } = workspace;
  const A = storeBlock(workspace, matrix, matrix.nrows < matrix.ncols);
  const { exponent, isVast } = scaleBlock(workspace, A, preconditioned);
  if (!preconditioned) return { block: A, exponent };

  const qr = factorQr(workspace, A, isVast);
  const conditioning = measureConditioning(workspace, matrix, qr, exponent);
  const block = allocateBlock(workspace, A.ncols, A.ncols);
  for (let j = 0; j < A.ncols; j++) {
    for (let i = j; i < A.ncols; i++) heap[placeOf(block, i, j)] = heap[placeOf(A, j, i)];
  }
  return { block, exponent, qr, conditioning };
}

/** Sorts the values, undoes {@link prepareSvd}, and estimates the error. It may overwrite `matrix`, as {@link runSvd} says. */
export function finishSvd(
  workspace: Workspace,
  matrix: Matrix,
  { exponent, qr, conditioning }: Prepared,
  found: BlockSvd,
  entryError: EntryError = EXACT,
): DenseSvd {
  const order = found.values.map((_, j) => j).sort((i, j) => compareSizes(found.values[j], found.values[i]));
  const values = order.map((j) => wide(found.values[j].mantissa, found.values[j].exponent + exponent));
  const nrows = Math.max(matrix.nrows, matrix.ncols);
  const accuracy = spectrumAccuracy({
    nrows,
    values,
    exponent,
    entryError,
    conditioning,
    extraError: found.extraError,
  });
  if (!found.U || !found.V) return { ...toSpectrum(values), accuracy };

  // R = V·Σ·Uᵀ where Rᵀ = U·Σ·Vᵀ, so preconditioning exchanges the two sides, as transposing does.
  const long = qr ? timesQ(workspace, qr, found.V, order, matrix.data) : arranged(workspace, found.U, order);
  const short = qr ? arranged(workspace, found.U, order, qr.columnOrder) : arranged(workspace, found.V, order);
  const [U, V] = matrix.nrows < matrix.ncols ? [short, long] : [long, short];
  return { ...toSpectrum(values), U, V, accuracy };
}

function compareSizes(a: Wide, b: Wide): number {
  return (a.mantissa !== 0 && b.mantissa !== 0 && a.exponent - b.exponent) || a.mantissa - b.mantissa;
}

/** The array that holds the entries, the index of the first, and the distance between columns. */
function layoutOf({ heap }: Workspace, source: Block | Matrix): [data: Float64Array, at: number, stride: number] {
  return "data" in source ? [source.data, 0, source.nrows] : [heap, source.at, source.stride];
}

/** The columns of `source` in the given order, with row i moved to row rowOrder[i]. */
function arranged(workspace: Workspace, source: Block | Matrix, order: number[], rowOrder?: Int32Array): Matrix {
  if ("data" in source && !rowOrder && order.every((j, k) => j === k)) return source;
  const [data, at, stride] = layoutOf(workspace, source);
  const result = new Matrix(source.nrows, order.length);
  order.forEach((j, k) => {
    for (let i = 0; i < source.nrows; i++) result.set(rowOrder ? rowOrder[i] : i, k, data[at + i + j * stride]);
  });
  return result;
}

/** Q times the columns of `source` in the given order, with the sorting of the rows undone. It fills `into`. */
function timesQ(
  workspace: Workspace,
  qr: PivotedQr,
  source: Block | Matrix,
  order: number[],
  into: Float64Array,
): Matrix {
  const { heap } = workspace;
  const { nrows: m, ncols: n } = qr.vectors;
  const [data, at, stride] = layoutOf(workspace, source);
  const result = new Matrix(m, n, into);
  for (let first = 0; first < n; first += sliceWidth(n)) {
    workspace.scoped(() => {
      const slice = allocateBlock(workspace, m, Math.min(sliceWidth(n), n - first));
      for (let k = 0; k < slice.ncols; k++) {
        for (let i = 0; i < n; i++) heap[placeOf(slice, i, k)] = data[at + i + order[first + k] * stride];
      }
      applyReflectors(workspace, qr, slice);
      for (let k = 0; k < slice.ncols; k++) {
        for (let i = 0; i < m; i++) result.set(qr.rowOrder[i], first + k, heap[placeOf(slice, i, k)]);
      }
    });
  }
  return result;
}
