import { invalid, isAllFinite, isArrayLike } from "./checks.ts";
import { HraError } from "./errors.ts";
import { Matrix } from "./matrix.ts";

/**
 * A dense matrix as callers have it: an array of rows, a {@link Matrix} (or its structured clone), or an object of
 * ml-matrix, ndarray or mathjs.
 */
export type MatrixLike =
  | ArrayLike<ArrayLike<number>>
  | { readonly nrows: number; readonly ncols: number; readonly data: Float64Array }
  | { readonly rows: number; readonly columns: number; get(i: number, j: number): number }
  | { readonly shape: readonly number[]; get(i: number, j: number): number }
  | { toArray(): unknown };

/** Whatever an object may offer of the interfaces above. */
interface Unchecked {
  nrows?: number;
  ncols?: number;
  data?: unknown;
  rows?: unknown;
  columns?: unknown;
  shape?: unknown;
  get?(i: number, j: number): unknown;
  toArray?(): unknown;
}

type UncheckedRows = ArrayLike<ArrayLike<unknown>>;

/** Rows become columns tile by tile, so that the pages being written stay in the processor's reach. */
const TILE = 64;
const WHAT_IS_TAKEN = "an array of rows, a Matrix, or a matrix of ml-matrix, ndarray or mathjs";

/**
 * A fresh {@link Matrix} with the entries of `input`, in O(mn). Throws `INVALID_INPUT` for ragged rows or an entry that
 * is not a finite number; `name` is what the message calls the argument.
 */
export function toMatrix(input: MatrixLike, name = "matrix"): Matrix {
  if (typeof input !== "object" || input === null) throw invalid(name, input, WHAT_IS_TAKEN);
  const source = input as Unchecked;
  const { nrows, ncols, data, rows, columns, shape } = source;
  if (nrows !== undefined && ncols !== undefined && isArrayLike(data)) {
    if (data.length !== nrows * ncols) throw invalid(`${name}.data.length`, data.length, `${nrows}×${ncols}`);
    if (data instanceof Float64Array && isAllFinite(data)) return new Matrix(nrows, ncols, new Float64Array(data));
    return fromEntries(name, nrows, ncols, (i, j) => data[i + j * nrows]);
  }
  const size = isArrayLike(shape) ? shape : [rows, columns];
  if (size.length !== 2) throw invalid(`the number of dimensions of ${name}`, size.length, "2");
  if (typeof size[0] === "number" && typeof size[1] === "number" && source.get?.length !== 1 && source.get) {
    return fromEntries(name, size[0], size[1], source.get.bind(source));
  }
  return fromRows(name, typeof source.toArray === "function" ? source.toArray() : input);
}

function fromEntries(name: string, nrows: number, ncols: number, entryAt: (i: number, j: number) => unknown): Matrix {
  return Matrix.tabulate(nrows, ncols, (i, j) => {
    const entry = entryAt(i, j);
    if (!Number.isFinite(entry)) throw invalid(`${name}[${i}][${j}]`, entry, "a finite number");
    return entry as number;
  });
}

function fromRows(name: string, rows: unknown): Matrix {
  if (!isArrayLike(rows)) throw invalid(name, rows, WHAT_IS_TAKEN);
  const nrows = rows.length;
  const matrix = new Matrix(nrows, isArrayLike(rows[0]) ? rows[0].length : 0);
  for (let i = 0; i < nrows; i++) {
    const row = rows[i];
    if (!isArrayLike(row)) throw invalid(`${name}[${i}]`, row, "a row: an array of numbers");
    if (row.length !== matrix.ncols) {
      const message = `row ${i} of ${name} has length ${row.length}, but row 0 has length ${matrix.ncols}`;
      throw new HraError("INVALID_INPUT", `${message}; all rows must be equally long`);
    }
  }
  for (let top = 0; top < nrows; top += TILE) {
    for (let left = 0; left < matrix.ncols; left += TILE) copyTile(name, rows as UncheckedRows, matrix, top, left);
  }
  return matrix;
}

function copyTile(name: string, rows: UncheckedRows, { nrows, ncols, data }: Matrix, top: number, left: number): void {
  const [bottom, right] = [Math.min(nrows, top + TILE), Math.min(ncols, left + TILE)];
  for (let i = top; i < bottom; i++) {
    const row = rows[i];
    for (let j = left; j < right; j++) {
      const entry = row[j];
      if (!Number.isFinite(entry)) throw invalid(`${name}[${i}][${j}]`, entry, "a finite number");
      data[i + j * nrows] = entry as number;
    }
  }
}
