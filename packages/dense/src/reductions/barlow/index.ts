import type { MatrixLike, Svd } from "@hra/core";
import { RotatedBlock } from "@hra/kernels";
import { checkVectorOptions, type VectorOptions } from "../../checks.ts";
import { sliceWidth, timesQRoom } from "../../factor/orthogonal-factor.ts";
import { HIGH_DRIFT } from "../../svd/accuracy.ts";
import { checkedSvd, type SvdCore } from "../../svd/frame.ts";
import { asBidiagonal, type Bidiagonalization, reduceAlone } from "../alone.ts";
import { coreOf, type Reduction, solveBidiagonal } from "../reduction.ts";
import { BarlowReduction } from "./reduce.ts";

const barlowReduction: Reduction = {
  preconditioned: true,
  drift: HIGH_DRIFT,
  room: (_, n, vectors) =>
    BarlowReduction.room(n) + (vectors ? Math.max(timesQRoom(n, n), RotatedBlock.room(sliceWidth(n), n)) : 0),
  reduce: (workspace, C) => new BarlowReduction(workspace, C),
};

export const barlowCore: SvdCore = /* @__PURE__ */ coreOf(barlowReduction, solveBidiagonal);

/**
 * The SVD by pivoted QR, Barlow's bidiagonal reduction and dqds: nearly the accuracy of Jacobi's method, without its
 * sweeps.
 *
 * Where A is a row or column scaling of a matrix B, each value has a relative error of a few ε times the condition
 * number of B and a growth factor, as long as the values span less than about 290 decades. The growth is small for a
 * full B, but may cost every digit where B is nearly diagonal; it is measured, and `accuracy` says what holds.
 * 2mn² + 4n³ flops, and 4mn² + 3n³ more with vectors. Up to order 10,000.
 * Barlow (2002), §3 and Algorithm 6.1.
 */
export function barlowSvd(A: MatrixLike, options: VectorOptions = {}): Svd {
  return checkedSvd(barlowCore, A, options);
}

/**
 * Reduces A to a bidiagonal matrix that keeps even its tiny singular values, under the conditions and at the cost of
 * {@link barlowSvd}; only that function reports the growth factor. U and V are orthonormal. Up to order 10,000.
 * Barlow (2002), §3 and Algorithm 6.1.
 */
export function barlowBidiagonalization(A: MatrixLike, options: VectorOptions = {}): Bidiagonalization {
  return asBidiagonal(reduceAlone(barlowReduction, 1, A, checkVectorOptions(options)));
}
