import { Arithmetic, abs, type Big, compare, isZero, ZERO } from "../big.ts";
import { relativeError } from "../errors.ts";
import { eliminate, leftDivide } from "./elimination.ts";
import { entries, entriesIn, type Problem } from "./entries.ts";
import { atEnoughBits, type Field, residues, rounded } from "./field.ts";
import { type Grid, grid, product, spread, transposed, widthOf } from "./grid.ts";
import { singularValues } from "./spectra.ts";

/** A rational function of a matrix's entries; nothing where the arithmetic is too short to tell a pivot from 0. */
type Formula = <T>(field: Field<T>, A: Grid<T>) => Grid<T> | undefined;

const AGREEMENT = 2 ** -80;

/** Evaluates a formula: its exact zeros by residues, the rest at rising precisions until two agree in every entry. */
function settle(problem: Problem, formula: Formula, extraBits = 0): Grid<Big> {
  const pattern = formula(residues, entriesIn(residues, problem));
  if (!pattern) throw new RangeError("the matrix is singular");
  const exactZeros = (X: Grid<Big>): Grid<Big> =>
    X.map((row, i) => row.map((entry, j) => (pattern[i][j] === 0n ? ZERO : entry)));
  const lostNone = (X: Grid<Big>): boolean =>
    X.every((row, i) => row.every((entry, j) => pattern[i][j] === 0n || !isZero(entry)));
  let previous: Big[] | undefined;
  const attempt = (bits: number): Grid<Big> | undefined => {
    const computed = formula(rounded(bits), entries(problem, bits));
    if (!computed || !lostNone(computed)) return undefined;
    const [before, X] = [previous, exactZeros(computed)];
    previous = X.flat();
    return before && relativeError(before, previous) <= AGREEMENT ? X : undefined;
  };
  return atEnoughBits(attempt, 192 + Math.max(extraBits, spread(entries(problem).flat())));
}

/** The exact rank. */
export function rank(problem: Problem): number {
  return eliminate(residues, entriesIn(residues, problem)).rows.length;
}

/** A⁺B = Rᵀ(CᵀARᵀ)⁻¹CᵀB, where R and C are rows and columns that span those of A. */
function pseudoDivide(problem: Problem, rightSide: (m: number) => Grid<number>): Grid<Big> {
  const exact = entriesIn(residues, problem);
  const { rows, columns } = eliminate(residues, exact);
  // The formula cubes the condition number, and too few bits would drop the small values at every precision alike.
  const isInvertible = rows.length === exact.length && rows.length === widthOf(exact);
  const extraBits = isInvertible ? 0 : 3 * spread(singularValues(problem));
  const formula: Formula = (field, A) => {
    const B = rightSide(A.length).map((row) => row.map((x) => field.of(x)));
    if (rows.length === 0) return grid(widthOf(A), widthOf(B), () => field.of(0));
    type Rows = typeof A;
    const spanningColumns = columns.map((j) => A.map((row) => row[j]));
    const spanningRows = transposed(rows.map((i) => A[i]));
    const left = (X: Rows): Rows => (rows.length === A.length ? X : product(field, spanningColumns, X));
    if (rows.length === widthOf(A)) return leftDivide(field, left(A), left(B));
    const Y = leftDivide(field, left(product(field, A, spanningRows)), left(B));
    return Y && product(field, spanningRows, Y);
  };
  return settle(problem, formula, extraBits);
}

/** The shortest least-squares solution of A·x = b, for any shape and rank. */
export function solve(problem: Problem, b: ArrayLike<number>): Big[] {
  return pseudoDivide(problem, () => Array.from(b, (entry) => [entry])).flat();
}

/** The rows of the inverse; of the pseudoinverse where there is none. */
export function inverse(problem: Problem): Big[][] {
  return pseudoDivide(problem, (m) => grid(m, m, (i, j) => (i === j ? 1 : 0)));
}

/** The determinant; exactly 0 for a singular matrix. */
export function determinant(problem: Problem): Big {
  return settle(problem, (field, A) => [[eliminate(field, A).determinant]])[0][0];
}

/** ‖A‖·‖A⁻¹‖ of a matrix that is not empty; Infinity for a singular one. */
export function condition(problem: Problem, norm: 1 | 2 | "inf"): Big | number {
  const arithmetic = new Arithmetic(128);
  if (norm === 2) {
    const values = singularValues(problem);
    const least = values[values.length - 1];
    return isZero(least) ? Infinity : arithmetic.div(values[0], least);
  }
  const A = entries(problem);
  if (rank(problem) < A.length) return Infinity;
  const normOf = (X: Grid<Big>): Big =>
    (norm === 1 ? transposed(X) : X)
      .map((line) => line.reduce((sum, entry) => arithmetic.add(sum, abs(entry)), ZERO))
      .reduce((most, sum) => (compare(sum, most) > 0 ? sum : most));
  return arithmetic.mul(normOf(A), normOf(inverse(problem)));
}
