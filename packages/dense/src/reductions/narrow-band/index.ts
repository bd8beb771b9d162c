import { Matrix, type MatrixLike, type Svd, wide } from "@hra/core";
import {
  checkInteger,
  checkLimit,
  checkVector,
  exponentOf,
  maxAbs,
  scaleByPowerOfTwo,
  toSpectrum,
} from "@hra/core/internal";
import { checkOrder, checkVectorOptions, type VectorOptions } from "../../checks.ts";
import { EXACT, HIGH_DRIFT, spectrumAccuracy } from "../../svd/accuracy.ts";
import { checkedSvd, emptySvd, type SvdCore } from "../../svd/frame.ts";
import { type BandReduction, reduceAlone } from "../alone.ts";
import { coreOf } from "../reduction.ts";
import { solveLowerTridiagonal, solveUpperTridiagonal } from "./band-svd.ts";
import { bandReductionOf } from "./reduce.ts";

const MAX_BAND_ORDER = 50_000;

/** The options of {@link bandReduction}. */
export interface BandReductionOptions extends VectorOptions {
  /** The diagonals above the main one, from 1 to 256; 2 by default. */
  readonly bandwidth?: number;
}

export const narrowBandCore: SvdCore = /* @__PURE__ */ coreOf(
  /* @__PURE__ */ bandReductionOf(2),
  solveUpperTridiagonal,
);

/**
 * The SVD by reduction to three diagonals and the orthogonal qd algorithm on those.
 *
 * Each value is right to a few ε times the largest; `accuracy` says what holds. For m ≥ n, 4mn² − 4n³/3 flops, and
 * twice that and about 20n³ more with vectors. Up to order 10,000. Araki (2021), §3.
 */
export function narrowBandSvd(A: MatrixLike, options: VectorOptions = {}): Svd {
  return checkedSvd(narrowBandCore, A, options);
}

/**
 * Reduces A to an upper triangular band by reflectors from both sides, `bandwidth` of them for each pass over A.
 *
 * U and V are orthonormal, and U·B·Vᵀ is within a few ε·‖A‖ of A. For m ≥ n, 4mn² − 4n³/3 flops, and twice that with
 * vectors. Up to order 10,000. Araki (2021), Algorithm 5, for general matrices.
 */
export function bandReduction(A: MatrixLike, options: BandReductionOptions = {}): BandReduction {
  const vectors = checkVectorOptions(options, "bandwidth");
  const { bandwidth = 2 } = options;
  return reduceAlone(bandReductionOf(checkInteger("bandwidth", bandwidth, 1, 256)), bandwidth, A, vectors);
}

/**
 * The SVD of the lower triangular matrix L with L(i, i) = `diag[i]`, L(i + 1, i) = `first[i]` and L(i + 2, i) =
 * `second[i]`, by the orthogonal qd algorithm. For an upper one, exchange U and V.
 *
 * Each value is right to a few √n·ε times the largest; `accuracy` says what holds. O(n²) up to order 50,000, or about
 * 20n³ flops with vectors, up to order 10,000. Araki (2021), Algorithms 2 and 6 to 8.
 */
export function lowerTridiagonalSvd(
  diag: ArrayLike<number>,
  first: ArrayLike<number>,
  second: ArrayLike<number>,
  options: VectorOptions = {},
): Svd {
  const vectors = checkVectorOptions(options);
  const main = checkVector("diag", diag);
  const n = main.length;
  checkLimit("the length of diag", n, MAX_BAND_ORDER);
  if (vectors) checkOrder(n, n);
  const bands = [
    main,
    checkVector("first", first, Math.max(0, n - 1)),
    checkVector("second", second, Math.max(0, n - 2)),
  ];
  if (n === 0) return emptySvd(new Matrix(0, 0), vectors);

  const exponent = exponentOf(Math.max(...bands.map((band) => maxAbs(band))));
  for (const band of bands) scaleByPowerOfTwo(band, -exponent);
  const found = solveLowerTridiagonal(bands, vectors);
  const values = Array.from(found.values, (value) => wide(value, exponent));
  const accuracy = spectrumAccuracy({ nrows: n, values, exponent, entryError: EXACT, drift: HIGH_DRIFT });
  return { ...toSpectrum(values), ...found.sides, accuracy };
}
