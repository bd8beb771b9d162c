import { type Accuracy, Matrix } from "@hra/core";
import { checkFlag, checkOptions, checkVector, norm2 } from "@hra/core/internal";
import type { MatrixInput } from "@hra/structured";
import { checkMatrix, sizeOf } from "@hra/structured/internal";
import { type Bd, roundingError, transposed } from "../bd/bd.ts";
import { triangularize } from "../bd/reductions.ts";
import { applyRotations, undoRotations } from "../bd/rotations.ts";
import { restoreRows, transposedLayout } from "../build/layout.ts";
import { checkCubicWork, notApplicable, type Plan, planOf, singularError } from "../build/plan.ts";
import { WideArray } from "../wide/array.ts";
import { type Bounded, roundBounded } from "./bounded.ts";
import { alternate, applySignedInverse, magnitudes } from "./substitution.ts";

/** The options of {@link solve}. */
export interface SolveOptions {
  /** Solve Aᵀ·x = b instead. */
  readonly transpose?: boolean;
}

/** The solution of a linear system or a least-squares problem. */
export interface Solution {
  /** The solution. */
  readonly x: Float64Array;
  /**
   * Relative where no term cancelled, as for a right-hand side that alternates; otherwise a computed normwise bound.
   */
  readonly accuracy: Accuracy;
}

/** The numbers times 2^exponent. */
function widened(numbers: Float64Array, exponent: number): WideArray {
  const array = WideArray.filled(numbers.length, 0);
  for (let i = 0; i < numbers.length; i++) array.set(i, numbers[i], exponent);
  return array;
}

/** A⁻¹·b, whose error is a small multiple of |A⁻¹|·sizes (Demmel and Koev 2005, Proposition 7.2). Uses both up. */
function solveSquare(bd: Bd, b: WideArray, sizes: WideArray): Bounded {
  const signed = alternate(b).doubles;
  const addsOnly = [1, -1].some((sign) => signed.every((entry, i) => sign * entry === sizes.doubles[i]));
  applySignedInverse(bd, addsOnly ? [b] : [b, sizes]);
  return { values: alternate(b), sizes: addsOnly ? magnitudes(b) : sizes, error: roundingError(bd) };
}

/** R⁻¹·Qᵀ·b (Marco and Martínez 2010). The rotations leave an error in each entry that is small beside ‖b‖. */
function solveTall(bd: Bd, b: WideArray, sizes: WideArray): Bounded {
  const { R, rotations } = triangularize(bd);
  const n = R.pivots.length;
  const exponent = sizes.topExponent();
  const rotated = b.toNumbers(-exponent);
  applyRotations(rotations, rotated);
  const noise = new Float64Array(n).fill(norm2(sizes.toNumbers(-exponent)));
  const solution = solveSquare(R, widened(rotated.subarray(0, n), exponent), widened(noise, exponent));
  return { ...solution, error: roundingError(bd) };
}

/** Q·R⁻ᵀ·b, the shortest solution, where Aᵀ = Q·R. */
function solveWide(bd: Bd, b: WideArray, sizes: WideArray): Bounded {
  const { R, rotations } = triangularize(transposed(bd));
  const { ncols } = bd.multipliers;
  const inner = solveSquare(transposed(R), b, sizes);
  const exponent = inner.sizes.topExponent();
  const x = undoRotations(rotations, new Matrix(b.length, 1, inner.values.toNumbers(-exponent)), ncols).data;
  const noise = new Float64Array(ncols).fill(norm2(inner.sizes.toNumbers(-exponent)));
  return { values: widened(x, exponent), sizes: widened(noise, exponent), error: roundingError(bd) };
}

/** The solution for any shape, given b and bounds on the sizes of its entries. Uses both up. */
export function solveBd(bd: Bd, b: WideArray, sizes: WideArray = magnitudes(b)): Bounded {
  const { nrows, ncols } = bd.multipliers;
  return (nrows === ncols ? solveSquare : nrows > ncols ? solveTall : solveWide)(bd, b, sizes);
}

export function solutionOf({ layout, build }: Plan, b: Float64Array): Solution {
  const { nrows, ncols, rowOrder, rowSigns } = layout;
  if (nrows !== ncols) checkCubicWork(nrows, ncols);
  const sorted = rowSigns.map((sign, i) => sign * b[rowOrder[i]]);
  const { numbers, accuracy } = roundBounded(solveBd(build(), new WideArray(sorted)));
  return { x: restoreRows(new Matrix(ncols, 1, numbers), layout.columnOrder, layout.columnSigns).data, accuracy };
}

/**
 * The solution of A·x = b for a matrix that `decompose` takes: the least-squares one if A is tall, the shortest if
 * wide.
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
