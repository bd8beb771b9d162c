import { toScaled, wideAbs } from "@hra/cauchy/internal";
import { type Eigenpairs, HraError, Matrix, type Wide, wide, wideCompare, wideDivide, wideToNumber } from "@hra/core";
import { gatherColumns, invalid, maxAbs, norm2, sliceColumns } from "@hra/core/internal";
import { orthogonalError } from "../accuracy.ts";
import { factorSymmetric } from "../build/dense.ts";
import { multiply } from "../graded.ts";
import { type AnyRrd, areEqual, checkRrd, checkSize, type RrdLike } from "../rrd.ts";
import { type VectorsOption, wantsVectors, wideSvd } from "../svd.ts";
import { cancellationBound, type Diagonalization, toEigenpairs } from "./eigenpairs.ts";
import { diagonalizeImplicitly } from "./implicit-jacobi.ts";

/** Singular values this close belong to one cluster: were they ±λ, their vectors would be mixed. */
const CLUSTER_RATIO = 0.95;
/** A defect of symmetry this many times the singular values' error is not the work of rounding. */
const SYMMETRY_MARGIN = 100;
/** With a larger error than this, the singular vectors are no evidence of symmetry. */
const LARGEST_DOUBT = 1e-3;

function notSymmetric(clause: string): HraError {
  return new HraError("NOT_APPLICABLE", `X·diag(d)·Yᵀ ${clause}; rrdSvd takes any`);
}

/** The end of the cluster that begins at `start`. */
function clusterEnd(values: readonly Wide[], start: number): number {
  let end = start + 1;
  while (end < values.length && wideToNumber(wideDivide(values[end], values[end - 1])) > CLUSTER_RATIO) end++;
  return end;
}

/** How far a cluster's Vᵀ·U is from what a symmetric matrix gives: orthogonal, and symmetric once multiplied by Σ. */
function symmetryDefect(overlaps: Matrix, sizes: Float64Array): number {
  const skew = (i: number, j: number): number =>
    (overlaps.get(i, j) * sizes[j] - overlaps.get(j, i) * sizes[i]) / (sizes[i] + sizes[j]);
  const shortfalls = sizes.map((_, j) => 1 - norm2(overlaps.column(j)));
  return Math.max(maxAbs(shortfalls), maxAbs(Matrix.tabulate(sizes.length, sizes.length, skew).data));
}

/** The signs of a cluster's eigenvalues, from the largest in size down, and their eigenvectors. */
function resolveCluster(
  values: readonly Wide[],
  U: Matrix,
  V: Matrix,
  tolerance: number,
): { signs: number[]; vectors: Matrix; defect: number } {
  const overlaps = multiply(V, U, "AtB");
  const sizes = toScaled(values).values;
  const defect = symmetryDefect(overlaps, sizes);
  if (defect > tolerance) throw notSymmetric("is not symmetric, as its singular vectors show");
  if (values.length === 1) return { signs: [overlaps.data[0] < 0 ? -1 : 1], vectors: V, defect };
  // Vᵀ·A·V = Vᵀ·U·Σ. Of two mirrored entries, the one with the smaller singular value has the smaller error.
  const entry = (i: number, j: number): number => overlaps.get(Math.min(i, j), Math.max(i, j)) * sizes[Math.max(i, j)];
  const small = diagonalizeImplicitly(factorSymmetric(Matrix.tabulate(values.length, values.length, entry)), true);
  const found = values.map((_, k) => small.values[k] ?? wide(0));
  const order = [...found.keys()].sort((i, j) => wideCompare(wideAbs(found[j]), wideAbs(found[i])));
  return {
    signs: order.map((k) => (found[k].mantissa < 0 ? -1 : 1)),
    vectors: multiply(V, gatherColumns(small.vectors as Matrix, order)),
    defect,
  };
}

/** The signed SVD of a checked decomposition of a symmetric matrix. */
export function diagonalizeBySvd(rrd: AnyRrd, vectors: boolean): Diagonalization {
  checkSize(rrd.X.nrows, rrd.X.nrows);
  const svd = wideSvd({ ...rrd, Y: rrd.Y ?? rrd.X }, true);
  const [U, V] = [svd.U as Matrix, svd.V as Matrix];
  const values = svd.values.filter(({ mantissa }) => mantissa !== 0);
  const error = rrd.error + orthogonalError(rrd);
  const tolerance = SYMMETRY_MARGIN * error * svd.sensitivity;
  let defects = 0;
  const signs: number[] = [];
  for (let start = 0; start < values.length; start = signs.length) {
    const end = clusterEnd(values, start);
    const [left, right] = [U, V].map((factor) => sliceColumns(factor, start, end));
    const cluster = resolveCluster(values.slice(start, end), left, right, tolerance);
    signs.push(...cluster.signs);
    defects += cluster.defect;
    V.data.set(cluster.vectors.data, start * V.nrows);
  }
  // What asymmetry passes the test parts the eigenvalues from the singular values by about its defect.
  const isSymmetric = !rrd.Y || areEqual(rrd.X, rrd.Y);
  const sensitivity = svd.sensitivity + (isSymmetric ? 0 : (2 * defects) / error);
  if (!isSymmetric && error * sensitivity > LARGEST_DOUBT)
    throw notSymmetric("cannot be shown to be symmetric, as X or Y is too ill-conditioned");
  return {
    values: values.map(({ mantissa, exponent }, k) => wide(signs[k] * mantissa, exponent)),
    vectors: vectors ? V : undefined,
    sensitivity,
    cancellation: cancellationBound(rrd, svd.sensitivity / 2),
  };
}

/**
 * The eigenvalues of a symmetric matrix X·diag(d)·Yᵀ, ascending, as its singular values with the signs that its
 * singular vectors show; with `vectors`, the eigenvectors too. Y need not be X, but the product must be symmetric:
 * one that its singular vectors do not show to be so gets `NOT_APPLICABLE`.
 *
 * It has the accuracy of {@link rrdSvd}. O(n³) for n up to 3000. After Dopico, Molera and Moro (2003).
 */
export function signedSvd(rrd: RrdLike, options: VectorsOption = {}): Eigenpairs {
  const vectors = wantsVectors(options);
  const checked = checkRrd(rrd);
  const { X, Y } = checked;
  if (X.nrows !== Y.nrows) throw invalid("the number of rows of Y", Y.nrows, `that of X, ${X.nrows}`);
  return toEigenpairs(checked, diagonalizeBySvd(checked, vectors));
}
