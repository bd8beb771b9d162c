// With J = diag(1, −1, 1, …), the matrix J·A⁻¹·J is a product of nonnegative bidiagonal factors. Applied to a vector of
// one sign they only add, which is why a right-hand side that alternates gives every component accurately.
import type { Bd } from "../bd/bd.ts";
import type { WideArray } from "../wide/array.ts";
import type { Grid } from "../wide/grid.ts";
import { isSafe, Register } from "../wide/register.ts";

/**
 * v[i] += B(j, column)·v[k] for the rows j below the diagonal, each with the v[k] of before: (i, k) is (j, j − 1) for
 * `direction` −1, which runs upward, and (j − 1, j) for 1.
 */
function addNeighbours(v: WideArray, multipliers: Grid, column: number, direction: 1 | -1): void {
  const { entries, nrows } = multipliers;
  const [values, factors] = [v.mantissas, entries.mantissas];
  const step = direction * multipliers.down;
  const end = direction < 0 ? column : nrows - 1;
  let i = direction < 0 ? nrows - 1 : column;
  let at = multipliers.at(direction < 0 ? nrows - 1 : column + 1, column);
  for (const isPlain = v.isPlain && entries.isPlain; isPlain && i !== end; i += direction, at += step) {
    const sum = values[i] + factors[at] * values[i + direction];
    if (!isSafe(sum) && factors[at] !== 0 && values[i + direction] !== 0) break;
    values[i] = sum;
  }
  for (const sum = new Register(); i !== end; i += direction, at += step) {
    sum
      .load(entries, at)
      .timesAt(v, i + direction)
      .plusAt(v, i)
      .store(v, i);
  }
}

/** v ← J·A⁻¹·J·v for a square A, in 2n² flops (Demmel and Koev 2005, Algorithm 4.1). */
export function applySignedInverse({ multipliers, pivots }: Bd, v: WideArray): WideArray {
  const n = pivots.length;
  const mirrored = multipliers.transposed();
  const entry = new Register();
  for (let c = 0; c < n - 1; c++) addNeighbours(v, multipliers, c, -1);
  for (let k = 0; k < n; k++) entry.load(v, k).overAt(pivots, k).store(v, k);
  for (let r = n - 2; r >= 0; r--) addNeighbours(v, mirrored, r, 1);
  return v;
}

/** v ← J·v. */
export function alternate(v: WideArray): WideArray {
  for (let i = 1; i < v.length; i += 2) v.mantissas[i] = 0 - v.mantissas[i];
  return v;
}

/** |v|, as a copy. */
export function magnitudes(v: WideArray): WideArray {
  const sizes = v.clone();
  for (let i = 0; i < v.length; i++) sizes.mantissas[i] = Math.abs(v.mantissas[i]);
  return sizes;
}
