// Which rank-revealing decomposition each type of matrix has.
import { formOf } from "@hra/cauchy/internal";
import {
  cauchyRrd,
  type RrdLike,
  symmetricTotallyNonnegativeRrd,
  symmetricVandermondeRrd,
  vandermondeRrd,
} from "@hra/rrd";
import {
  areEqual,
  factorPlan,
  factorSymmetricCauchy,
  factorSymmetricVandermonde,
  isSymmetricCauchy,
  revealsRank,
} from "@hra/rrd/internal";
import { type Checked, sizeOf } from "@hra/structured/internal";
import { planOf } from "@hra/tn/internal";

/** The work of factoring a matrix, or an objection. */
type Factoring = (() => RrdLike) | string;

/** The types that have a decomposition for any parameters. */
export const FACTORED_TYPES = [
  "cauchy",
  "vandermonde",
  "chebyshev-vandermonde",
  "symmetric-vandermonde",
  "symmetric-rrd",
  "rrd",
] as const;

/** The types that have one only where they are totally nonnegative. */
export const NONNEGATIVE_TYPES = [
  "tn",
  "generalized-vandermonde",
  "bernstein-vandermonde",
  "cauchy-vandermonde",
] as const;

/** The decomposition X·diag(d)·Yᵀ. */
export function factoringOf(matrix: Checked): Factoring {
  switch (matrix.type) {
    case "cauchy":
      return () => cauchyRrd(matrix.x, matrix.y, { rowScale: matrix.rowScale, colScale: matrix.colScale });
    case "vandermonde":
      return () => vandermondeRrd(matrix.nodes, { cols: matrix.cols });
    case "chebyshev-vandermonde":
      return () => vandermondeRrd(matrix.nodes, { basis: "chebyshev" });
    case "symmetric-vandermonde":
      return () => factorSymmetricVandermonde(matrix.a, matrix.n);
    case "symmetric-rrd":
    case "rrd": {
      const terms = matrix.d.filter((entry) => entry !== 0).length;
      const order = Math.min(...sizeOf(matrix));
      return terms <= order || order === 0 ? () => matrix : `its ${terms} terms are more than its rank can be`;
    }
    default: {
      const plan = planOf(matrix);
      return "reason" in plan ? `it is not totally nonnegative, for ${plan.reason}` : () => factorPlan(plan);
    }
  }
}

/** The decomposition X·diag(d)·Xᵀ; nothing where the description does not show the matrix to be symmetric. */
export function symmetricFactoringOf(matrix: Checked): Factoring | undefined {
  switch (matrix.type) {
    case "cauchy": {
      const form = formOf(matrix);
      return isSymmetricCauchy(form) ? () => factorSymmetricCauchy(form) : undefined;
    }
    case "symmetric-vandermonde":
      return revealsRank(matrix.a)
        ? () => symmetricVandermondeRrd(matrix.a, matrix.n)
        : 'for 2/3 < |a| < 3/2 it has no accurate symmetric decomposition, and takes method "signed-svd"';
    case "tn":
      return areEqual(matrix.bd, matrix.bd.transpose()) ? () => symmetricTotallyNonnegativeRrd(matrix.bd) : undefined;
    case "rrd":
      return areEqual(matrix.X, matrix.Y) ? () => matrix : undefined;
    case "symmetric-rrd":
      return () => matrix;
    default:
      return undefined;
  }
}
