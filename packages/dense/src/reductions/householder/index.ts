import type { MatrixLike, Svd } from "@hra/core";
import { checkInteger } from "@hra/core/internal";
import { checkVectorOptions, type VectorOptions } from "../../checks.ts";
import { checkedSvd, type SvdCore } from "../../svd/frame.ts";
import { asBidiagonal, type Bidiagonalization, reduceAlone } from "../alone.ts";
import { coreOf, solveBidiagonal } from "../reduction.ts";
import { householderReduction, TUNED_BLOCKING } from "./reduce.ts";

/** The options of {@link householderBidiagonalization}. */
export interface HouseholderOptions extends VectorOptions {
  /**
   * The steps whose updates are made together, from 1 (Algorithm I) to 256 (Algorithm III). By default, 16 while more
   * than two million entries are left to reduce, and then 1.
   */
  readonly blockSize?: number;
}

export const householderCore: SvdCore = /* @__PURE__ */ coreOf(
  /* @__PURE__ */ householderReduction(TUNED_BLOCKING),
  solveBidiagonal,
);

/**
 * The SVD by Householder bidiagonalization and dqds: the fastest dense method.
 *
 * Each value is right to a few ε times the largest, so small ones may have no digits; `accuracy` says what holds. For
 * m ≥ n, 4mn² − 4n³/3 flops, and twice that with vectors. Up to order 10,000. Golub and
 * Kahan (1965), arranged as in Howell, Demmel, Fulton, Hammarling and Marmol (2006), Algorithms I and III.
 */
export function householderSvd(A: MatrixLike, options: VectorOptions = {}): Svd {
  return checkedSvd(householderCore, A, options);
}

/**
 * Reduces A to bidiagonal form by reflectors from both sides, with one pass over the matrix for each column.
 *
 * U and V are orthonormal, and U·B·Vᵀ is within a few ε·‖A‖ of A. For m ≥ n, 4mn² − 4n³/3 flops, and twice that with
 * vectors. Up to order 10,000. Howell, Demmel, Fulton, Hammarling and Marmol (2006),
 * Algorithms I and III.
 */
export function householderBidiagonalization(A: MatrixLike, options: HouseholderOptions = {}): Bidiagonalization {
  const vectors = checkVectorOptions(options, "blockSize");
  const { blockSize } = options;
  const blocking =
    blockSize === undefined ? TUNED_BLOCKING : { steps: checkInteger("blockSize", blockSize, 1, 256), leastEntries: 0 };
  return asBidiagonal(reduceAlone(householderReduction(blocking), 1, A, vectors));
}
