// Koev's (2005) Algorithm 5.1 in long arithmetic, one bulge at a time, with a record of the similarity.
import type { Wide } from "@hra/core";
import { type Bd, joinPivots } from "../bd/bd.ts";
import { reportStage, type TridiagonalFactors } from "../bd/reductions.ts";
import { type Long, type LongArithmetic, negated, ZERO } from "./long.ts";

/** A similarity that adds a multiple of entry `source` of each right eigenvector to entry `target`, when undone. */
export interface Step {
  readonly target: number;
  readonly source: number;
  readonly multiplier: Long;
  /** The size of the multiplier. */
  readonly size: Wide;
}

/** One side of a square array: entry (i, j) is at i·down + j·across. */
interface Side {
  readonly down: number;
  readonly across: number;
}

/** Algorithm 4.4 with y = 1: adds x times column j to column j − 1. The rows before `top` are done. */
function addToPrevious(
  math: LongArithmetic,
  B: Long[],
  n: number,
  { down, across }: Side,
  x: Long,
  j: number,
  top: number,
): void {
  const diagonal = down + across;
  let y = math.one;
  for (let r = top, at = r * down + j * across; r < j; r++, at += down) {
    const z = math.plus(y, math.times(B[at], x));
    if (r > top) B[at - diagonal] = math.times(B[at - diagonal], y);
    B[at] = math.over(B[at], math.times(y, z));
    if (j + 1 < n) B[at + diagonal] = math.times(B[at + diagonal], z);
    y = z;
  }
  const pivot = j * diagonal;
  B[pivot - diagonal] = math.times(B[pivot - diagonal], y);
  let bulge = math.over(math.times(B[pivot], x), B[pivot - diagonal]);
  B[pivot] = math.over(B[pivot], y);
  for (let r = j, at = pivot - across; r < n && bulge.integer !== 0n; r++, at += down) {
    const before = B[at];
    B[at] = math.plus(before, bulge);
    if (r + 1 === n) break;
    const ratio = math.over(B[at + diagonal], B[at]);
    B[at + diagonal] = math.times(ratio, before);
    bulge = math.times(ratio, bulge);
  }
}

/** The tridiagonal form, and the steps that take its eigenvectors back, in the order in which to apply them. */
export function longTridiagonalize(math: LongArithmetic, bd: Bd): { factors: TridiagonalFactors<Long>; steps: Step[] } {
  const n = bd.pivots.length;
  const array = joinPivots(bd);
  const B = Array.from({ length: n * n }, (_, k) =>
    math.fromWide(array.entries.wideAt(array.at(k % n, Math.floor(k / n)))),
  );
  const [columns, rows]: Side[] = [
    { down: 1, across: n },
    { down: n, across: 1 },
  ];
  const steps: Step[] = [];
  for (let i = 0; i < n - 2; i++) {
    reportStage(`Reducing to tridiagonal form in ${math.bits} bits`, i, n);
    for (const side of [columns, rows]) {
      for (let j = n - 1; j >= i + 2; j--) {
        const at = j * side.down + i * side.across;
        const x = B[at];
        if (x.integer === 0n) continue;
        B[at] = ZERO;
        addToPrevious(math, B, n, side, x, j, i);
        const size = math.toWide(x);
        if (side === columns) steps.push({ target: j, source: j - 1, multiplier: x, size });
        else steps.push({ target: j - 1, source: j, multiplier: negated(x), size });
      }
    }
  }
  const band = (length: number, offset: number): Long[] => Array.from({ length }, (_, k) => B[k * (n + 1) + offset]);
  return { factors: { lower: band(n - 1, 1), pivots: band(n, 0), upper: band(n - 1, n) }, steps: steps.reverse() };
}
