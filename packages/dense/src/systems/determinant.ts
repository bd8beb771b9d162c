import { type Matrix, type MeasuredDeterminant, type Wide, wide } from "@hra/core";
import {
  extAdd,
  extended,
  extMultiply,
  extToWide,
  permutationSign,
  reportProgress,
  timesPowerOfTwo,
  toDeterminant,
  UNIT_ROUNDOFF,
} from "@hra/core/internal";
import { residualKernels, type Workspace, withWorkspace } from "@hra/kernels";
import { placeOf } from "../blocks/block.ts";
import { againstTruth, type EntryError, isExact } from "../svd/accuracy.ts";
import { balance } from "./balance.ts";
import { exactRank } from "./exact-rank.ts";
import { SquareSystem, squareSystemRoom } from "./square-system.ts";

/**
 * The determinant, by LU on the balanced matrix, corrected for the rounding errors E = B − L·U through
 * det B ≈ det U·(1 + trace(B⁻¹E)). That squares the relative error. A singular matrix gets exactly 0. About 10n³ flops.
 */
export function determinantOf(A: Matrix, entryError: EntryError): MeasuredDeterminant {
  const n = A.nrows;
  const result = (value: Wide, estimate: number): MeasuredDeterminant => ({
    ...toDeterminant(value),
    accuracy: { measure: "relative", estimate },
  });
  return withWorkspace(squareSystemRoom(n), (workspace) => {
    const scales = balance(workspace, A);
    if (!scales) return result(wide(0), entryError.absoluteError === 0 ? 0 : Infinity);
    const system = new SquareSystem(workspace, A, scales, entryError);
    if (system.contraction < 0.5) {
      const { trace, slack } = firstOrderTerms(workspace, system, entryError);
      const error = 2 * UNIT_ROUNDOFF + slack + n * system.contraction ** 2 + trace ** 2;
      return result(pivotProduct(workspace, system, trace), againstTruth(error));
    }
    if (exactRank(A) === n) return result(pivotProduct(workspace, system, 0), Infinity);
    return result(wide(0), isExact(entryError) ? 0 : Infinity);
  });
}

/** The determinant that the factors give for A, times 1 + correction; rounded once. */
function pivotProduct({ heap }: Workspace, { factors, orders, scales }: SquareSystem, correction: number): Wide {
  const sign = permutationSign(orders.rowOrder) * permutationSign(orders.columnOrder);
  let product = extAdd(extended(sign), extended(sign * correction));
  for (let k = 0; k < factors.ncols; k++) {
    product = extMultiply(product, extended(heap[placeOf(factors, k, k)], scales.rows[k] + scales.columns[k]));
  }
  return extToWide(product);
}

/** trace(B⁻¹E), with E in double-double; and the bound on that trace for the error of the entries. */
function firstOrderTerms(
  workspace: Workspace,
  { B, factors, inverse, scales, high, low }: SquareSystem,
  { relativeError, absoluteError }: EntryError,
): { trace: number; slack: number } {
  const { heap } = workspace;
  const { addMultipleExactly } = workspace.load(residualKernels);
  const n = B.nrows;
  const one = workspace.store([1]);
  let trace = 0;
  let slack = 0;
  for (let j = 0; j < n; j++) {
    reportProgress("refining the determinant", j / n);
    heap.copyWithin(high, placeOf(B, 0, j), placeOf(B, n, j));
    heap.fill(0, low, low + n);
    for (let k = 0; k <= j; k++) {
      const factor = -heap[placeOf(factors, k, j)];
      addMultipleExactly(1, factor, one, high + k, low + k);
      addMultipleExactly(n - k - 1, factor, placeOf(factors, k + 1, k), high + k + 1, low + k + 1);
    }
    for (let i = 0; i < n; i++) {
      const cofactor = heap[placeOf(inverse, j, i)];
      const absolute = timesPowerOfTwo(absoluteError, -scales.rows[i] - scales.columns[j]);
      trace += cofactor * (heap[high + i] + heap[low + i]);
      slack += Math.abs(cofactor) * (relativeError * Math.abs(heap[placeOf(B, i, j)]) + absolute);
    }
  }
  return { trace, slack };
}
