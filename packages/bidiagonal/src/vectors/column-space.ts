import {
  type Accuracy,
  type Matrix,
  type Wide,
  wide,
  wideCompare,
  wideDivide,
  wideMultiply,
  wideToNumber,
} from "@hra/core";
import { checkFinite, checkOptions, EPSILON, identityOrder, invalid } from "@hra/core/internal";
import { withWorkspace } from "@hra/kernels";
import { type Bands, checkBands } from "../bands.ts";
import { wideSingularValues } from "../values/spectrum.ts";
import { Accumulator } from "./oqds/accumulator.ts";
import { smallestByOqds } from "./oqds/iteration.ts";
import { MAX_ORDER_WITH_ROTATIONS } from "./orthogonal-qd.ts";

const MAX_ORDER_FOR_RANK = 100_000;

/** The options of {@link numericalRank} and {@link columnSpace}. */
export interface RankOptions {
  /** Singular values up to this multiple of the largest count as zero; n·ε by default. With 0 the rank is exact. */
  readonly tolerance?: number;
}

/** The numerical column space of a matrix. */
export interface ColumnSpace {
  /** Its dimension, the numerical rank. */
  readonly rank: number;
  /** An orthonormal basis of it: `rank` columns. */
  readonly basis: Matrix;
  /** An orthonormal basis of its complement: the left singular vectors of the values that count as zero. */
  readonly complement: Matrix;
  /** A bound on the angle between the computed space and the true one of that dimension. */
  readonly accuracy: Accuracy;
}

/**
 * The number of singular values of a bidiagonal matrix above `tolerance` times the largest.
 *
 * It is right unless a value lies within about n·ε of that threshold, relatively, however small the tolerance is. At
 * most O(n²), for n up to 100,000. Araki (2021), §4.4.
 */
export function numericalRank(diag: ArrayLike<number>, upper: ArrayLike<number>, options: RankOptions = {}): number {
  return rankOf(checkBands(diag, upper, MAX_ORDER_FOR_RANK), options).rank;
}

/**
 * Orthonormal bases of the numerical column space of an upper bidiagonal matrix, and of its complement: dqds finds the
 * rank n − K, and the orthogonal qd algorithm stops once the K smallest values have converged.
 *
 * Both spaces are right to about n·ε over the relative gap at the cut. O((K + 1)·n²), for n up to 5000. For the row
 * space and the null space, pass both arrays reversed and reverse each basis vector. Araki (2021), §4.4.
 */
export function columnSpace(diag: ArrayLike<number>, upper: ArrayLike<number>, options: RankOptions = {}): ColumnSpace {
  const bands = checkBands(diag, upper, MAX_ORDER_WITH_ROTATIONS);
  const n = bands.diag.length;
  const { rank, values } = rankOf(bands, options);
  const gap = rank === 0 || rank === n ? 1 : 1 - wideToNumber(wideDivide(values[rank], values[rank - 1]));
  // The right vectors of the transpose are the ones wanted, and they need a quarter of the rotations of all vectors.
  return withWorkspace(Accumulator.room(n, false), (workspace) => {
    const accumulator = new Accumulator(workspace, bands.diag, bands.upper, true, false);
    const small = new Set(smallestByOqds(bands.diag, bands.upper, true, n - rank, accumulator).map(({ row }) => row));
    return {
      rank,
      basis: accumulator.right([...identityOrder(n)].filter((row) => !small.has(row))),
      complement: accumulator.right([...small]),
      accuracy: { measure: "normwise", estimate: ((4 * n + 4) * EPSILON) / gap },
    };
  });
}

function rankOf({ diag, upper }: Bands, options: RankOptions): { rank: number; values: Wide[] } {
  checkOptions(options, ["tolerance"]);
  const tolerance = checkFinite("tolerance", options.tolerance ?? diag.length * EPSILON);
  if (tolerance < 0) throw invalid("tolerance", tolerance, "0 or more");
  const widened = (band: Float64Array): Wide[] => Array.from(band, (entry) => wide(entry));
  const values = wideSingularValues(widened(diag), widened(upper));
  const isAbove = (value: Wide): boolean => wideCompare(value, wideMultiply(wide(tolerance), values[0])) > 0;
  return { rank: values.filter(isAbove).length, values };
}
