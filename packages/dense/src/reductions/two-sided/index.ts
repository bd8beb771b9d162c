import { type MatrixLike, type Svd, toMatrix } from "@hra/core";
import { checkChoice } from "@hra/core/internal";
import { subBlock } from "../../blocks/block.ts";
import { checkOrder, checkVectorOptions, type VectorOptions } from "../../checks.ts";
import type { PivotedQr } from "../../factor/pivoted-qr.ts";
import { runSvd, type SvdCore } from "../../svd/frame.ts";
import { ANGLE_FORMULAS, type AngleFormula, type TwoByTwoKernel, tangents } from "./angles.ts";
import { kogbetliantz, kogbetliantzRoom } from "./sweeps.ts";

/** The options of {@link twoSidedJacobiSvd}. */
export interface TwoSidedJacobiOptions extends VectorOptions {
  /** `"tangent"` by default. With any other, `accuracy` is normwise. */
  readonly kernel?: TwoByTwoKernel;
}

/** Lower than that of the other methods, as its many sweeps rotate rows, which misses the cache. */
export const MAX_TWO_SIDED_ORDER = 4000;

function coreWith(angles: AngleFormula): SvdCore {
  return {
    preconditioned: true,
    room(_, n, vectors) {
      checkOrder(n, n, MAX_TWO_SIDED_ORDER);
      return kogbetliantzRoom(n, vectors);
    },
    decompose(workspace, L, vectors, { qr }) {
      // R is still above the reflectors, where the sweeps can work on it. So L, its transpose, is free to hold vectors.
      const R = subBlock((qr as PivotedQr).vectors, 0, 0, L.nrows);
      const found = kogbetliantz(workspace, R, angles, vectors ? L : undefined);
      return angles === tangents ? found : { ...found, extraError: Infinity };
    },
  };
}

export const twoSidedJacobiCore: SvdCore = /* @__PURE__ */ coreWith(tangents);

/**
 * The SVD by Kogbetliantz's two-sided Jacobi rotations, after a row-sorted QR factorization with column pivoting. Both
 * U and V are products of rotations.
 *
 * Where A is a row or column scaling of a matrix B, each value has a relative error of a few ε times the condition
 * number of B, as long as the values span less than about 290 decades; `accuracy` says what holds. 2mn² flops, then 4n³
 * for each of about 10 sweeps, or 12n³ with vectors. Up to order 4,000. Araki (2021), §5.
 */
export function twoSidedJacobiSvd(A: MatrixLike, options: TwoSidedJacobiOptions = {}): Svd {
  const vectors = checkVectorOptions(options, "kernel");
  const { kernel = "tangent" } = options;
  checkChoice("kernel", kernel, Object.keys(ANGLE_FORMULAS));
  return runSvd(coreWith(ANGLE_FORMULAS[kernel]), toMatrix(A, "A"), vectors);
}
