import { Matrix, type MatrixLike, type Svd, toMatrix, type Wide, wide, wideCompare } from "@hra/core";
import { toSpectrum } from "@hra/core/internal";
import { type Workspace, withWorkspace } from "@hra/kernels";
import { allocateBlock, type Block, blockRoom, columnOf, placeOf, storeBlock } from "../blocks/block.ts";
import { scaleBlock } from "../blocks/scaling.ts";
import { checkOrder, checkVectorOptions, type VectorOptions } from "../checks.ts";
import { scatterColumn, timesColumns, timesQRoom } from "../factor/orthogonal-factor.ts";
import { factorQr, type PivotedQr, qrRoom } from "../factor/pivoted-qr.ts";
import { type EntryError, EXACT, spectrumAccuracy } from "./accuracy.ts";
import { type Conditioning, measureConditioning } from "./conditioning.ts";

/** The SVD of the block that a method was given. */
export interface BlockSvd {
  /** The n values, none negative, in any order. */
  readonly values: readonly Wide[];
  /** With `vectors`: orthonormal columns in the order of the values, in the workspace or outside it. */
  readonly U?: Block | Matrix;
  readonly V?: Block | Matrix;
  /** Any error beyond that of one stable reduction, relative to each value. Infinity leaves the normwise bound. */
  readonly extraError?: number;
  /** As in `backwardError`. */
  readonly drift?: number;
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
  decompose(workspace: Workspace, A: Block, vectors: boolean, prepared: Prepared): BlockSvd;
}

/** A tall matrix over 2^exponent, made ready for a method. */
export interface Prepared {
  /** What the method decomposes. */
  readonly block: Block;
  readonly exponent: number;
  readonly qr?: PivotedQr;
  readonly conditioning?: Conditioning;
}

/** Checks the arguments of a public SVD function, and runs a method on them. */
export function checkedSvd(core: SvdCore, A: MatrixLike, options: VectorOptions): Svd {
  const vectors = checkVectorOptions(options);
  return runSvd(core, toMatrix(A, "A"), vectors);
}

/** The factors of a matrix without rows or without columns, if they are asked for. */
export function emptyFactors({ nrows, ncols }: Matrix, vectors = false): Pick<Svd, "U" | "V"> {
  return vectors ? { U: new Matrix(nrows, 0), V: new Matrix(ncols, 0) } : {};
}

/** The SVD of such a matrix. */
export function emptySvd(matrix: Matrix, vectors?: boolean): Svd {
  return {
    values: new Float64Array(0),
    ...emptyFactors(matrix, vectors),
    accuracy: { measure: "relative", estimate: 0 },
  };
}

/** Runs a method on a checked matrix of any shape. A preconditioned one builds U or V in the memory of `matrix`. */
export function runSvd(core: SvdCore, matrix: Matrix, vectors: boolean, entryError: EntryError = EXACT): Svd {
  if (matrix.data.length === 0) return emptySvd(matrix, vectors);
  return withWorkspace(svdRoom(core, matrix.nrows, matrix.ncols, vectors), (workspace) => {
    const prepared = prepareSvd(workspace, matrix, core.preconditioned);
    const found = core.decompose(workspace, prepared.block, vectors, prepared);
    return finishSvd(workspace, matrix, prepared, found, entryError);
  });
}

/** The doubles that a whole SVD needs. Throws `TOO_LARGE` past the largest order. */
export function svdRoom(core: Omit<SvdCore, "decompose">, nrows: number, ncols: number, vectors: boolean): number {
  checkOrder(nrows, ncols);
  const [m, n] = [Math.max(nrows, ncols), Math.min(nrows, ncols)];
  if (!core.preconditioned) return blockRoom(m, n) + core.room(m, n, vectors);
  const assembly = vectors ? timesQRoom(m, n) : 0;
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

/** Sorts the values, undoes {@link prepareSvd}, and estimates the error. */
function finishSvd(
  workspace: Workspace,
  matrix: Matrix,
  { exponent, qr, conditioning }: Prepared,
  { values: found, U, V, ...errors }: BlockSvd,
  entryError: EntryError,
): Svd {
  const order = found.map((_, j) => j).sort((i, j) => wideCompare(found[j], found[i]));
  const values = order.map((j) => wide(found[j].mantissa, found[j].exponent + exponent));
  const nrows = Math.max(matrix.nrows, matrix.ncols);
  const accuracy = spectrumAccuracy({ nrows, values, exponent, entryError, conditioning, ...errors });
  if (!U || !V) return { ...toSpectrum(values), accuracy };

  // R = V·Σ·Uᵀ where Rᵀ = U·Σ·Vᵀ, so preconditioning exchanges the two sides, as transposing does.
  const long = qr
    ? timesColumns(workspace, qr, new Matrix(nrows, order.length, matrix.data), (column, k) =>
        column.set(columnOf(workspace, V, order[k])),
      )
    : arranged(workspace, U, order);
  const short = arranged(workspace, qr ? U : V, order, qr?.columnOrder);
  const isWide = matrix.nrows < matrix.ncols;
  return { ...toSpectrum(values), U: isWide ? short : long, V: isWide ? long : short, accuracy };
}

/** The columns of `source` in the given order, with row i moved to row rowOrder[i]. It may overwrite `source`. */
function arranged(workspace: Workspace, source: Block | Matrix, order: number[], rowOrder?: Int32Array): Matrix {
  const isInPlace = "data" in source && order.every((j, k) => j === k);
  if (isInPlace && !rowOrder) return source;
  const result = isInPlace ? source : new Matrix(source.nrows, order.length);
  const column = new Float64Array(source.nrows);
  order.forEach((j, k) => {
    column.set(columnOf(workspace, source, j));
    scatterColumn(column, result, k, rowOrder);
  });
  return result;
}
