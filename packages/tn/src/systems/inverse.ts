import { type Inverse, Matrix, type MeasuredDeterminant, wide } from "@hra/core";
import { permutationSign, toDeterminant, UNIT_ROUNDOFF } from "@hra/core/internal";
import type { MatrixInput } from "@hra/structured";
import { checkMatrix, sizeOf } from "@hra/structured/internal";
import { substitutionError } from "../bd/errors.ts";
import {
  checkCubicWork,
  checkSquare,
  notApplicable,
  type Objection,
  type Plan,
  planOf,
  singularError,
} from "../build/plan.ts";
import { WideArray } from "../wide/array.ts";
import { Register } from "../wide/register.ts";
import { roundBounded } from "./bounded.ts";
import { applySignedInverse } from "./substitution.ts";

/** A unit vector alternates, so every column of the inverse is accurate. */
export function inverseOf({ layout, build }: Plan): Inverse {
  const { nrows: n, rowOrder, columnOrder, rowSigns, columnSigns } = layout;
  checkCubicWork(n, n);
  const bd = build();
  const columns = Array.from({ length: n }, () => WideArray.filled(n, 0));
  for (let j = 0; j < n; j++) columns[j].set(j, 1);
  applySignedInverse(bd, columns);
  const sizes = WideArray.filled(n * n, 0);
  for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) sizes.copy(i + j * n, columns[j], i);
  const { numbers, accuracy } = roundBounded({ values: sizes, sizes, error: substitutionError(bd) });
  const matrix = new Matrix(n, n);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) {
      const sign = columnSigns[i] * rowSigns[j] * ((i + j) % 2 === 0 ? 1 : -1);
      matrix.set(columnOrder[i], rowOrder[j], sign * numbers[i + j * n] + 0);
    }
  }
  return { matrix, accuracy };
}

/** The determinant for a plan, or for an objection that shows the matrix to be singular. */
export function determinantOf(plan: Plan | Objection): MeasuredDeterminant {
  if ("reason" in plan) return { ...toDeterminant(wide(0)), accuracy: { measure: "relative", estimate: 0 } };
  const { nrows: n, rowOrder, columnOrder, rowSigns, columnSigns } = plan.layout;
  const { pivots, roundings } = plan.build();
  const product = new Register().set(permutationSign(rowOrder) * permutationSign(columnOrder));
  for (let k = 0; k < n; k++) product.timesAt(pivots, k).times(rowSigns[k] * columnSigns[k]);
  const estimate = (n + 1) * (roundings + 2) * UNIT_ROUNDOFF;
  return { ...toDeterminant(product.toWide()), accuracy: { measure: "relative", estimate } };
}

/** The plan for a square matrix, or the objection that makes it singular. */
function squarePlan(call: string, A: MatrixInput): Plan | Objection {
  const matrix = checkMatrix(A);
  checkSquare(call, sizeOf(matrix));
  const plan = planOf(matrix);
  if ("reason" in plan && !plan.singular) throw notApplicable(plan.reason);
  return plan;
}

/**
 * The inverse of a square matrix that `decompose` takes. Throws `SINGULAR` for repeated nodes.
 *
 * Every entry has a relative error of about n·ε. 2n³ flops; up to order 2000. Demmel and Koev (2005), section 5.
 */
export function inverse(A: MatrixInput): Inverse {
  const plan = squarePlan("inverse", A);
  if ("reason" in plan) throw singularError(plan);
  return inverseOf(plan);
}

/**
 * The determinant of a square matrix that `decompose` takes: the product of its pivots, or 0 for repeated nodes.
 *
 * The relative error is about n·ε (times the last exponent, for a generalized Vandermonde matrix), beyond the double
 * range too. O(n²); up to order 5000. Koev (2005), section 2.
 */
export function determinant(A: MatrixInput): MeasuredDeterminant {
  return determinantOf(squarePlan("determinant", A));
}
