import { Matrix } from "@hra/core";
import { EPSILON, normalize } from "@hra/core/internal";

/** An entry of a unit vector below this adds nothing to an inner product. */
const NEGLIGIBLE = 1e-20;

/** Orthonormal columns, gathered one at a time. */
export class Basis {
  readonly matrix: Matrix;
  /** For each column so far, the rows start ≤ i < end outside which it is negligible. */
  private readonly supports: { start: number; end: number }[] = [];

  constructor(nrows: number, ncols: number) {
    this.matrix = new Matrix(nrows, ncols);
  }

  /** The next column, zero until the caller fills it. */
  next(): Float64Array {
    return this.matrix.column(this.supports.length);
  }

  /**
   * Keeps the next column: takes out what it holds of the `neighbours` columns before it, to which it must be nearly
   * orthogonal already, and gives it length 1.
   */
  accept(neighbours: number): void {
    const column = this.next();
    const own = supportOf(column);
    for (let j = this.supports.length - neighbours; j < this.supports.length; j++) {
      const other = this.matrix.column(j);
      const { start, end } = this.supports[j];
      let overlap = 0;
      for (let i = Math.max(start, own.start), stop = Math.min(end, own.end); i < stop; i++) {
        overlap += other[i] * column[i];
      }
      if (Math.abs(overlap) > EPSILON) for (let i = start; i < end; i++) column[i] -= overlap * other[i];
    }
    this.supports.push(supportOf(normalize(column)));
  }
}

function supportOf(column: Float64Array): { start: number; end: number } {
  let start = 0;
  let end = column.length;
  while (start < end && Math.abs(column[start]) < NEGLIGIBLE) start++;
  while (start < end && Math.abs(column[end - 1]) < NEGLIGIBLE) end--;
  return { start, end };
}
