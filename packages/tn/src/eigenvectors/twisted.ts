// Eigenpairs of a tridiagonal L·D·U in long arithmetic, by Rayleigh quotient iteration on twisted factorizations
// (Fernando 1997; Dhillon and Parlett 2004).
import { HraError, type Wide, wide, wideCompare } from "@hra/core";
import type { TridiagonalFactors } from "../bd/reductions.ts";
import { tridiagonalEigenvalues } from "../spectra/values.ts";
import { type Long, type LongArithmetic, negated, scaled, ZERO } from "./long.ts";

/** An eigenvalue to double precision, and its rank among those of the irreducible block in rows start…end − 1. */
interface BlockEigenvalue {
  readonly value: Wide;
  readonly rank: number;
  readonly start: number;
  readonly end: number;
}

interface Twisted {
  /** Solves (L·D·U − λ)·z = 0 in all rows but one. */
  readonly z: Long[];
  /** What is left over in that row, where z is 1. */
  readonly defect: Long;
  /** The product of z with its left counterpart: the Rayleigh quotient is λ + defect / weight. */
  readonly weight: Long;
  /** How many eigenvalues of the block are below λ. */
  readonly below: number;
}

/** The double-precision eigenvalues are surely right to this many bits. */
const TRUSTED_BITS = 36;
/** The last bits of a defect are rounding error. */
const NOISY_BITS = 24;

/** All the eigenvalues, ascending. */
export function blockEigenvalues(math: LongArithmetic, factors: TridiagonalFactors<Long>): BlockEigenvalue[] {
  const { lower, pivots, upper } = factors;
  const found: BlockEigenvalue[] = [];
  for (let start = 0, end = 1; end <= pivots.length; end++) {
    if (end < pivots.length && lower[end - 1].integer !== 0n && upper[end - 1].integer !== 0n) continue;
    const cut = (band: Long[], stop: number): Wide[] => band.slice(start, stop).map((entry) => math.toWide(entry));
    const values = tridiagonalEigenvalues({
      lower: cut(lower, end - 1),
      pivots: cut(pivots, end),
      upper: cut(upper, end - 1),
    });
    found.push(...values.map((value, rank) => ({ value, rank, start, end })));
    start = end;
  }
  return found.sort((a, b) => wideCompare(a.value, b.value));
}

/**
 * The stationary and the progressive qd transform of L·D·U − λ, joined at the row of the block where they agree best.
 */
function twist(
  math: LongArithmetic,
  { lower, pivots, upper }: TridiagonalFactors<Long>,
  { start, end }: BlockEigenvalue,
  shift: Long,
): Twisted {
  const n = pivots.length;
  const couplings = lower.map((l, k) => math.times(math.times(l, upper[k]), pivots[k]));
  const nonzero = (pivot: Long): Long => (pivot.integer === 0n ? scaled(shift, -math.bits) : pivot);
  const [s, p, fromTop, fromBottom]: Long[][] = [[negated(shift)], new Array(n), [], new Array(n)];
  for (let k = 0; k < n; k++) {
    fromTop[k] = nonzero(math.plus(pivots[k], s[k]));
    if (k + 1 < n) s[k + 1] = math.minus(math.over(math.times(couplings[k], s[k]), fromTop[k]), shift);
  }
  p[n - 1] = math.minus(pivots[n - 1], shift);
  for (let k = n - 1; k > 0; k--) {
    fromBottom[k] = nonzero(math.plus(couplings[k - 1], p[k]));
    const share = couplings[k - 1].integer === 0n ? math.one : math.over(p[k], fromBottom[k]);
    p[k - 1] = math.minus(math.times(pivots[k - 1], share), shift);
  }
  const defects = s.map((entry, k) => math.plus(math.plus(entry, p[k]), shift));
  let row = start;
  for (let k = start + 1; k < end; k++) if (isSmaller(math, defects[k], defects[row])) row = k;

  const z = new Array<Long>(n).fill(math.one);
  // The left eigenvector has the same recurrence, with L and U exchanged.
  const left = z.slice();
  const extend = (to: number, from: number, ratio: Long, right: Long, other: Long): void => {
    z[to] = negated(math.times(z[from], math.times(ratio, right)));
    left[to] = negated(math.times(left[from], math.times(ratio, other)));
  };
  for (let k = row - 1; k >= 0; k--) extend(k, k + 1, math.over(pivots[k], fromTop[k]), upper[k], lower[k]);
  for (let k = row; k < n - 1; k++) extend(k + 1, k, math.over(pivots[k], fromBottom[k + 1]), lower[k], upper[k]);
  const weight = z.reduce((sum, entry, k) => math.plus(sum, math.times(entry, left[k])), ZERO);
  const below = fromTop.slice(start, end).filter(({ integer }) => integer < 0n).length;
  return { z, defect: defects[row], weight, below };
}

/** Whether |a| < |b|. */
function isSmaller(math: LongArithmetic, a: Long, b: Long): boolean {
  const size = (x: Long): Long => (x.integer < 0n ? negated(x) : x);
  return math.minus(size(a), size(b)).integer < 0n;
}

/**
 * The right eigenvector. A Rayleigh step is taken only if it heads for this very eigenvalue; otherwise bisection is.
 */
export function refinedVector(
  math: LongArithmetic,
  factors: TridiagonalFactors<Long>,
  eigenvalue: BlockEigenvalue,
): Long[] {
  const value = math.fromWide(eigenvalue.value);
  const radius = scaled(value, -TRUSTED_BITS);
  // Near an eigenvalue the weight is at most n. A larger one marks a stationary point between two.
  const mostWeight = math.fromWide(wide(4 * factors.pivots.length));
  // The bracket is off centre, so that no midpoint is a double, which might be a neighbouring eigenvalue exactly.
  let low = math.minus(value, math.times(radius, math.fromWide(wide(Math.SQRT2))));
  let high = math.plus(value, radius);
  let shift = scaled(math.plus(low, high), -1);
  for (let step = 0; step < 4 * math.bits; step++) {
    const { z, defect, weight, below } = twist(math, factors, eigenvalue, shift);
    if (isSmaller(math, defect, scaled(shift, NOISY_BITS - math.bits))) return z;
    const past = below - eigenvalue.rank;
    if (past <= 0) low = shift;
    else high = shift;
    const correction = math.over(defect, weight);
    const isHeadingRight = past === (defect.integer > 0n ? 0 : 1) && isSmaller(math, weight, mostWeight);
    const isSafe = isHeadingRight && isSmaller(math, correction, math.minus(high, low));
    shift = isSafe ? math.plus(shift, correction) : scaled(math.plus(low, high), -1);
  }
  throw new HraError("NO_CONVERGENCE", "the iteration for an eigenvector did not settle; ask for the values alone");
}
