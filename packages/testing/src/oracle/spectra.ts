import { Arithmetic, type Big, compare, exactProduct, isZero, log2, sign, ZERO } from "../big.ts";
import { eliminate } from "./elimination.ts";
import { entries, entriesIn, type Problem } from "./entries.ts";
import { atEnoughBits, residues, rounded } from "./field.ts";
import { exponentRange, type Grid, spread, transposed, widthOf } from "./grid.ts";
import { bidiagonalChain, characteristicPolynomial, tridiagonalForm } from "./reductions.ts";
import { type Complex, difference, improveRoots, ROOT_BITS, size, startingPoints } from "./roots.ts";
import { positiveEigenvalues, type SturmMatrix, signedEigenvalues, VALUE_BITS } from "./sturm.ts";

/** A reduction in b bits moves each value by less than 2^(GUARD_BITS − VALUE_BITS − b) times the largest entry. */
const GUARD_BITS = VALUE_BITS + 24;

const squared = (x: Big): Big => exactProduct(x, x);
const withZeros = (values: Big[], length: number): Big[] => [...values, ...Array(length - values.length).fill(ZERO)];
const isBanded = (A: Grid<Big>, below: number, above: number): boolean =>
  A.every((row, i) => row.every((entry, j) => isZero(entry) || (i - j <= below && j - i <= above)));

/** The singular values, descending, each to 38 digits; true zeros are exact. */
export function singularValues(problem: Problem): Big[] {
  const rank = eliminate(residues, entriesIn(residues, problem)).rows.length;
  const first = entries(problem);
  const isLower = isBanded(first, 1, 0);
  // A square bidiagonal matrix passes through the reduction unchanged, and its counts are relatively accurate.
  const isExact = first.length === widthOf(first) && (isLower || isBanded(first, 0, 1));
  const turn = isExact ? !isLower : first.length > widthOf(first);
  const [least, most] = exponentRange(first.flat());
  const attempt = (bits: number): Big[] | undefined => {
    const A = entries(problem, bits);
    const chain = bidiagonalChain(new Arithmetic(bits), turn ? transposed(A) : A);
    const golubKahan = { diag: [ZERO, ...chain.map(() => ZERO)], squares: chain.map(squared) };
    const floor = isExact ? least - (most - least + 2) * A.length - 16 : most + GUARD_BITS - bits;
    const values = positiveEigenvalues(golubKahan, floor, most + 16, GUARD_BITS + 40);
    return values.length === rank ? values.sort((a, b) => compare(b, a)) : undefined;
  };
  const values = atEnoughBits(attempt, isExact ? 0 : 256 + most - least);
  return withZeros(values, Math.min(first.length, widthOf(first)));
}

/** A symmetric tridiagonal matrix with the eigenvalues of A; nothing if A is not symmetric or symmetrizable. */
function sturmMatrixOf(A: Grid<Big>, isSymmetric: boolean, bits: number): SturmMatrix | undefined {
  if (isBanded(A, 1, 1)) {
    const squares = A.slice(1).map((row, k) => exactProduct(row[k], A[k][k + 1]));
    return squares.some((square) => sign(square) < 0) ? undefined : { diag: A.map((row, k) => row[k]), squares };
  }
  if (!isSymmetric) return undefined;
  const { diag, off } = tridiagonalForm(new Arithmetic(bits), A);
  return { diag, squares: off.map(squared) };
}

/** The nonzero roots of the characteristic polynomial, at rising precisions until two agree. */
function nonzeroRoots(problem: Problem, pattern: readonly bigint[], leastBits: number): Complex[] {
  const zeros = pattern.findIndex((residue) => residue !== 0n);
  let roots: Complex[] | undefined;
  let previous: Complex[] | undefined;
  return atEnoughBits((bits) => {
    const computed = characteristicPolynomial(rounded(bits), entries(problem, bits));
    if (computed.some((coefficient, k) => isZero(coefficient) && pattern[k] !== 0n)) return undefined;
    const coefficients = computed.map((coefficient, k) => (pattern[k] === 0n ? ZERO : coefficient)).slice(zeros);
    roots ??= startingPoints(coefficients);
    if (!improveRoots(coefficients, roots, bits)) return undefined;
    const before = previous;
    previous = [...roots];
    return before && roots.every((z, i) => size(difference(z, before[i])) < size(z) + 8 - ROOT_BITS)
      ? roots
      : undefined;
  }, leastBits);
}

/**
 * The eigenvalues, ascending by real part and then by imaginary part: to 38 digits for a symmetric or symmetrizable
 * matrix, else to 24. True zeros are exact.
 */
export function eigenvalues(problem: Problem): { real: Big[]; imag: Big[] } {
  const exact = entriesIn(residues, problem);
  const isSymmetric = exact.every((row, i) => row.every((entry, j) => entry === exact[j][i]));
  const pattern = characteristicPolynomial(residues, exact);
  const nonzeros = exact.length - pattern.findIndex((residue) => residue !== 0n);
  const first = entries(problem).flat();
  const [most, leastBits] = [exponentRange(first)[1], 256 + spread(first)];
  const found = atEnoughBits((bits): Complex[] | undefined => {
    const T = sturmMatrixOf(entries(problem, bits), isSymmetric, bits);
    if (!T) return nonzeroRoots(problem, pattern, leastBits).map(withoutNoise);
    const values = signedEigenvalues(T, most + GUARD_BITS - bits, most + 16, bits);
    return values.length === nonzeros ? values.map((value) => [value, ZERO]) : undefined;
  }, leastBits);
  const all = [...found, ...Array<Complex>(exact.length - nonzeros).fill([ZERO, ZERO])].sort(byRealThenImaginary);
  return { real: all.map(([re]) => re), imag: all.map(([, im]) => im) };
}

const noiseLevel = (z: Complex): number => size(z) + 10 - ROOT_BITS;

function withoutNoise(z: Complex): Complex {
  return [log2(z[0]) < noiseLevel(z) ? ZERO : z[0], log2(z[1]) < noiseLevel(z) ? ZERO : z[1]];
}

function byRealThenImaginary(a: Complex, b: Complex): number {
  const areConjugate = !isZero(a[1]) && log2(difference(a, b)[0]) < noiseLevel(a);
  return (areConjugate ? 0 : compare(a[0], b[0])) || compare(a[1], b[1]);
}
