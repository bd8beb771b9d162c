import type { Svd } from "@hra/core";
import { checkFlag, checkInteger, checkLimit, checkOptions, EPSILON, toSpectrum } from "@hra/core/internal";
import { withWorkspace } from "@hra/kernels";
import { checkBands } from "../bands.ts";
import type { BidiagonalSvd } from "./bidiagonal-svd.ts";
import { Accumulator } from "./oqds/accumulator.ts";
import { type Converged, smallestByOqds } from "./oqds/iteration.ts";

const MAX_ORDER = 1_000_000;
const MAX_WORK = 1e9;
/** The largest order at which rotations are accumulated. */
export const MAX_ORDER_WITH_ROTATIONS = 5000;

/** The options of {@link orthogonalQd}. */
export interface OrthogonalQdOptions {
  /** Also compute U and V. */
  readonly vectors?: boolean;
  /** Stop once the k smallest values are found, and return those. */
  readonly smallest?: number;
}

/**
 * The singular values of an upper bidiagonal matrix, and on request U and V, by the orthogonal qd algorithm with shifts.
 *
 * Every value has relative accuracy, whatever the span of the entries, and a zero is exact. The vectors are orthonormal,
 * and right to about n·ε over the relative gap. k values cost O(kn), for kn up to 10⁹ and n up to 10⁶; with vectors
 * O(kn²), for n up to 5000. von Matt (1994), Algorithms 6 to 8 and §9 to §14, with Araki (2021), §4.2 and §4.3.
 */
export function orthogonalQd(
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
  options: OrthogonalQdOptions & { readonly vectors: true },
): BidiagonalSvd;
export function orthogonalQd(diag: ArrayLike<number>, upper: ArrayLike<number>, options?: OrthogonalQdOptions): Svd;
export function orthogonalQd(
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
  options: OrthogonalQdOptions = {},
): Svd {
  const { diag: a, upper: b } = checkBands(diag, upper, MAX_ORDER);
  const n = a.length;
  checkOptions(options, ["vectors", "smallest"]);
  const vectors = checkFlag("vectors", options.vectors);
  const count = checkInteger("smallest", options.smallest ?? n, 0, n);
  if (vectors) checkLimit("the order", n, MAX_ORDER_WITH_ROTATIONS, "bidiagonalSvd takes larger matrices");
  checkLimit("the order times the number of values", n * count, MAX_WORK, "ask for fewer values");

  const resultOf = (found: readonly Converged[]): Svd => ({
    ...toSpectrum(found.map(({ value }) => value)),
    // Each step rounds each entry a few times, and a value waits through O(n) steps.
    accuracy: { measure: "relative", estimate: (4 * n + 4) * EPSILON },
  });
  if (!vectors) return resultOf(smallestByOqds(a, b, false, count));
  return withWorkspace(Accumulator.room(n, true), (workspace) => {
    const accumulator = new Accumulator(workspace, a, b, false, true);
    const found = smallestByOqds(a, b, false, count, accumulator);
    const rows = found.map(({ row }) => row);
    return { ...resultOf(found), U: accumulator.left(rows), V: accumulator.right(rows) };
  });
}
