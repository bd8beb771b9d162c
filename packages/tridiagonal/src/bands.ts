import { checkVector, exponentOf, timesPowerOfTwo } from "@hra/core/internal";

/** A tridiagonal matrix. */
export interface Bands {
  readonly lower: Float64Array;
  readonly diag: Float64Array;
  readonly upper: Float64Array;
}

/** A diagonal block with no zero next to its diagonal, and the row of the whole matrix at which it starts. */
export interface Block extends Bands {
  readonly start: number;
}

/** A matrix that is diagonally similar to 2^−exponent times another. */
export interface Balanced extends Bands {
  readonly exponent: number;
}

/** No eigenvalue of a balanced matrix is this large. */
export const SPECTRAL_BOUND = 8;

/** Checked copies of the three bands. */
export function checkBands(lower: ArrayLike<number>, diag: ArrayLike<number>, upper: ArrayLike<number>): Bands {
  const checked = checkVector("diag", diag);
  const length = Math.max(0, checked.length - 1);
  return { lower: checkVector("lower", lower, length), diag: checked, upper: checkVector("upper", upper, length) };
}

/** Why a matrix is not diagonally similar, block by block, to a symmetric one; undefined if it is. */
export function symmetrizingObstacle({ lower, upper }: Bands): string | undefined {
  const i = lower.findIndex((entry, k) => Math.sign(entry) * Math.sign(upper[k]) < 0);
  return i < 0 ? undefined : `lower[${i}] and upper[${i}] have opposite signs`;
}

/** The blocks whose eigenvalues make up the matrix's: it splits where either of two facing entries is 0. */
export function unreducedBlocks({ lower, diag, upper }: Bands): Block[] {
  const blocks: Block[] = [];
  for (let start = 0, last = 0; last < diag.length; last++) {
    if (last < lower.length && lower[last] !== 0 && upper[last] !== 0) continue;
    blocks.push({
      start,
      lower: lower.subarray(start, last),
      diag: diag.subarray(start, last + 1),
      upper: upper.subarray(start, last),
    });
    start = last + 1;
  }
  return blocks;
}

/**
 * Brings facing entries to a like size and all entries below 2, by powers of two. Only underflow makes this inexact,
 * and it moves no entry by more than 2⁻¹⁰⁷⁴.
 */
export function balance({ lower, diag, upper }: Bands): Balanced {
  const isCoupled = (i: number): boolean => lower[i] !== 0 && upper[i] !== 0;
  const tilts = lower.map((entry, i) => (exponentOf(upper[i]) - exponentOf(entry)) >> 1);
  let largest = -Infinity;
  for (let i = 0; i < diag.length; i++) {
    if (diag[i] !== 0) largest = Math.max(largest, exponentOf(diag[i]));
    if (i < lower.length && isCoupled(i)) largest = Math.max(largest, exponentOf(upper[i]) - tilts[i]);
  }
  const exponent = largest === -Infinity ? 0 : largest;
  return {
    exponent,
    lower: lower.map((entry, i) => (isCoupled(i) ? timesPowerOfTwo(entry, tilts[i] - exponent) : 0)),
    diag: diag.map((entry) => timesPowerOfTwo(entry, -exponent)),
    upper: upper.map((entry, i) => (isCoupled(i) ? timesPowerOfTwo(entry, -tilts[i] - exponent) : 0)),
  };
}
