import { HraError, Matrix } from "@hra/core";
import { isNormal } from "@hra/core/internal";
import { WideArray } from "./array.ts";

/** A matrix of wide numbers, as a view with two strides: transposing, reversing and cutting it copy nothing. */
export class Grid {
  readonly entries: WideArray;
  readonly nrows: number;
  readonly ncols: number;
  /** How far apart in `entries` the neighbours in a column are. */
  readonly down: number;
  /** How far apart the neighbours in a row are. */
  readonly across: number;
  private readonly origin: number;

  private constructor(entries: WideArray, nrows: number, ncols: number, down: number, across: number, origin = 0) {
    this.entries = entries;
    this.nrows = nrows;
    this.ncols = ncols;
    this.down = down;
    this.across = across;
    this.origin = origin;
  }

  static zeros(nrows: number, ncols: number): Grid {
    return Grid.of(new Matrix(nrows, ncols));
  }

  /** How many entries {@link Grid.byDiagonals} needs. */
  static roomByDiagonals(nrows: number, ncols: number): number {
    return (nrows + ncols) * Math.min(nrows, ncols);
  }

  /** A view of `entries` in which each diagonal is contiguous. */
  static byDiagonals(entries: WideArray, nrows: number, ncols: number): Grid {
    if (nrows < ncols) return Grid.byDiagonals(entries, ncols, nrows).transposed();
    return new Grid(entries, nrows, ncols, ncols, 1 - ncols, ncols * ncols);
  }

  /** A view of the matrix's own data. */
  static of({ nrows, ncols, data }: Matrix): Grid {
    return new Grid(new WideArray(data), nrows, ncols, 1, nrows);
  }

  /** The place of entry (i, j) in `entries`. */
  at(i: number, j: number): number {
    return this.origin + i * this.down + j * this.across;
  }

  isZero(i: number, j: number): boolean {
    return this.entries.isZero(this.at(i, j));
  }

  transposed(): Grid {
    return new Grid(this.entries, this.ncols, this.nrows, this.across, this.down, this.origin);
  }

  /** The converse: rows and columns both in reverse order. */
  reversed(): Grid {
    const { entries, nrows, ncols, down, across } = this;
    return new Grid(entries, nrows, ncols, -down, -across, this.at(nrows - 1, ncols - 1));
  }

  /** The block of this shape that starts at entry (i, j). */
  block(nrows: number, ncols: number, i = 0, j = 0): Grid {
    return new Grid(this.entries, nrows, ncols, this.down, this.across, this.at(i, j));
  }

  /** A copy, cut or padded with zeros to the given shape. */
  clone(nrows: number = this.nrows, ncols: number = this.ncols): Grid {
    return Grid.zeros(nrows, ncols).assign(this);
  }

  /** Takes over the entries that `source` has too. */
  assign(source: Grid): this {
    const [nrows, ncols] = [Math.min(this.nrows, source.nrows), Math.min(this.ncols, source.ncols)];
    const [into, from] = [this.entries.doubles, source.entries.doubles];
    const [intoStep, fromStep] = [this.down, source.down];
    for (let j = 0; j < ncols; j++) {
      for (let i = 0, to = this.at(0, j), at = source.at(0, j); i < nrows; i++, to += intoStep, at += fromStep) {
        into[to] = from[at];
        if (Number.isNaN(from[at])) this.entries.copy(to, source.entries, at);
      }
    }
    return this;
  }

  /** The entries as doubles. Throws `NOT_APPLICABLE`, calling the matrix `name`, if that would cost one its digits. */
  toMatrix(name: string): Matrix {
    return Matrix.tabulate(this.nrows, this.ncols, (i, j) => {
      const value = this.entries.numberAt(this.at(i, j));
      if (isNormal(value) || this.entries.exponentAt(this.at(i, j)) === 0 || this.isZero(i, j)) return value;
      throw new HraError(
        "NOT_APPLICABLE",
        `entry (${i}, ${j}) of ${name} is beyond the double range; scale the matrix`,
      );
    });
  }
}
