// Elimination on a matrix with entries g[i]·b[j] / (x[i] + y[j]). Each Schur complement has that form too, so only g
// and b change, and only by products of the nodes' differences and sums: nothing computed ever cancels (Demmel 1999).
import { Matrix, type Wide, wideDivide, wideLog, wideMultiply, wideToNumber } from "@hra/core";
import { reportProgress, UNIT_ROUNDOFF } from "@hra/core/internal";
import type { Rrd } from "../rrd.ts";

/** A Cauchy matrix, by what elimination needs of it. Each number is right to a few roundings. */
export interface CauchyTerms {
  readonly rowScale: readonly Wide[];
  readonly colScale: readonly Wide[];
  /** x[i] + y[j]. */
  sum(i: number, j: number): Wide;
  /** x[i] − x[k]. */
  rowGap(i: number, k: number): Wide;
  /** y[j] − y[k]. */
  columnGap(j: number, k: number): Wide;
}

/** The place of an entry. */
export type Place = readonly [row: number, column: number];

/** What is left of a Cauchy matrix. Rows and columns keep their places, and turn to 0 as they are eliminated. */
export class SchurComplement {
  private readonly terms: CauchyTerms;
  private g: readonly Wide[];
  private b: readonly Wide[];
  /** log |x[i] + y[j]|. Pivots are compared by their logarithms, which have no range to leave. */
  private readonly logSums: Matrix;

  constructor(terms: CauchyTerms) {
    this.terms = terms;
    this.g = terms.rowScale;
    this.b = terms.colScale;
    this.logSums = Matrix.tabulate(this.g.length, this.b.length, (i, j) => wideLog(terms.sum(i, j)));
  }

  entry(i: number, j: number): Wide {
    return wideDivide(wideMultiply(this.g[i], this.b[j]), this.terms.sum(i, j));
  }

  /** The place of the largest entry; nothing if all are 0. */
  largest(): Place | undefined {
    const { data, nrows } = this.logSums;
    const logs = Float64Array.from(this.g, wideLog);
    const rows = Int32Array.from(logs.keys()).filter((i) => logs[i] > -Infinity);
    let best = -Infinity;
    let place: Place | undefined;
    for (const [j, generator] of this.b.entries()) {
      if (generator.mantissa === 0) continue;
      const own = wideLog(generator);
      for (let k = 0; k < rows.length; k++) {
        const size = own + logs[rows[k]] - data[rows[k] + j * nrows];
        if (size <= best) continue;
        best = size;
        place = [rows[k], j];
      }
    }
    return place;
  }

  /** Column j over a divisor that none of its entries is far above. */
  column(j: number, divisor: Wide): Float64Array {
    return Float64Array.from(this.g, (_, i) => wideToNumber(wideDivide(this.entry(i, j), divisor)));
  }

  /** Row i over such a divisor. */
  row(i: number, divisor: Wide): Float64Array {
    return Float64Array.from(this.b, (_, j) => wideToNumber(wideDivide(this.entry(i, j), divisor)));
  }

  eliminate(row: number, column: number): void {
    const { sum, rowGap, columnGap } = this.terms;
    this.g = this.g.map((g, i) => (g.mantissa === 0 ? g : wideMultiply(g, wideDivide(rowGap(i, row), sum(i, column)))));
    this.b = this.b.map((b, j) =>
      b.mantissa === 0 ? b : wideMultiply(b, wideDivide(columnGap(j, column), sum(row, j))),
    );
  }
}

/** The matrix with these columns. */
export function fromColumns(nrows: number, columns: readonly ArrayLike<number>[]): Matrix {
  return Matrix.tabulate(nrows, columns.length, (i, j) => columns[j][i]);
}

/** The error that so many steps of elimination leave in the factors. */
export function eliminationError(steps: number): number {
  return (4 + 2 * steps) * UNIT_ROUNDOFF;
}

/** Elimination with complete pivoting. X and Y are unit triangular, but for the order of their rows. */
export function eliminateCompletely(terms: CauchyTerms): Rrd & { readonly pivots: readonly Place[] } {
  const schur = new SchurComplement(terms);
  const [m, n] = [terms.rowScale.length, terms.colScale.length];
  const [d, pivots, columns, rows]: [Wide[], Place[], Float64Array[], Float64Array[]] = [[], [], [], []];
  for (let place = schur.largest(); place; place = schur.largest()) {
    reportProgress("elimination", d.length / Math.min(m, n));
    const pivot = schur.entry(...place);
    d.push(pivot);
    pivots.push(place);
    columns.push(schur.column(place[1], pivot));
    rows.push(schur.row(place[0], pivot));
    schur.eliminate(...place);
  }
  return {
    X: fromColumns(m, columns),
    d,
    Y: fromColumns(n, rows),
    rank: d.length,
    error: eliminationError(d.length),
    pivots,
  };
}
