import { Arithmetic, type Big, compare, exactSum, isZero, log2, neg, ONE, shift, sign, ZERO } from "../big.ts";

/** A symmetric tridiagonal matrix, by its diagonal and the squares of the entries beside it. */
export interface SturmMatrix {
  readonly diag: readonly Big[];
  readonly squares: readonly Big[];
}

/** A point, the number of eigenvalues below it, and det(T − x·I). */
interface Probe {
  readonly x: Big;
  readonly count: number;
  readonly determinant: Big;
}

/** The bits to which each eigenvalue is found. */
export const VALUE_BITS = 128;
const short = new Arithmetic(VALUE_BITS + 32);

function probe(arithmetic: Arithmetic, { diag, squares }: SturmMatrix, x: Big): Probe {
  let [before, minor, lastSign, count] = [ZERO, ONE, 1, 0];
  diag.forEach((entry, k) => {
    const coupling = k > 0 ? arithmetic.mul(squares[k - 1], before) : ZERO;
    [before, minor] = [minor, arithmetic.sub(arithmetic.mul(arithmetic.sub(entry, x), minor), coupling)];
    if (sign(minor) === -lastSign) [lastSign, count] = [-lastSign, count + 1];
  });
  return { x, count, determinant: minor };
}

const isNarrow = (a: Big, b: Big): boolean => log2(short.sub(a, b)) < log2(a) - VALUE_BITS;

/** Keeps x off the ends of a bracket, beyond which a close neighbour may lie. */
function inside(x: Big, a: Big, b: Big): Big {
  const margin = shift(a, -VALUE_BITS - 2);
  const [low, high] = compare(a, b) < 0 ? [a, b] : [b, a];
  const [least, most] = [short.add(low, margin), short.sub(high, margin)];
  if (compare(x, least) < 0) return least;
  return compare(x, most) > 0 ? most : x;
}

/** The one eigenvalue between two probes, by false position with the Illinois rule. */
function refine(at: (x: Big) => Probe, low: Probe, high: Probe): Big {
  if (isZero(low.determinant)) return low.x;
  let [kept, latest] = [low, high];
  while (!isNarrow(kept.x, latest.x)) {
    const share = short.div(latest.determinant, short.sub(latest.determinant, kept.determinant));
    const next = at(inside(short.add(latest.x, short.mul(share, short.sub(kept.x, latest.x))), kept.x, latest.x));
    if (isZero(next.determinant)) return next.x;
    kept = next.count === latest.count ? { ...kept, determinant: shift(kept.determinant, -1) } : latest;
    latest = next;
  }
  return latest.x;
}

/** The eigenvalues in [low, high), ascending, for 0 < low. */
function between(at: (x: Big) => Probe, low: Probe, high: Probe): Big[] {
  const count = high.count - low.count;
  if (count <= 0) return [];
  if (isNarrow(low.x, high.x)) return Array(count).fill(low.x);
  const octaves = log2(high.x) - log2(low.x);
  if (count === 1 && octaves < 0.05 && !isZero(high.determinant)) return [refine(at, low, high)];
  const middle = at(octaves > 2 ? shift(low.x, Math.floor(octaves / 2)) : shift(exactSum(low.x, high.x), -1));
  return [...between(at, low, middle), ...between(at, middle, high)];
}

function unreducedBlocks({ diag, squares }: SturmMatrix): SturmMatrix[] {
  const starts = diag.flatMap((_, k) => (k === 0 || isZero(squares[k - 1]) ? [k] : []));
  return starts.map((start, k) => ({ diag: diag.slice(start, starts[k + 1]), squares: squares.slice(start) }));
}

/** The eigenvalues from 2^least to 2^most, in no order, by Sturm counts in arithmetic of `bits` bits. */
export function positiveEigenvalues(T: SturmMatrix, least: number, most: number, bits: number): Big[] {
  const arithmetic = new Arithmetic(bits);
  return unreducedBlocks(T).flatMap((block) => {
    const at = (x: Big): Probe => probe(arithmetic, block, x);
    return between(at, at(shift(ONE, Math.floor(least))), at(shift(ONE, Math.ceil(most))));
  });
}

/** The eigenvalues of either sign whose sizes lie from 2^least to 2^most, in no order. */
export function signedEigenvalues(T: SturmMatrix, least: number, most: number, bits: number): Big[] {
  const negative = positiveEigenvalues({ ...T, diag: T.diag.map(neg) }, least, most, bits).map(neg);
  return [...negative, ...positiveEigenvalues(T, least, most, bits)];
}
