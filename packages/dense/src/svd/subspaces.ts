import { compensatedDot, type Inverse, Matrix, type Solution, type Svd, wide } from "@hra/core";
import { maxAbs, norm2, scaleByPowerOfTwo } from "@hra/core/internal";
import { reflectorKernels, withWorkspace } from "@hra/kernels";
import {
  addProduct,
  allocateBlock,
  blockRoom,
  leadingColumns,
  placeOf,
  productRoom,
  readBlock,
  storeBlock,
} from "../blocks/block.ts";
import { columnsOfQ, timesQRoom } from "../factor/orthogonal-factor.ts";
import { factorQr, qrRoom } from "../factor/pivoted-qr.ts";
import { ErrorTally, scaleRightSide } from "../systems/solution.ts";
import { againstTruth } from "./accuracy.ts";
import { boundedValues, type Cut, quotient } from "./cut.ts";

/** An SVD that has its vectors. */
export type FullSvd = Required<Pick<Svd, "U" | "V">> & Svd;

/** An inverse whose entries are `matrix` times 2^exponent. */
export interface ScaledInverse extends Inverse {
  readonly exponent: number;
}

/** The values that a cut keeps, over a power of two that brings the least of them to [1, 2). */
function scaledValues(svd: Svd, { rank, last }: Cut): { sizes: number[]; least: number; exponent: number } {
  const { mantissa, exponent } = last?.size ?? wide(1);
  const kept = boundedValues(svd).slice(0, rank);
  return { sizes: kept.map(({ size }) => quotient(size, wide(1, exponent))), least: mantissa, exponent };
}

/** V·Σ⁻¹·Uᵀ over the values that the cut keeps, in a form that cannot overflow; 2mnr flops. It overwrites the vectors. */
export function scaledInverse(svd: FullSvd, cut: Cut): ScaledInverse {
  const { rank, angle } = cut;
  const [m, n] = [svd.U.nrows, svd.V.nrows];
  const { sizes, least, exponent } = scaledValues(svd, cut);
  const room = blockRoom(m, rank) + blockRoom(n, rank + m) + productRoom(Math.max(m, n));
  const matrix = withWorkspace(room, (workspace) => {
    const U = storeBlock(workspace, leadingColumns(svd.U, rank));
    const V = storeBlock(workspace, leadingColumns(svd.V, rank));
    for (let k = 0; k < rank; k++) workspace.load(reflectorKernels).divide(n, sizes[k], placeOf(V, 0, k));
    const product = allocateBlock(workspace, n, m);
    addProduct(workspace, product, 1, V, U, "ABt");
    return readBlock(workspace, product, new Matrix(n, m, (m < n ? svd.V : svd.U).data));
  });
  const estimate = rank === 0 ? angle : againstTruth(angle / (least * maxAbs(matrix.data)));
  return { matrix, exponent: -exponent, accuracy: { measure: "normwise", estimate } };
}

/** {@link scaledInverse} in doubles, with any overflow or underflow counted as error. */
export function truncatedInverse(svd: FullSvd, cut: Cut): Inverse {
  const { matrix, exponent, accuracy } = scaledInverse(svd, cut);
  if (cut.rank === 0) return { matrix, accuracy };
  const largest = maxAbs(scaleByPowerOfTwo(matrix.data, exponent));
  const rounding = largest < Infinity ? againstTruth(Number.MIN_VALUE / largest) : Infinity;
  return {
    matrix,
    accuracy: { measure: "normwise", estimate: accuracy.estimate + 2 * rounding },
  };
}

/** V·Σ⁻¹·Uᵀb over the values that the cut keeps; O(mn). */
export function truncatedSolution(svd: FullSvd, cut: Cut, b: Float64Array): Solution {
  const { sizes, least, exponent } = scaledValues(svd, cut);
  const { scaled, shift } = scaleRightSide(b, new Float64Array(b.length));
  const weights = sizes.map((size, k) => compensatedDot(svd.U.column(k), scaled) / size);
  const error = (cut.angle * norm2(scaled)) / least;
  const tally = new ErrorTally(true);
  const x = new Float64Array(svd.V.nrows).map((_, i) => {
    const entry = weights.reduce((sum, weight, k) => sum + weight * svd.V.get(i, k), 0);
    return tally.unscale(entry, error, shift - exponent);
  });
  return { x, accuracy: tally.accuracy };
}

/** An orthonormal basis of what is orthogonal to the first `count` columns of V, which must be orthonormal. */
export function orthogonalComplement(V: Matrix, count: number): Matrix {
  const n = V.nrows;
  return withWorkspace(blockRoom(n, count) + qrRoom(n, count) + timesQRoom(n, n - count), (workspace) => {
    const qr = factorQr(workspace, storeBlock(workspace, leadingColumns(V, count)), false);
    return columnsOfQ(workspace, qr, count, n);
  });
}
