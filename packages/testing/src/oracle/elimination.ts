import { type Field, vanishes } from "./field.ts";
import { type Grid, widthOf } from "./grid.ts";

/** What Gaussian elimination finds. */
export interface Echelon<T> {
  /** The reduced rows, those with a pivot first. */
  readonly reduced: Grid<T>;
  /** The original indices of the rows that hold a pivot; as many as the rank. */
  readonly rows: number[];
  /** The columns that hold a pivot. */
  readonly columns: number[];
  /** Of a square matrix. */
  readonly determinant: T;
}

/** Elimination with partial pivoting on the first `width` columns. */
export function eliminate<T>(field: Field<T>, A: Grid<T>, width: number = widthOf(A)): Echelon<T> {
  const { of, sub, mul, div, weight } = field;
  const reduced = [...A];
  const order = A.map((_, i) => i);
  const columns: number[] = [];
  let determinant = of(1);
  for (let j = 0; j < width && columns.length < A.length; j++) {
    const k = columns.length;
    const weights = reduced.map((row, i) => (i < k ? -Infinity : weight(row[j])));
    const best = weights.indexOf(Math.max(...weights));
    if (weights[best] === -Infinity) continue;
    [reduced[k], reduced[best], order[k], order[best]] = [reduced[best], reduced[k], order[best], order[k]];
    determinant = mul(mul(determinant, reduced[k][j]), of(best === k ? 1 : -1));
    const reciprocal = div(of(1), reduced[k][j]);
    for (let i = k + 1; i < A.length; i++) {
      if (vanishes(field, reduced[i][j])) continue;
      const multiplier = mul(reduced[i][j], reciprocal);
      reduced[i] = reduced[i].map((entry, c) => (c <= j ? entry : sub(entry, mul(multiplier, reduced[k][c]))));
    }
    columns.push(j);
  }
  const rank = columns.length;
  return { reduced, rows: order.slice(0, rank), columns, determinant: rank < A.length ? of(0) : determinant };
}

/** A⁻¹B for a square A; nothing if A is singular in this arithmetic. */
export function leftDivide<T>(field: Field<T>, A: Grid<T>, B: Grid<T>): Grid<T> | undefined {
  const { of, sub, mul, div } = field;
  const n = A.length;
  const augmented = A.map((row, i) => [...row, ...B[i]]);
  const { reduced, rows } = eliminate(field, augmented, n);
  if (rows.length < n) return undefined;
  const X = reduced.map((row) => row.slice(n));
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) {
      if (!vanishes(field, reduced[i][k])) X[i] = X[i].map((entry, j) => sub(entry, mul(reduced[i][k], X[k][j])));
    }
    const reciprocal = div(of(1), reduced[i][i]);
    X[i] = X[i].map((entry) => mul(entry, reciprocal));
  }
  return X;
}
