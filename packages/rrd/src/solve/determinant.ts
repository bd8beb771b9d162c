import { measuredDeterminant, productOf } from "@hra/cauchy/internal";
import { HraError, type MeasuredDeterminant, type Wide, wide } from "@hra/core";
import { permutationSign, toDeterminant } from "@hra/core/internal";
import { type PivotedQr, placeOf } from "@hra/dense/internal";
import { compounded, orthogonalError } from "../accuracy.ts";
import { checkRrd, type RrdLike } from "../rrd.ts";
import { withPseudoinverse } from "./pseudoinverse.ts";
import { orderOf } from "./solve.ts";

/** The determinant of the block that was factored. Each reflector that is not the identity changes the sign. */
function determinantOf(heap: Float64Array, { vectors: R, tau, rowOrder, columnOrder }: PivotedQr): Wide {
  const diagonal = Array.from(tau, (weight, k) => wide((weight === 0 ? 1 : -1) * heap[placeOf(R, k, k)]));
  return productOf([wide(permutationSign(rowOrder) * permutationSign(columnOrder)), ...diagonal]);
}

/**
 * The determinant of the square matrix X·diag(d)·Yᵀ; exactly 0 if it has fewer terms than its order.
 *
 * The relative error is about nε·(κ(X) + κ(Y)), whatever d is. O(n³) for n up to 3000, by Householder QR of X and Y.
 */
export function rrdDeterminant(rrd: RrdLike): MeasuredDeterminant {
  const checked = checkRrd(rrd);
  const n = orderOf(checked);
  if (checked.rank < n) return measuredDeterminant(wide(0), 0);
  if (checked.rank > n) {
    const cause = `a matrix of order ${n} has ${checked.rank} terms, so they do not reveal its rank`;
    throw new HraError("NOT_APPLICABLE", `${cause}; multiply it out`);
  }
  return withPseudoinverse(checked, ({ workspace: { heap }, left, right, pivots }) => {
    const value = productOf([determinantOf(heap, left), determinantOf(heap, right), ...pivots]);
    // The columns' errors are independent, so their effects add up as √n; but an error in their lengths may be common.
    const columnError = Math.sqrt(n) * (checked.error + orthogonalError(checked) / 2);
    const estimate = compounded(3 * n * checked.error + columnError * (left.inverseNorm + right.inverseNorm));
    return { ...toDeterminant(value), accuracy: { measure: "relative", estimate } };
  });
}
