// With J = diag(1, −1, 1, …), the matrix J·A⁻¹·J is a product of nonnegative bidiagonal factors. Applied to a vector of
// one sign they only add, which is why a right-hand side that alternates gives every component accurately.
import { reportProgress } from "@hra/core/internal";
import type { Bd } from "../bd/bd.ts";
import type { WideArray } from "../wide/array.ts";
import { Grid } from "../wide/grid.ts";
import { isSafe, Register } from "../wide/register.ts";

/** Rows of multipliers are gathered this many at a time, so that each is read from contiguous memory. */
const PANEL = 32;

/**
 * v[i] += multiplier·v[i + direction], with i from `start` in that direction until just before `end`, so that each term
 * is the neighbour's old value. The multiplier for i is `multipliers[base + i]`.
 */
function addNeighbours(
  v: WideArray,
  multipliers: WideArray,
  base: number,
  start: number,
  end: number,
  direction: 1 | -1,
): void {
  const values = v.doubles;
  const factors = multipliers.doubles;
  for (let i = start; i !== end; i += direction) {
    const at = base + i;
    const next = i + direction;
    const sum = values[i] + factors[at] * values[next];
    if (isSafe(sum)) values[i] = sum;
    else if (factors[at] !== 0 && values[next] !== 0)
      new Register().load(multipliers, at).timesAt(v, next).plusAt(v, i).store(v, i);
  }
}

/** v ← J·A⁻¹·J·v for a square A, in 2n² flops for each vector (Demmel and Koev 2005, Algorithm 4.1). */
export function applySignedInverse({ multipliers, pivots }: Bd, vectors: readonly WideArray[]): void {
  const n = pivots.length;
  const columns = multipliers.down === 1 ? multipliers : multipliers.clone();
  for (let c = 0; c < n - 1; c++) {
    reportProgress("Substituting", c / n / 2);
    for (const v of vectors) addNeighbours(v, columns.entries, columns.at(0, c), n - 1, c, -1);
  }

  const entry = new Register();
  for (const v of vectors) for (let k = 0; k < n; k++) entry.load(v, k).overAt(pivots, k).store(v, k);

  const panel = Grid.zeros(n, Math.min(n, PANEL)).transposed();
  for (let end = n - 1; end > 0; end -= PANEL) {
    reportProgress("Substituting", 1 - end / n / 2);
    const top = Math.max(0, end - PANEL);
    panel.block(end - top, n - top, 0, top).assign(multipliers.block(end - top, n - top, top, top));
    for (const v of vectors) {
      for (let r = end - 1; r >= top; r--) addNeighbours(v, panel.entries, panel.at(r - top, 1), r, n - 1, 1);
    }
  }
}

/** v ← J·v. */
export function alternate(v: WideArray): WideArray {
  for (let i = 1; i < v.length; i += 2) v.set(i, 0 - v.mantissaAt(i), v.exponentAt(i));
  return v;
}
