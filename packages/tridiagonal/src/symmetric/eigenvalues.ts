import { HraError } from "@hra/core";
import { checkChoice, checkFlag, checkLimit, checkOptions, checkSubset, checkVector } from "@hra/core/internal";
import { type Bands, checkBands, symmetrizingObstacle } from "../bands.ts";
import { checkWork, fasterMethod, MAX_ORDER } from "./cost.ts";
import type { SymmetricEigenvalues, SymmetricOptions } from "./options.ts";
import { diagonalSpectrum, symmetrizableSpectrum } from "./spectrum.ts";

function checkSymmetricOptions(options: SymmetricOptions): void {
  checkOptions(options, ["method", "vectors", "precision", "smallest", "largest", "certify"]);
  checkChoice("method", options.method ?? "dqds", ["dqds", "bisection"]);
  checkChoice("precision", options.precision ?? "double", ["double", "high"]);
  checkFlag("vectors", options.vectors);
  checkFlag("certify", options.certify);
}

function solveChecked(bands: Bands, options: SymmetricOptions): SymmetricEigenvalues {
  const n = bands.diag.length;
  checkSymmetricOptions(options);
  const count = checkSubset(options, n);
  const method = options.method ?? fasterMethod(n, options);
  checkLimit("the order", n, MAX_ORDER);
  const splitsFully = bands.lower.every((entry, i) => entry === 0 || bands.upper[i] === 0);
  if (splitsFully && !options.vectors) return diagonalSpectrum(bands.diag, options);
  checkWork(n, count, { ...options, method });
  return symmetrizableSpectrum(bands, { ...options, method });
}

/**
 * The eigenvalues of the symmetric tridiagonal matrix with diagonal `diag` and off-diagonal `off`, ascending.
 *
 * Each is at least as accurate as errors of a few units in the last place of the entries leave it, so the tiniest
 * values of graded and zero-diagonal matrices have all their digits, and a true 0 is returned as 0. `accuracy` is
 * proven by Sturm counts. With `vectors`, the eigenvectors are orthonormal, in tight clusters too.
 *
 * k values cost O(kn), and so do their vectors, apart from O(m²n) for m values that agree to 16 digits. The order may
 * be 2,000,000, with kn up to 10¹⁰, or 10⁸ with `vectors` or `precision: "high"`. The values start from dqds (Fernando
 * and Parlett 1994), and the vectors come from twisted factorizations (Ferreira and Parlett 2022, section 7.1).
 */
export function symmetricEigenvalues(
  diag: ArrayLike<number>,
  off: ArrayLike<number>,
  options: SymmetricOptions = {},
): SymmetricEigenvalues {
  const checked = checkVector("diag", diag);
  const band = checkVector("off", off, Math.max(0, checked.length - 1));
  return solveChecked({ lower: band, diag: checked, upper: band }, options);
}

/**
 * The eigenvalues of a tridiagonal matrix with no lower[i]·upper[i] negative, ascending. They are real, and have the
 * accuracy, cost and limits of {@link symmetricEigenvalues}, however far from symmetric the matrix is. Any other matrix
 * gets `NOT_APPLICABLE`.
 */
export function symmetrizableEigenvalues(
  lower: ArrayLike<number>,
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
  options: SymmetricOptions = {},
): SymmetricEigenvalues {
  const bands = checkBands(lower, diag, upper);
  const obstacle = symmetrizingObstacle(bands);
  if (obstacle) throw new HraError("NOT_APPLICABLE", `${obstacle}, so the eigenvalues may be complex; use tripleDqds`);
  return solveChecked(bands, options);
}
