import { type Matrix, type MatrixLike, toMatrix } from "@hra/core";
import { checkInteger, reportProgress } from "@hra/core/internal";
import { vectorKernels, type Workspace, withWorkspace } from "@hra/kernels";
import { type Block, blockRoom, placeOf, productRoom, storeBlock } from "../../blocks/block.ts";
import { scaleBlock } from "../../blocks/scaling.ts";
import { checkOrder, checkSymmetric, checkVectorOptions, type VectorOptions } from "../../checks.ts";
import { columnsOfQ, timesQRoom } from "../../factor/orthogonal-factor.ts";
import { unscaled } from "../alone.ts";
import { PendingUpdates } from "../pending.ts";
import { type Bands, zeroBands } from "../reduction.ts";
import { Panel } from "./panel.ts";

/** The options of {@link symmetricBandReduction}. */
export interface SymmetricReductionOptions extends VectorOptions {
  /** The diagonals on each side of the main one, from 1 (tridiagonal, the default) to 256. */
  readonly bandwidth?: number;
  /** The reflectors whose updates are made together, from 1 to 256; 16 by default, and never fewer than `bandwidth`. */
  readonly blockSize?: number;
}

/** A = Q·T·Qᵀ, where T is symmetric and banded. */
export interface SymmetricReduction {
  /** The diagonals of T, from the main one out: `bands[d][i]` is T(i + d, i) and T(i, i + d). */
  readonly bands: readonly Float64Array[];
  /** With `vectors`: the orthogonal factor. */
  readonly Q?: Matrix;
}

/** Leaves the reflectors below the band of A. Each changes the trailing matrix C by −u·qᵀ − q·uᵀ. */
function reduce(workspace: Workspace, A: Block, width: number, blockSize: number): { bands: Bands; tau: number[] } {
  const { dot, addMultiple } = workspace.load(vectorKernels);
  const n = A.ncols;
  const bands = zeroBands(n, width);
  const taus: number[] = [];
  const pending = new PendingUpdates(workspace, n, n, 2 * (blockSize + width));
  const panel = new Panel(workspace, A, "column", width);
  const keep = (j: number, i: number, entry: number): void => {
    if (i >= j) bands[i - j][j] = entry;
  };
  for (let j = 0; j < n; j += width) {
    reportProgress("band reduction", 1 - (1 - j / n) ** 3);
    if (pending.count >= 2 * blockSize) pending.flush(A, j);
    const next = Math.min(j + width, n);
    const found = panel.factor(pending, j, next - j, next, keep);
    panel.multiply(found.length, next, next);
    found.forEach(({ tau, entry }, k) => {
      // p = τ·C·u, and q = p − (τ·uᵀp / 2)·u.
      const u = placeOf(panel.vectors, 0, k);
      const q = panel.weights(pending, k, tau, next, next);
      addMultiple(n, (-tau * dot(n, u, q)) / 2, u, q);
      pending.push(u, q);
      pending.push(q, u);
      bands[width][j + k] = entry;
      taus.push(tau);
      workspace.heap.copyWithin(placeOf(A, 0, j + k), u, u + n);
    });
  }
  return { bands, tau: taus };
}

/**
 * Reduces a symmetric matrix to tridiagonal or band form by an orthogonal similarity.
 *
 * Q·T·Qᵀ is within a few ε·‖A‖ of A. 2n³ flops, as both triangles are kept, and 2n³ more with vectors. Up to order
 * 10,000. Araki (2021): Algorithm 3 with `blockSize` 1, Dongarra's Algorithm 4 with more, and Algorithm 5 with a
 * `bandwidth` above 1.
 */
export function symmetricBandReduction(A: MatrixLike, options: SymmetricReductionOptions = {}): SymmetricReduction {
  const vectors = checkVectorOptions(options, "bandwidth", "blockSize");
  const { bandwidth = 1, blockSize = 16 } = options;
  checkInteger("bandwidth", bandwidth, 1, 256);
  checkInteger("blockSize", blockSize, 1, 256);
  const matrix = toMatrix(A, "A");
  checkSymmetric(matrix, "bandReduction takes any matrix");
  const n = matrix.ncols;
  checkOrder(n, n);
  const own =
    PendingUpdates.room(n, n, 2 * (blockSize + bandwidth)) + Panel.room(n, n, bandwidth) + productRoom(Infinity);

  return withWorkspace(blockRoom(n, n) + Math.max(own, vectors ? timesQRoom(n, n) : 0), (workspace) => {
    const block = storeBlock(workspace, matrix);
    const { exponent } = scaleBlock(workspace, block, false);
    const { bands, tau } = workspace.scoped(() => reduce(workspace, block, bandwidth, blockSize));
    unscaled(bands, exponent);
    if (!vectors) return { bands };
    return { bands, Q: columnsOfQ(workspace, { vectors: block, tau, offset: bandwidth }, 0, n) };
  });
}
