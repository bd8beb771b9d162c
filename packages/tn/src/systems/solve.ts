import { Matrix, type Solution, type Wide, wide } from "@hra/core";
import { checkFlag, checkOptions, checkVector, norm2 } from "@hra/core/internal";
import type { MatrixInput } from "@hra/structured";
import { checkMatrix, sizeOf } from "@hra/structured/internal";
import { type Bd, transposed } from "../bd/bd.ts";
import { roundingError, substitutionError } from "../bd/errors.ts";
import { triangularize } from "../bd/reductions.ts";
import { applyRotations, type RotationSweep, undoRotations } from "../bd/rotations.ts";
import { restoreRows, transposedLayout } from "../build/layout.ts";
import { checkCubicWork, notApplicable, type Plan, planOf, singularError } from "../build/plan.ts";
import { WideArray } from "../wide/array.ts";
import { type Bounded, roundBounded } from "./bounded.ts";
import { alternate, applySignedInverse } from "./substitution.ts";

/** The options of {@link solve}. */
export interface SolveOptions {
  /** Solve Aᵀ·x = b instead. */
  readonly transpose?: boolean;
}

/** From b, and bounds on the sizes of its entries, to the solution. It may use both up. */
export type Solver = (b: WideArray, sizes: WideArray) => Bounded;

/** A⁻¹·b, whose error is a small multiple of |A⁻¹|·sizes (Demmel and Koev 2005, Proposition 7.2). Uses both up. */
export function solveSquare(bd: Bd, b: WideArray, sizes: WideArray): Bounded {
  const signed = alternate(b).doubles;
  const addsOnly = [1, -1].some((sign) => signed.every((entry, i) => sign * entry === sizes.doubles[i]));
  applySignedInverse(bd, addsOnly ? [b] : [b, sizes]);
  return { values: alternate(b), sizes: addsOnly ? b.magnitudes() : sizes, error: substitutionError(bd) };
}

/** The first n entries of Qᵀ·b. The rotations leave an error in each that is small beside the length of the sizes. */
export function project(
  rotations: readonly RotationSweep[],
  n: number,
  b: WideArray,
  sizes: WideArray,
): { projection: WideArray; length: Wide } {
  const exponent = sizes.topExponent();
  const rotated = b.toNumbers(-exponent);
  applyRotations(rotations, rotated);
  return { projection: WideArray.scaled(rotated.subarray(0, n), exponent), length: lengthOf(sizes) };
}

function lengthOf(v: WideArray): Wide {
  const exponent = v.topExponent();
  return wide(norm2(v.toNumbers(-exponent)), exponent);
}

const repeated = (n: number, { mantissa, exponent }: Wide): WideArray =>
  WideArray.scaled(new Float64Array(n).fill(mantissa), exponent);

/** R⁻¹·Qᵀ·b (Marco and Martínez 2010). */
function solveTall(bd: Bd, b: WideArray, sizes: WideArray): Bounded {
  const { R, rotations } = triangularize(bd);
  const { projection, length } = project(rotations, R.pivots.length, b, sizes);
  return { ...solveSquare(R, projection, repeated(projection.length, length)), error: roundingError(bd) };
}

/** Q·R⁻ᵀ·b, the shortest solution, where Aᵀ = Q·R. */
function solveWide(bd: Bd, b: WideArray, sizes: WideArray): Bounded {
  const { R, rotations } = triangularize(transposed(bd));
  const { ncols } = bd.multipliers;
  const inner = solveSquare(transposed(R), b, sizes);
  const exponent = inner.sizes.topExponent();
  const x = undoRotations(rotations, new Matrix(b.length, 1, inner.values.toNumbers(-exponent)), ncols).data;
  const noise = repeated(ncols, lengthOf(inner.sizes));
  return { values: WideArray.scaled(x, exponent), sizes: noise, error: roundingError(bd) };
}

/** The solver for a matrix of any shape. */
export function solverOf(bd: Bd): Solver {
  const { nrows, ncols } = bd.multipliers;
  return (b, sizes) => (nrows === ncols ? solveSquare : nrows > ncols ? solveTall : solveWide)(bd, b, sizes);
}

export function solutionOf({ layout, build }: Plan, b: Float64Array): Solution {
  const { nrows, ncols, rowOrder, rowSigns } = layout;
  if (nrows !== ncols) checkCubicWork(nrows, ncols);
  const sorted = new WideArray(rowSigns.map((sign, i) => sign * b[rowOrder[i]]));
  const { numbers, accuracy } = roundBounded(solverOf(build())(sorted, sorted.magnitudes()));
  return { x: restoreRows(new Matrix(ncols, 1, numbers), layout.columnOrder, layout.columnSigns).data, accuracy };
}

/**
 * The solution of A·x = b for a matrix that `decompose` takes: the least-squares one if A is tall, the shortest if
 * wide. `accuracy` is relative where no term cancelled, and otherwise a computed normwise bound.
 *
 * For a square A the error is about n·ε·|A⁻¹|·|b|, so every component is accurate if b alternates in sign once the
 * nodes are sorted; 2n² flops, and as many for the bound; up to order 5000. Björck and Pereyra's method, as in Demmel
 * and Koev (2005), Algorithm 4.1. Other shapes take O(mn²), through QR. Throws `SINGULAR` for a square matrix with
 * repeated nodes.
 */
export function solve(A: MatrixInput, b: ArrayLike<number>, options: SolveOptions = {}): Solution {
  checkOptions(options, ["transpose"]);
  const transpose = checkFlag("transpose", options.transpose);
  const matrix = checkMatrix(A);
  const [nrows, ncols] = sizeOf(matrix);
  const rhs = checkVector("b", b, transpose ? ncols : nrows);
  const plan = planOf(matrix);
  if ("reason" in plan) throw plan.singular && nrows === ncols ? singularError(plan) : notApplicable(plan.reason);
  if (!transpose) return solutionOf(plan, rhs);
  return solutionOf({ layout: transposedLayout(plan.layout), build: () => transposed(plan.build()) }, rhs);
}
