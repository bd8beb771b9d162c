// Eigenvectors of a nonsymmetric matrix: those of its tridiagonal form, taken back through the similarity.
import { Matrix, type Wide, wide, wideAdd, wideCompare, wideDivide, wideMultiply, wideSubtract } from "@hra/core";
import { norm2, reportProgress, UNIT_ROUNDOFF } from "@hra/core/internal";
import type { Bd } from "../bd/bd.ts";
import { type Elimination, type TridiagonalFactors, tridiagonalize } from "../bd/reductions.ts";
import { WideArray } from "../wide/array.ts";
import { Register } from "../wide/register.ts";
import { tridiagonalEigenvalues } from "./values.ts";

/** An eigenvalue, and the rows start…end − 1 of the irreducible block that it belongs to. */
interface BlockEigenvalue {
  readonly value: Wide;
  readonly start: number;
  readonly end: number;
}

const size = ({ mantissa, exponent }: Wide): Wide => ({ mantissa: Math.abs(mantissa), exponent });

function blockEigenvalues({ lower, pivots, upper }: TridiagonalFactors): BlockEigenvalue[] {
  const found: BlockEigenvalue[] = [];
  for (let start = 0, end = 1; end <= pivots.length; end++) {
    if (end < pivots.length && lower[end - 1].mantissa * upper[end - 1].mantissa !== 0) continue;
    const block = {
      lower: lower.slice(start, end - 1),
      pivots: pivots.slice(start, end),
      upper: upper.slice(start, end - 1),
    };
    for (const value of tridiagonalEigenvalues(block)) found.push({ value, start, end });
    start = end;
  }
  return found.sort((a, b) => wideCompare(a.value, b.value));
}

/** a + b for a > 0; where they cancel exactly, one rounding error of a, so that it can be divided by. */
function nonzeroSum(a: Wide, b: Wide): Wide {
  const sum = wideAdd(a, b);
  return sum.mantissa === 0 ? wideMultiply(a, wide(UNIT_ROUNDOFF)) : sum;
}

/** The eigenvector of L·D·U, by the twisted factorization of L·D·U − λ in differential form (Fernando 1997). */
function twistedVector(
  { lower, pivots, upper }: TridiagonalFactors,
  { value, start, end }: BlockEigenvalue,
): WideArray {
  const n = pivots.length;
  const coupling = (k: number): Wide => wideMultiply(wideMultiply(lower[k], upper[k]), pivots[k]);
  const [fromTop, fromBottom]: Wide[][] = [[], []];
  const s = [wideSubtract(wide(0), value)];
  for (let k = 0; k < n - 1; k++) {
    fromTop[k] = nonzeroSum(pivots[k], s[k]);
    s[k + 1] = wideSubtract(wideMultiply(coupling(k), wideDivide(s[k], fromTop[k])), value);
  }
  let p = wideSubtract(pivots[n - 1], value);
  let best = { twist: start, defect: undefined as Wide | undefined };
  for (let k = n - 1; k >= 0; k--) {
    const defect = size(wideAdd(wideAdd(s[k], p), value));
    if (k >= start && k < end && !(best.defect && wideCompare(best.defect, defect) < 0)) best = { twist: k, defect };
    if (k === 0) break;
    const isCoupled = coupling(k - 1).mantissa !== 0;
    fromBottom[k] = isCoupled ? nonzeroSum(coupling(k - 1), p) : nonzeroSum(value, wideSubtract(p, value));
    p = wideSubtract(isCoupled ? wideMultiply(pivots[k - 1], wideDivide(p, fromBottom[k])) : pivots[k - 1], value);
  }

  const z = WideArray.filled(n, 0);
  const entry = new Register();
  entry.set(1).store(z, best.twist);
  for (let k = best.twist - 1; k >= 0; k--)
    entry.times(-1).timesBy(pivots[k]).timesBy(upper[k]).overBy(fromTop[k]).store(z, k);
  entry.set(1);
  for (let k = best.twist; k < n - 1; k++)
    entry
      .times(-1)
      .timesBy(pivots[k])
      .timesBy(lower[k])
      .overBy(fromBottom[k + 1])
      .store(z, k + 1);
  return z;
}

/** Undoes the stages on z. The row stages subtract and the column stages add, so either may cancel. */
function transformBack(stages: readonly Elimination[], z: WideArray): void {
  const entry = new Register();
  for (let i = stages.length - 1; i >= 0; i--) {
    const { column, row } = stages[i];
    for (let j = i + 2; j < z.length; j++)
      entry
        .load(row, j)
        .timesAt(z, j)
        .times(-1)
        .plusAt(z, j - 1)
        .store(z, j - 1);
    for (let j = i + 2; j < z.length; j++)
      entry
        .load(column, j)
        .timesAt(z, j - 1)
        .plusAt(z, j)
        .store(z, j);
  }
}

/** The eigenvalues, ascending, and unit right eigenvectors (Koev 2005, section 7). */
export function accumulatedEigenpairs(bd: Bd): { values: Wide[]; vectors: Matrix } {
  const reduced = tridiagonalize(bd);
  const found = blockEigenvalues(reduced);
  const vectors = new Matrix(found.length, found.length);
  found.forEach((eigenvalue, k) => {
    reportProgress("Eigenvectors", k / found.length);
    const z = twistedVector(reduced, eigenvalue);
    transformBack(reduced.stages, z);
    const vector = z.toNumbers(-z.topExponent());
    const length = norm2(vector);
    vectors.column(k).set(vector.map((entry) => entry / length));
  });
  return { values: found.map(({ value }) => value), vectors };
}
