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
    // With an odd step along the diagonals, their entries do not compete for the same cache sets.
    const across = nrows + (nrows % 2);
    return new Grid(WideArray.filled(across * ncols, 0), nrows, ncols, 1, across);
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

  leading(nrows: number, ncols: number): Grid {
    return new Grid(this.entries, nrows, ncols, this.down, this.across, this.origin);
  }

  /** A copy, cut or padded with zeros to the given shape. */
  clone(nrows: number = this.nrows, ncols: number = this.ncols): Grid {
    const clone = Grid.zeros(nrows, ncols);
    for (let j = 0; j < Math.min(ncols, this.ncols); j++) {
      for (let i = 0; i < Math.min(nrows, this.nrows); i++) {
        clone.entries.copy(clone.at(i, j), this.entries, this.at(i, j));
      }
    }
    return clone;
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
