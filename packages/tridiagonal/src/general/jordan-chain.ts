import { HraError, Matrix } from "@hra/core";
import { checkLimit } from "@hra/core/internal";
import { balance, checkBands } from "../bands.ts";
import { exactMultiplicity } from "../multiplicity.ts";
import { meanOf } from "./block-roots.ts";

/** What the mean of the eigenvalues is to a tridiagonal matrix C. */
export interface MeanEigenvalue {
  /** μ = trace / n, rounded. */
  readonly mean: number;
  /** Its algebraic multiplicity as an eigenvalue; 0 if it is none. */
  readonly multiplicity: number;
  /** A Jordan chain with that many columns: (C − μ·I)·x₀ = 0 and (C − μ·I)·xₖ = xₖ₋₁. The first entry of x₀ is 1. */
  readonly chain: Matrix;
}

const MAX_ORDER = 8_000;

/**
 * Whether trace / n is an eigenvalue of an unreduced tridiagonal matrix, how often, and with what Jordan chain.
 *
 * The multiplicity is found in exact arithmetic, and the chain by the three-term recurrence in doubles, at O(n) a vector;
 * the order may be 8,000. Throws `NOT_APPLICABLE` if an entry beside the diagonal is 0, or the chain overflows. Ferreira
 * and Parlett (2022), section 8.5.
 */
export function meanEigenvalue(
  lower: ArrayLike<number>,
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
): MeanEigenvalue {
  const bands = checkBands(lower, diag, upper);
  const n = bands.diag.length;
  checkLimit("the order", n, MAX_ORDER);
  const split = bands.lower.findIndex((entry, i) => entry === 0 || bands.upper[i] === 0);
  if (split >= 0) {
    throw new HraError(
      "NOT_APPLICABLE",
      `lower[${split}] or upper[${split}] is 0; split the matrix there, and pass each block`,
    );
  }
  const mean = meanOf(balance(bands));
  const chain = new Matrix(n, exactMultiplicity(bands, mean));
  for (let k = 0; k < chain.ncols; k++) {
    const x = chain.column(k);
    x[0] = k === 0 ? 1 : 0;
    for (let j = 0; j < n - 1; j++) {
      const behind = j > 0 ? bands.lower[j - 1] * x[j - 1] : 0;
      x[j + 1] = ((mean - bands.diag[j]) * x[j] - behind + (k > 0 ? chain.get(j, k - 1) : 0)) / bands.upper[j];
    }
  }
  if (!chain.data.every(Number.isFinite)) {
    throw new HraError(
      "NOT_APPLICABLE",
      "the Jordan chain overflows; scale the matrix so that upper is near 1 in size",
    );
  }
  return { mean, multiplicity: chain.ncols, chain };
}
