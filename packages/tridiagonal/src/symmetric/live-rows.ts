// Where the diagonal stays far from a shift for many rows, the pivots' signs are known, and they forget the rows before.
// docs/tridiagonal.md shows that leaving out the inside of such a stretch keeps the counts' proof.
import type { Bands } from "../bands.ts";

/** A row is far from a shift that is this many Gerschgorin radii away. It then damps a change of pivot 16 times. */
const RADII = 4;
/** So a chunk of this many far rows damps it 2¹²⁸ times. */
const CHUNK = 32;
/** What gets through is far below a rounding error of any shift of this size. */
const LEAST_SHIFT = 1e-18;

/** The rows of a balanced block that a pass at some shifts must visit. */
export interface LiveRows {
  /** Each run holds the rows first ≤ i < end. */
  readonly runs: readonly { first: number; end: number }[];
  /** The number of negative pivots in the other rows. */
  readonly negatives: number;
}

/** Prepares, in O(n), a function that finds the live rows for a batch of shifts in a 32nd of that. */
export function liveRowFinder({ lower, diag, upper }: Bands): (shifts: readonly number[]) => LiveRows {
  const n = diag.length;
  const chunks = Math.ceil(n / CHUNK);
  // All rows of chunk k are far from any shift outside the interval from bottoms[k] to tops[k].
  const bottoms = new Float64Array(chunks).fill(Infinity);
  const tops = new Float64Array(chunks).fill(-Infinity);
  for (let i = 0, before = 0; i < n; i++) {
    const after = i < n - 1 ? Math.sqrt(Math.abs(lower[i])) * Math.sqrt(Math.abs(upper[i])) : 0;
    const k = Math.floor(i / CHUNK);
    bottoms[k] = Math.min(bottoms[k], diag[i] - RADII * (before + after));
    tops[k] = Math.max(tops[k], diag[i] + RADII * (before + after));
    before = after;
  }

  return (shifts) => {
    if (shifts.some((shift) => Math.abs(shift) < LEAST_SHIFT)) return { runs: [{ first: 0, end: n }], negatives: 0 };
    const [least, most] = [Math.min(...shifts), Math.max(...shifts)];
    const isFar = (k: number): boolean => k < 0 || k === chunks || bottoms[k] > most || tops[k] < least;
    const runs: { first: number; end: number }[] = [];
    let negatives = 0;
    for (let k = 0; k < chunks; k++) {
      const [first, end] = [k * CHUNK, Math.min(n, (k + 1) * CHUNK)];
      const run = runs[runs.length - 1];
      if (isFar(k - 1) && isFar(k) && isFar(k + 1)) negatives += tops[k] < least ? end - first : 0;
      else if (run?.end === first) run.end = end;
      else runs.push({ first, end });
    }
    return { runs, negatives };
  };
}
