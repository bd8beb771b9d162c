import type { Eigenpairs, Matrix, Values, Wide } from "@hra/core";
import { checkChoice, checkOptions, gatherColumns, identityOrder, toSpectrum } from "@hra/core/internal";
import type { MatrixInput } from "@hra/structured";
import { type Bd, isSymmetric } from "../bd/bd.ts";
import { relativeAccuracy } from "../bd/errors.ts";
import { tridiagonalize } from "../bd/reductions.ts";
import { restoreRows, similaritySign } from "../build/layout.ts";
import { checkCubicWork, checkPlan, checkSquare, notApplicable, type Plan } from "../build/plan.ts";
import { nonsymmetricEigenpairs } from "../eigenvectors/nonsymmetric.ts";
import { tridiagonalizeByCauchon } from "./cauchon-reduction.ts";
import { svdOfBd } from "./svd.ts";
import { tridiagonalEigenvalues } from "./values.ts";

/** The options of {@link eigenvalues}. */
export interface EigenvalueOptions {
  /** `"tn"`, the default and the faster, works on the bidiagonal decomposition; `"cauchon"` on the Cauchon matrix. */
  readonly method?: "tn" | "cauchon";
}

/** Why the eigenvalues of A are not those of ±T, if they are not. */
export function eigenObjection({ layout }: Plan): string | undefined {
  if (similaritySign(layout) !== 0) return undefined;
  return "it is totally nonnegative only in an order or with signs that differ between its rows and its columns";
}

function checkedBd(plan: Plan): Bd {
  const { nrows, ncols } = plan.layout;
  checkSquare("an eigenvalue problem", [nrows, ncols]);
  const objection = eigenObjection(plan);
  if (objection) throw notApplicable(objection);
  checkCubicWork(nrows, ncols);
  return plan.build();
}

/** The ascending eigenvalues of sign·T, from those of T. */
function signed(values: Wide[], sign: number): Wide[] {
  return sign > 0 ? values : values.map(({ mantissa, exponent }) => ({ mantissa: -mantissa, exponent })).reverse();
}

const reversedColumns = (X: Matrix): Matrix => gatherColumns(X, identityOrder(X.ncols).reverse());

export function eigenvaluesOf(plan: Plan, method: "tn" | "cauchon"): Values {
  const bd = checkedBd(plan);
  const values = tridiagonalEigenvalues(method === "tn" ? tridiagonalize(bd) : tridiagonalizeByCauchon(bd));
  return { ...toSpectrum(signed(values, similaritySign(plan.layout))), accuracy: relativeAccuracy(bd) };
}

/** A symmetric totally nonnegative matrix is positive definite, so its singular vectors serve. */
function symmetricEigenpairs(bd: Bd): { values: Wide[]; vectors: Matrix } {
  const { values, V } = svdOfBd(bd);
  return { values: values.reverse(), vectors: reversedColumns(V) };
}

export function eigenpairsOf(plan: Plan): Eigenpairs & { readonly vectors: Matrix } {
  const { layout } = plan;
  const bd = checkedBd(plan);
  const sign = similaritySign(layout);
  const { values, vectors } = isSymmetric(bd) ? symmetricEigenpairs(bd) : nonsymmetricEigenpairs(bd);
  return {
    ...toSpectrum(signed(values, sign)),
    vectors: restoreRows(sign > 0 ? vectors : reversedColumns(vectors), layout.rowOrder, layout.rowSigns),
    accuracy: relativeAccuracy(bd),
  };
}

/**
 * The eigenvalues, ascending, of a square matrix that `decompose` takes, if one order sorts its rows and its columns.
 *
 * Each has a relative error of about n·ε (n²·ε has been seen), however far from normal the matrix is, and beyond the
 * double range too. O(n³); up to order 2000. Koev (2005), Algorithm 5.1, or Rasheed, Adm and Garloff (2026), Algorithm
 * 5.1.
 */
export function eigenvalues(A: MatrixInput, options: EigenvalueOptions = {}): Values {
  checkOptions(options, ["method"]);
  return eigenvaluesOf(checkPlan(A), checkChoice("method", options.method ?? "tn", ["tn", "cauchon"]));
}

/**
 * {@link eigenvalues}, with right eigenvectors.
 *
 * For a symmetric matrix they are orthonormal, and right to about n·ε over the relative gap of the value (Koev 2005,
 * Proposition 7.6); O(n³), up to order 2000.
 *
 * For any other they are those of its bidiagonal decomposition as rounded to doubles, to about ε in the 2-norm. No
 * theorem says how far that rounding moves them, so `accuracy` covers the values only. Where values agree to all 16
 * digits the vectors can be worse, or coincide, as those of a defective matrix must. O(n³) operations on numbers of 3n
 * bits or more: seconds at order 100, and up to order 250.
 */
export function eigenpairs(A: MatrixInput): Eigenpairs & { readonly vectors: Matrix } {
  return eigenpairsOf(checkPlan(A));
}
