import {
  type Accuracy,
  compensatedDot,
  HraError,
  type Inverse,
  Matrix,
  type Solution,
  type Values,
  type Wide,
  wide,
  wideDivide,
  wideToNumber,
} from "@hra/core";
import { EPSILON, exponentOf, gatherRows, inverseOrder, isNormal, maxAbs, scaleByPowerOfTwo } from "@hra/core/internal";
import { withWorkspace } from "@hra/kernels";
import { addProduct, allocateBlock, blockRoom, placeOf, productRoom, readBlock, storeBlock } from "../blocks/block.ts";
import { factorQr, qrRoom } from "../factor/pivoted-qr.ts";
import { applyReflectors, reflectorsRoom } from "../factor/reflectors.ts";
import { ErrorTally, scaleRightSide } from "../systems/solution.ts";
import { againstTruth } from "./accuracy.ts";

/** One singular value, with a bound on its error over the computed value. */
export interface BoundedValue {
  readonly size: Wide;
  readonly error: number;
}

/** The values in a form that does not overflow or underflow, each with its own error. */
export function boundedValues({ values, logValues, accuracy }: Values): BoundedValue[] {
  const sizes = Array.from(values, (value, i) => {
    if (isNormal(value) || !logValues || logValues[i] === -Infinity) return { size: wide(value), error: 0 };
    const exponent = Math.round(logValues[i] / Math.LN2);
    const size = wide(Math.exp(logValues[i] - exponent * Math.LN2), exponent);
    return { size, error: 2 * EPSILON * Math.abs(logValues[i]) };
  });
  const share = againstTruth(accuracy.estimate);
  return sizes.map(({ size, error }) => {
    const isRelative = accuracy.measure === "relative" || share === 0 || share === Infinity;
    return { size, error: error + (isRelative ? share : share * quotient(sizes[0].size, size)) };
  });
}

/** a / b as a double; Infinity for b = 0. */
export function quotient(a: Wide, b: Wide): number {
  return b.mantissa === 0 ? Infinity : wideToNumber(wideDivide(a, b));
}

/** Where a spectrum is cut into the values that count and those that count as 0. */
export interface Cut {
  readonly rank: number;
  /** How many values might belong on the other side. */
  readonly doubtful: number;
  /** The least value that counts. */
  readonly last?: BoundedValue;
  /** The sine of the angle by which the spaces on either side may be off (Wedin 1972; Li 1998). */
  readonly angle: number;
}

/** Without a tolerance, a value counts if it is this many times its own error. */
const SIGNIFICANT = 2;

/**
 * Cuts at `tolerance` times the largest value. Without one it keeps each value that is surely not 0. Without one, or
 * with 0, the aim is the exact rank, and `exactRank` is asked if a value is in doubt. `length` is the longer side of
 * the matrix.
 */
export function cutSpectrum(
  spectrum: Values,
  length: number,
  tolerance: number | undefined,
  exactRank: () => number | undefined,
): Cut {
  const values = boundedValues(spectrum);
  const { rank, doubtful } = tolerance
    ? countAbove(values, spectrum.accuracy, tolerance)
    : countNonzero(values, tolerance === 0 ? 0 : length * EPSILON, exactRank);
  if (rank === 0) return { rank, doubtful, angle: doubtful > 0 ? Infinity : 0 };
  const last = values[rank - 1];
  const gap = rank < values.length ? 1 - quotient(values[rank].size, last.size) : 1;
  const angle = (2 * last.error + (4 + length) * EPSILON) / gap;
  return { rank, doubtful, last, angle: angle < 1 && (tolerance === undefined || doubtful === 0) ? angle : Infinity };
}

type Count = Pick<Cut, "rank" | "doubtful">;

/** Each value over the largest. */
function sharesOf(values: readonly BoundedValue[]): number[] {
  return values.map(({ size }) => (size.mantissa === 0 ? 0 : quotient(size, values[0].size)));
}

function countAbove(values: readonly BoundedValue[], { measure, estimate }: Accuracy, tolerance: number): Count {
  const shares = sharesOf(values);
  const isClear = (share: number, i: number): boolean =>
    (i === 0 && estimate < 1) ||
    Math.abs(share - tolerance) > 2 * estimate * (tolerance + (measure === "normwise" ? 1 : share));
  return {
    rank: shares.filter((share) => share > tolerance).length,
    doubtful: shares.length - shares.filter(isClear).length,
  };
}

/** With `noise` 0 every value counts that might not be 0. Otherwise it is the share at which values without any bound are cut. */
function countNonzero(values: readonly BoundedValue[], noise: number, exactRank: () => number | undefined): Count {
  const nonzero = values.filter(({ size }) => size.mantissa !== 0);
  const sure = nonzero.filter(({ error }) => SIGNIFICANT * error < 1).length;
  const doubtful = values.filter(({ error }) => SIGNIFICANT * error >= 1).length;
  if (doubtful === 0) return { rank: sure, doubtful };
  const exact = exactRank();
  let rank = sure || sharesOf(values).filter((share) => share > noise).length;
  if (noise === 0) rank = Math.min(nonzero.length, exact ?? Infinity);
  return { rank, doubtful: rank === exact ? 0 : doubtful };
}

/** V·Σ⁻¹·Uᵀ over the values that the cut keeps; 2mnr flops. */
export function truncatedInverse(
  svd: Values & { readonly U: Matrix; readonly V: Matrix },
  { rank, last, angle }: Cut,
): Inverse {
  const [m, n] = [svd.U.nrows, svd.V.nrows];
  if (!last) return { matrix: new Matrix(n, m), accuracy: { measure: "normwise", estimate: angle } };
  const values = boundedValues(svd);
  const room = blockRoom(m, rank) + blockRoom(n, rank + m) + productRoom(Math.max(m, n));
  // Scaled so that its 2-norm is 1 / last.size.mantissa.
  const matrix = withWorkspace(room, (workspace) => {
    const U = storeBlock(workspace, leadingColumns(svd.U, rank));
    const V = storeBlock(workspace, leadingColumns(svd.V, rank));
    for (let k = 0; k < rank; k++) {
      const divisor = quotient(values[k].size, wide(1, last.size.exponent));
      for (let i = 0; i < n; i++) workspace.heap[placeOf(V, i, k)] /= divisor;
    }
    const product = allocateBlock(workspace, n, m);
    addProduct(workspace, product, 1, V, U, "ABt");
    return readBlock(workspace, product);
  });
  const error = angle / (last.size.mantissa * maxAbs(matrix.data));
  const largest = maxAbs(scaleByPowerOfTwo(matrix.data, -last.size.exponent));
  const share = largest < Infinity ? error + Number.MIN_VALUE / largest : Infinity;
  return { matrix, accuracy: { measure: "normwise", estimate: againstTruth(share) } };
}

/** A⁺·b, given A⁺ and its accuracy. */
export function applyInverse({ matrix, accuracy }: Inverse, b: Float64Array): Solution {
  const largest = maxAbs(matrix.data);
  if (largest === Infinity) {
    throw new HraError("NOT_APPLICABLE", "the pseudoinverse is beyond the double range; scale the matrix up");
  }
  const exponent = exponentOf(largest);
  const rows = matrix.transpose();
  scaleByPowerOfTwo(rows.data, -exponent);
  const { scaled, shift } = scaleRightSide(b, new Float64Array(b.length));
  const weight = scaled.reduce((sum, entry) => sum + Math.abs(entry), 0) * maxAbs(rows.data);
  const error = (againstTruth(accuracy.estimate) + EPSILON) * weight;
  const tally = new ErrorTally();
  const x = new Float64Array(matrix.nrows).map((_, i) =>
    tally.unscale(compensatedDot(rows.column(i), scaled), error, exponent + shift),
  );
  return { x, accuracy: tally.accuracy };
}

function leadingColumns({ nrows, data }: Matrix, count: number): Matrix {
  return new Matrix(nrows, count, data.subarray(0, nrows * count));
}

/** An orthonormal basis of what is orthogonal to the first `count` columns of V, which must be orthonormal. */
export function orthogonalComplement(V: Matrix, count: number): Matrix {
  const n = V.nrows;
  return withWorkspace(blockRoom(n, n) + qrRoom(n, count) + reflectorsRoom(n, n - count), (workspace) => {
    const qr = factorQr(workspace, storeBlock(workspace, leadingColumns(V, count)), false);
    const rest = allocateBlock(workspace, n, n - count);
    for (let j = 0; j < rest.ncols; j++) workspace.heap[placeOf(rest, count + j, j)] = 1;
    applyReflectors(workspace, qr, rest);
    return gatherRows(readBlock(workspace, rest), inverseOrder(qr.rowOrder));
  });
}
