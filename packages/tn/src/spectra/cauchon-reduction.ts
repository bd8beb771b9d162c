import { wideDivide } from "@hra/core";
import { normalized } from "../bd/algebra.ts";
import type { Bd } from "../bd/bd.ts";
import { toCauchonForm } from "../bd/cauchon-form.ts";
import { reportStage, type TridiagonalFactors } from "../bd/reductions.ts";
import type { Grid } from "../wide/grid.ts";
import { HUGE, isSafe, Register, TINY } from "../wide/register.ts";

/**
 * A tridiagonal matrix with the eigenvalues of a square one, by similarities on its Cauchon matrix (Rasheed, Adm and
 * Garloff 2026, Algorithm 5.1). No subtraction; (10/3)n³ flops.
 */
export function tridiagonalizeByCauchon(bd: Bd): TridiagonalFactors {
  const G = toCauchonForm(normalized(bd));
  const mirrored = G.transposed();
  const n = G.nrows;
  for (let i = n - 1; i >= 2; i--) {
    reportStage("Reducing to tridiagonal form", n - 1 - i, n);
    for (let k = 0; k <= i - 2; k++) {
      eliminate(G, i, k);
      eliminate(mirrored, i, k);
    }
  }
  const { entries } = G;
  const pivots = Array.from({ length: n }, (_, k) => entries.wideAt(G.at(n - 1 - k, n - 1 - k)));
  const [lower, upper] = [G, mirrored].map((side) =>
    pivots.slice(0, -1).map((pivot, k) => wideDivide(entries.wideAt(side.at(n - 1 - k, n - 2 - k)), pivot)),
  );
  return { lower, pivots, upper };
}

/** Zeroes entry (i, k) with a multiple of the next column, and completes the similarity. */
function eliminate(G: Grid, i: number, k: number): void {
  if (G.isZero(i, k)) return;
  const x = new Register().load(G.entries, G.at(i, k)).overAt(G.entries, G.at(i, k + 1));
  G.entries.set(G.at(i, k), 0);
  const growth = new Register().set(1);
  const reached = isSafe(x.toNumber()) ? addToNextRow(G, k, x.toNumber(), growth, i) : i;
  if (reached >= 0) addToNextRowWidely(G, k, x, growth, reached);
}

/**
 * Algorithm 4.1: the effect of adding x times row k to row k + 1, in the columns from `last` down. `growth` is the
 * factor by which the latest nonzero entry of row k + 1 grew. Returns the first column with a zero, or that doubles
 * cannot hold.
 */
function addToNextRow(G: Grid, k: number, x: number, growth: Register, last: number): number {
  const g = G.entries.doubles;
  const { down, across } = G;
  let z = 1;
  let j = last;
  for (let at = G.at(k, j); j >= 0; j--, at -= across) {
    const added = x * g[at];
    const next = added + g[at + down] * z;
    const shrunk = g[at] / z;
    // As a sum (Theorem 4.2) and not as next over its old value, the growth waits for no division.
    const grown = z + added / g[at + down];
    if (!(next > TINY && next + grown < HUGE && (shrunk > TINY || g[at] === 0))) break;
    g[at] = shrunk;
    g[at + down] = next;
    z = grown;
  }
  growth.set(z);
  return j;
}

function addToNextRowWidely(G: Grid, k: number, x: Register, growth: Register, last: number): void {
  const g = G.entries;
  const [added, next, entry] = [new Register(), new Register(), new Register()];
  let followsZero = false;
  for (let j = last; j >= 0; j--) {
    const [at, below] = [G.at(k, j), G.at(k + 1, j)];
    const isZero = g.isZero(below);
    next.load(g, below).timesBy(growth).plus(added.load(g, at).timesBy(x).mantissa, added.exponent);
    if (isZero && followsZero) g.set(at, 0);
    else entry.load(g, at).overBy(growth).store(g, at);
    if (!isZero) growth.copy(next).overAt(g, below);
    next.store(g, below);
    followsZero = isZero;
  }
}
