import { Matrix, type Wide, wideMultiply, wideSqrt } from "@hra/core";
import { reportProgress } from "@hra/core/internal";
import { type Bd, cloneBd, transposed } from "./bd.ts";
import { type RotationSweep, rotateColumnAway, undoRotations } from "./rotations.ts";
import { applySweep, type WorkingBd, withWorkingCopy } from "./sweep.ts";

/** The tridiagonal matrix L·D·U, with unit bidiagonal L and U. */
export interface TridiagonalFactors<Entry = Wide> {
  readonly lower: Entry[];
  readonly pivots: Entry[];
  readonly upper: Entry[];
}

/** An upper bidiagonal matrix F, and the rotations with A = Q_left·F·Q_rightᵀ. */
interface BidiagonalReduction {
  readonly diag: Wide[];
  readonly upper: Wide[];
  readonly left: RotationSweep[];
  readonly right: RotationSweep[];
}

/** Stage i of a reduction of order n costs (n − i)². */
export function reportStage(name: string, stage: number, order: number): void {
  reportProgress(name, 1 - (1 - stage / order) ** 3);
}

/** The multipliers next to the diagonal, above it. */
function superdiagonal({ multipliers, pivots }: Bd): Wide[] {
  return Array.from({ length: Math.max(0, pivots.length - 1) }, (_, k) =>
    multipliers.entries.wideAt(multipliers.at(k, k + 1)),
  );
}

/** The three innermost factors. */
function innerFactors(bd: Bd): TridiagonalFactors {
  return { lower: superdiagonal(transposed(bd)), pivots: bd.pivots.toWides(), upper: superdiagonal(bd) };
}

/**
 * Takes the factors that hold a column, below the subdiagonal, off the left of the product and puts them on its right.
 */
function moveColumnAround(bd: WorkingBd, column: number): void {
  const { multipliers, x } = bd;
  const [first, last] = [column + 2, multipliers.nrows - 1];
  for (let j = first; j <= last; j++) {
    x.copy(j, multipliers.entries, multipliers.at(j, column));
    multipliers.entries.set(multipliers.at(j, column), 0);
  }
  applySweep(bd, first, last, column);
}

/** A tridiagonal matrix that is similar to a square one (Koev 2005, Algorithm 5.1). */
export function tridiagonalize(original: Bd): TridiagonalFactors {
  return withWorkingCopy(original, (bd) => {
    const n = bd.pivots.length;
    for (let i = 0; i < n - 2; i++) {
      reportStage("Reducing to tridiagonal form", i, n);
      moveColumnAround(bd, i);
      moveColumnAround(transposed(bd), i);
    }
    return innerFactors(bd);
  });
}

/** Golub–Kahan bidiagonalization of a matrix with m ≥ n (Koev 2005, Algorithm 6.1). */
export function bidiagonalize(original: Bd): BidiagonalReduction {
  return withWorkingCopy(original, (bd) => {
    const n = bd.pivots.length;
    const [left, right]: RotationSweep[][] = [[], []];
    for (let i = 0; i < n; i++) {
      reportStage("Reducing to bidiagonal form", i, n);
      left.push(rotateColumnAway(bd, i, i + 1));
      right.push(rotateColumnAway(transposed(bd), i, i + 2));
    }
    const { pivots, upper } = innerFactors(bd);
    return { diag: pivots, upper: upper.map((multiplier, k) => wideMultiply(pivots[k], multiplier)), left, right };
  });
}

/** A = Q·R for m ≥ n, with R square: the left half of {@link bidiagonalize} (Marco and Martínez 2010). */
export function triangularize(original: Bd): { R: Bd; rotations: RotationSweep[] } {
  return withWorkingCopy(original, (bd) => {
    const n = bd.pivots.length;
    const rotations = Array.from({ length: n }, (_, i) => {
      reportStage("Reducing to triangular form", i, n);
      return rotateColumnAway(bd, i, i + 1);
    });
    return { R: cloneBd(bd, n, n), rotations };
  });
}

/** A = left·F·rightᵀ for m ≥ n, with F upper bidiagonal and orthonormal columns in the other two. */
export function bidiagonalForm(bd: Bd): { diag: Wide[]; upper: Wide[]; left: Matrix; right: Matrix } {
  const { diag, upper, left, right } = bidiagonalize(bd);
  const identity = Matrix.identity(diag.length);
  return {
    diag,
    upper,
    left: undoRotations(left, identity, bd.multipliers.nrows),
    right: undoRotations(right, identity, diag.length),
  };
}

/**
 * A = Q·L·diag(pivots)·Lᵀ·Qᵀ for a symmetric A, with the multipliers below the diagonal of L (Dopico and Koev 2006).
 */
export function tridiagonalForm(original: Bd): { pivots: Wide[]; multipliers: Wide[]; Q: Matrix } {
  return withWorkingCopy(original, (bd) => {
    const n = bd.pivots.length;
    const rotations: RotationSweep[] = [];
    for (let i = 0; i < n - 2; i++) {
      reportStage("Reducing to tridiagonal form", i, n);
      rotations.push(rotateColumnAway(bd, i, i + 2));
      rotateColumnAway(transposed(bd), i, i + 2);
    }
    const { lower, pivots, upper } = innerFactors(bd);
    const multipliers = lower.map((multiplier, k) => wideSqrt(wideMultiply(multiplier, upper[k])));
    return { pivots, multipliers, Q: undoRotations(rotations, Matrix.identity(n), n) };
  });
}
