import type { Big } from "../big.ts";
import { type Field, rounded, unrounded } from "./field.ts";
import { type Grid, grid, product, transposed } from "./grid.ts";

type Vector = ArrayLike<number>;
type Rows = ArrayLike<Vector> | { toArray(): number[][] };

/** Any matrix description, or an array of rows. The fields are not checked. */
export type Problem = Rows | { readonly type: string };

/** The fields of all descriptions together. */
type Fields = Record<"diag" | "x" | "y" | "nodes" | "exponents" | "d" | "p" | "q" | "u" | "v", Vector> &
  Partial<Record<"lower" | "upper" | "rowScale" | "colScale", Vector>> &
  Record<"rows" | "bd" | "X", Rows> & { type: string; Y?: Rows; cols?: number; degree?: number; a: number; n: number };

function lifted<T>(field: Field<T>, rows: Rows): Grid<T> {
  return Array.from("toArray" in rows ? rows.toArray() : rows, (row) => Array.from(row, (x) => field.of(x)));
}

function power<T>(field: Field<T>, base: T, k: number): T {
  if (k === 0) return field.of(1);
  const half = power(field, field.mul(base, base), Math.floor(k / 2));
  return k % 2 === 0 ? half : field.mul(base, half);
}

function binomials<T>(field: Field<T>, degree: number): T[] {
  const row = [field.of(1)];
  for (let j = 1; j <= degree; j++) row.push(field.div(field.mul(row[j - 1], field.of(degree - j + 1)), field.of(j)));
  return row;
}

function chebyshevRow<T>({ of, add, sub, mul }: Field<T>, x: T, n: number): T[] {
  const row = [of(1), x];
  for (let j = 2; j < n; j++) row.push(sub(mul(add(x, x), row[j - 1]), row[j - 2]));
  return row.slice(0, n);
}

/** Multiplies A from the left by the lower factors of a bidiagonal decomposition (Koev 2005, section 4). */
function applyLowerFactors<T>({ add, mul }: Field<T>, bd: Grid<T>, A: Grid<T>): Grid<T> {
  for (let offset = 1; offset < bd.length; offset++) {
    for (let i = Math.min(bd.length, bd[0].length + offset) - 1; i >= offset; i--) {
      A[i] = A[i].map((entry, j) => add(entry, mul(bd[i][i - offset], A[i - 1][j])));
    }
  }
  return A;
}

function factorProduct<T>(field: Field<T>, bd: Grid<T>): Grid<T> {
  const diagonal = bd.map((row, i) => row.map((entry, j) => (i === j ? entry : field.of(0))));
  return applyLowerFactors(field, bd, transposed(applyLowerFactors(field, transposed(bd), transposed(diagonal))));
}

/** The entries of a matrix, straight from the definition of its type. */
export function entriesIn<T>(field: Field<T>, problem: Problem): Grid<T> {
  if (!("type" in problem)) return lifted(field, problem);
  const { of, add, sub, mul, div } = field;
  const A = problem as Fields;
  const square = (n: number, entry: (i: number, j: number) => T): Grid<T> => grid(n, n, entry);
  const nodePower = (i: number, k: number): T => power(field, of(A.nodes[i]), k);
  switch (A.type) {
    case "dense":
      return lifted(field, A.rows);
    case "bidiagonal":
    case "tridiagonal":
      return square(A.diag.length, (i, j) => of([A.lower?.[j], A.diag[i], A.upper?.[i]][j - i + 1] ?? 0));
    case "semiseparable":
      return square(A.diag.length, (i, j) => {
        if (i === j) return of(A.diag[i]);
        return i > j ? mul(of(A.p[i]), of(A.q[j])) : mul(of(A.u[i]), of(A.v[j]));
      });
    case "cauchy":
      return grid(A.x.length, A.y.length, (i, j) =>
        div(mul(of(A.rowScale?.[i] ?? 1), of(A.colScale?.[j] ?? 1)), add(of(A.x[i]), of(A.y[j]))),
      );
    case "vandermonde":
      return grid(A.nodes.length, A.cols ?? A.nodes.length, nodePower);
    case "symmetric-vandermonde":
      return square(A.n, (i, j) => power(field, of(A.a), i * j));
    case "generalized-vandermonde":
      return grid(A.nodes.length, A.exponents.length, (i, j) => nodePower(i, A.exponents[j]));
    case "bernstein-vandermonde": {
      const degree = A.degree ?? A.nodes.length - 1;
      const coefficients = binomials(field, degree);
      return grid(A.nodes.length, degree + 1, (i, j) =>
        mul(mul(coefficients[j], power(field, sub(of(1), of(A.nodes[i])), degree - j)), nodePower(i, j)),
      );
    }
    case "chebyshev-vandermonde":
      return Array.from(A.nodes, (x) => chebyshevRow(field, of(x), A.nodes.length));
    case "cauchy-vandermonde":
      return square(A.nodes.length, (i, j) =>
        j < A.y.length ? div(of(1), add(of(A.nodes[i]), of(A.y[j]))) : nodePower(i, j - A.y.length),
      );
    case "tn":
      return factorProduct(field, lifted(field, A.bd));
    case "symmetric-rrd":
    case "rrd": {
      const scaled = lifted(field, A.X).map((row) => row.map((x, k) => mul(x, of(A.d[k]))));
      const Y = lifted(field, A.Y ?? A.X);
      return A.d.length === 0 ? grid(scaled.length, Y.length, () => of(0)) : product(field, scaled, transposed(Y));
    }
    default:
      throw new RangeError(`the oracle knows no matrix type "${A.type}"`);
  }
}

const CANCELLING_TYPES = ["rrd", "symmetric-rrd", "chebyshev-vandermonde"];

/** The entries of a matrix, each to about `bits` bits of its own. */
export function entries(problem: Problem, bits = 256): Grid<Big> {
  const cancels = "type" in problem && CANCELLING_TYPES.includes(problem.type);
  return entriesIn(cancels ? unrounded(bits) : rounded(bits + 16), problem);
}
