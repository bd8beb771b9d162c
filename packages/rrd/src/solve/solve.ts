import { shareOf, toSolution } from "@hra/cauchy/internal";
import { HraError, type Inverse, Matrix, type Solution } from "@hra/core";
import {
  checkVector,
  exponentOf,
  invalid,
  maxAbs,
  norm2,
  reportProgress,
  scaleByPowerOfTwo,
  timesPowerOfTwo,
} from "@hra/core/internal";
import { compounded, orthogonalError } from "../accuracy.ts";
import { checkRrd, type Rrd, type RrdLike } from "../rrd.ts";
import { withPseudoinverse } from "./pseudoinverse.ts";

/** The order of a square matrix. */
export function orderOf({ X, Y }: Rrd): number {
  if (X.nrows !== Y.nrows)
    throw invalid("the number of rows of Y", Y.nrows, `that of X, ${X.nrows}, for a square matrix`);
  return X.nrows;
}

function refuseSingular({ X, Y, rank }: Rrd): void {
  if (X.nrows !== Y.nrows || rank >= X.nrows) return;
  const cause = `its rank is ${rank} and its order is ${X.nrows}`;
  throw new HraError("SINGULAR", `the matrix is singular: ${cause}; svd gives its null space`);
}

/**
 * The solution of X·diag(d)·Yᵀ·x = b. Where the matrix is not square it is the shortest least-squares solution; a
 * singular square one gets `SINGULAR`.
 *
 * The normwise error is about ε·(κ(Y) + κ(X)·‖A⁺‖·‖b‖ / ‖x‖). That last ratio is modest for most b, however
 * ill-conditioned A is. O(mr²) for rank r up to 3000. By Householder QR of X and Y.
 */
export function rrdSolve(rrd: RrdLike, b: ArrayLike<number>): Solution {
  const checked = checkRrd(rrd);
  const rhs = checkVector("b", b, checked.X.nrows);
  refuseSingular(checked);
  return withPseudoinverse(checked, (inverse) => {
    inverse.requireIndependent();
    const x = inverse.apply(rhs);
    const error = 1.5 * checked.error + orthogonalError(checked);
    const [left, right] = [inverse.left.inverseNorm, inverse.right.inverseNorm];
    const shift = exponentOf(maxAbs(rhs));
    const { mantissa, exponent } = inverse.norm();
    const reach = timesPowerOfTwo(mantissa * norm2(scaleByPowerOfTwo(rhs, -shift)), exponent + shift - x.exponent);
    const bound = error * (right * norm2(x.values) + reach * (1 + x.coefficients + left * x.residual));
    const safe = bound === 0 ? 0 : bound * (1 + compounded(error * (left + right)));
    return toSolution(x, shareOf(safe, maxAbs(x.values), safe));
  });
}

/**
 * The inverse of the square matrix X·diag(d)·Yᵀ. Throws `SINGULAR` for a singular one.
 *
 * The normwise error is about ε·(κ(X) + κ(Y)), whatever d is. O(n³) for n up to 3000.
 */
export function rrdInverse(rrd: RrdLike): Inverse {
  const checked = checkRrd(rrd);
  const n = orderOf(checked);
  refuseSingular(checked);
  return withPseudoinverse(checked, (inverse) => {
    inverse.requireIndependent();
    const { mantissa, exponent } = inverse.norm();
    const values = new Float64Array(n * n);
    for (let j = 0; j < n; j++) {
      reportProgress("columns of the inverse", j / n);
      const column = inverse.apply(new Float64Array(n).fill(1, j, j + 1));
      values.set(scaleByPowerOfTwo(column.values, column.exponent - exponent), j * n);
    }
    const change =
      (1.5 * checked.error + orthogonalError(checked)) * (inverse.left.inverseNorm + inverse.right.inverseNorm);
    const bound = mantissa === 0 ? 0 : compounded(change) * mantissa;
    const { x, accuracy } = toSolution({ values, exponent }, shareOf(bound, maxAbs(values), bound));
    return { matrix: new Matrix(n, n, x), accuracy };
  });
}
