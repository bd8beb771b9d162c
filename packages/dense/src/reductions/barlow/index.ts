import type { MatrixLike } from "@hra/core";
import { checkOptions } from "@hra/core/internal";
import { RotatedBlock } from "@hra/kernels";
import { checkedSvd, type DenseSvd, type DenseSvdOptions, type SvdCore } from "../../svd/frame.ts";
import { asBidiagonal, type Bidiagonalization, type ReductionOptions, reduceAlone } from "../alone.ts";
import { coreOf, type Reduction, solveBidiagonal } from "../reduction.ts";
import { timesReflectorsRoom } from "../reflected.ts";
import { BarlowReduction } from "./reduce.ts";

const barlowReduction: Reduction = {
  preconditioned: true,
  room: (_, n, vectors) =>
    BarlowReduction.room(n) + (vectors ? Math.max(timesReflectorsRoom(n, n), RotatedBlock.room(n, n)) : 0),
  reduce: (workspace, C, vectors) => new BarlowReduction(workspace, C, vectors),
};

export const barlowCore: SvdCore = /* @__PURE__ */ coreOf(barlowReduction, solveBidiagonal);

/**
 * The SVD by pivoted QR, Barlow's bidiagonal reduction and dqds: nearly the accuracy of Jacobi's method, without its
 * sweeps.
 *
 * Where A is a row or column scaling of a matrix B, each value has a relative error of a few ε times the condition
 * number of B and a growth factor, as long as the values span less than about 290 decades. The growth is small for a
 * full B, but may cost every digit where B is nearly diagonal; it is measured, and `accuracy` says what holds.
 * 2mn² + 4n³ flops, and 4mn² + 3n³ more with vectors. Up to order 16,000, or 10,000 with vectors.
 * Barlow (2002), §3 and Algorithm 6.1.
 */
export function barlowSvd(A: MatrixLike, options: DenseSvdOptions = {}): DenseSvd {
  return checkedSvd(barlowCore, A, options);
}

/**
 * Reduces A to a bidiagonal matrix that keeps even its tiny singular values, under the conditions and at the cost of
 * {@link barlowSvd}. U and V are orthonormal. Up to order 16,000, or 11,000 with vectors. Barlow (2002), §3 and
 * Algorithm 6.1.
 */
export function barlowBidiagonalization(A: MatrixLike, options: ReductionOptions = {}): Bidiagonalization {
  checkOptions(options, ["vectors"]);
  return asBidiagonal(reduceAlone(barlowReduction, 1, A, options));
}
