import type { Structured } from "../input.ts";
import type { Arithmetic, List, Ring } from "./arithmetic.ts";

type Sequence<T> = (index: number) => T;

/** The entries on one side of the diagonal: (i, j) is row(i) · column(j) times carry(k) for each k between i and j. */
export interface Triangle<T> {
  readonly row: Sequence<T>;
  readonly carry: Sequence<T>;
  readonly column: Sequence<T>;
}

/**
 * A matrix whose blocks off the diagonal have rank 1 at most. Tridiagonal matrices (carries 0) and semiseparable ones
 * (carries 1) are of this kind, and so are their inverses: Higham (1986), Theorem 1.
 */
export interface Quasiseparable<T> {
  readonly n: number;
  readonly diagonal: Sequence<T>;
  readonly lower: Triangle<T>;
  readonly upper: Triangle<T>;
}

/** The generators of a tridiagonal or semiseparable matrix, in any arithmetic. */
export function generatorsOf<T>(ring: Ring<T>, matrix: Structured): Quasiseparable<T> {
  const [zero, one] = [ring.of(0), ring.of(1)];
  const from =
    (values: Float64Array, offset = 0): Sequence<T> =>
    (k) =>
      k >= offset && k - offset < values.length ? ring.of(values[k - offset]) : zero;
  const n = matrix.diag.length;
  const diagonal = from(matrix.diag);
  if ("lower" in matrix) {
    const band = (row: Sequence<T>): Triangle<T> => ({ row, carry: () => zero, column: () => one });
    return { n, diagonal, lower: band(from(matrix.lower, 1)), upper: band(from(matrix.upper)) };
  }
  const lower = { row: from(matrix.p), carry: () => one, column: from(matrix.q) };
  return { n, diagonal, lower, upper: { row: from(matrix.u), carry: () => one, column: from(matrix.v) } };
}

/** The product with a vector, by nested multiplication: O(n). */
export function times<T>(arithmetic: Arithmetic<T>, matrix: Quasiseparable<T>, x: Sequence<T>): List<T> {
  const { add, multiply } = arithmetic;
  const { n, diagonal, lower, upper } = matrix;
  const product = arithmetic.list(n);
  for (let k = 0, sum = arithmetic.of(0); k < n; k++) {
    const entry = x(k);
    product.set(k, add(multiply(diagonal(k), entry), multiply(lower.row(k), sum)));
    sum = add(multiply(lower.carry(k), sum), multiply(lower.column(k), entry));
  }
  for (let k = n - 1, sum = arithmetic.of(0); k >= 0; k--) {
    product.set(k, add(product.get(k), multiply(upper.row(k), sum)));
    sum = add(multiply(upper.carry(k), sum), multiply(upper.column(k), x(k)));
  }
  return product;
}

/** The sums of the sizes of the entries in each row. */
export function rowSums<T>(arithmetic: Arithmetic<T>, { n, diagonal, lower, upper }: Quasiseparable<T>): List<T> {
  const size =
    (sequence: Sequence<T>): Sequence<T> =>
    (k) =>
      arithmetic.abs(sequence(k));
  const sizes = ({ row, carry, column }: Triangle<T>): Triangle<T> => ({
    row: size(row),
    carry: size(carry),
    column: size(column),
  });
  const one = arithmetic.of(1);
  return times(arithmetic, { n, diagonal: size(diagonal), lower: sizes(lower), upper: sizes(upper) }, () => one);
}
