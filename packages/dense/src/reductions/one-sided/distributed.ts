import { Matrix, wide } from "@hra/core";
import { exponentOf, maxAbs, toSpectrum } from "@hra/core/internal";
import { type Workspace, withWorkspace } from "@hra/kernels";
import { readBlock } from "../../blocks/block.ts";
import { type EntryError, EXACT, spectrumAccuracy } from "../../svd/accuracy.ts";
import type { DenseSvd } from "../../svd/frame.ts";
import { type BandReduction, unscaled } from "../alone.ts";
import { checkVectorOrder, solveBidiagonal, zeroBands } from "../reduction.ts";
import { type Communicator, gatherFromAll, type RowShare } from "./communicator.ts";
import { orthonormalize } from "./orthonormalize.ts";
import { OneSidedReduction, type SumsPerColumn } from "./reduce.ts";

/** How to run the one-sided reduction. The same on every rank. */
export interface DistributedOptions {
  readonly vectors?: boolean;
  /** 1 by default. */
  readonly sums?: SumsPerColumn;
  readonly entryError?: EntryError;
}

/** What the ranks know together. */
interface Survey extends RowShare {
  readonly totalRows: number;
  /** That of the largest entry. */
  readonly exponent: number;
}

/** The one sum that comes before those of the columns. */
function survey(rows: Matrix, communicator: Communicator): Survey {
  const all = gatherFromAll(communicator, [rows.nrows, maxAbs(rows.data)]);
  let [rowsBefore, totalRows, largest] = [0, 0, 0];
  for (let rank = 0; rank < communicator.size; rank++) {
    if (rank === communicator.rank) rowsBefore = totalRows;
    totalRows += all[2 * rank];
    largest = Math.max(largest, all[2 * rank + 1]);
  }
  return { communicator, rowsBefore, totalRows, exponent: exponentOf(largest) };
}

function withReduction<Result>(
  rows: Matrix,
  { communicator, exponent }: Survey,
  { vectors = false, sums = 1 }: DistributedOptions,
  finish: (workspace: Workspace, reduction: OneSidedReduction) => Result,
): Result {
  return withWorkspace(OneSidedReduction.room(rows.nrows, rows.ncols, vectors), (workspace) => {
    const reduction = new OneSidedReduction(workspace, communicator, rows, exponent);
    reduction.run(sums);
    return finish(workspace, reduction);
  });
}

function noFactors(rows: Matrix, { vectors }: DistributedOptions): { U?: Matrix; V?: Matrix } {
  return vectors ? { U: new Matrix(rows.nrows, 0), V: new Matrix(rows.ncols, 0) } : {};
}

/**
 * The SVD of the matrix whose rows are those of rank 0, then those of rank 1, and so on. Every rank calls it with its
 * own finite `rows`, maybe none, and the same number n of columns. All get the same values, accuracy and V, and their
 * own rows of U. It takes n + 1 sums, and about n more with vectors.
 */
export function distributedSvd(rows: Matrix, communicator: Communicator, options: DistributedOptions = {}): DenseSvd {
  const whole = survey(rows, communicator);
  const { totalRows, exponent } = whole;
  const count = Math.min(totalRows, rows.ncols);
  if (count === 0) {
    return { values: new Float64Array(0), ...noFactors(rows, options), accuracy: { measure: "relative", estimate: 0 } };
  }
  checkVectorOrder(rows.ncols, options.vectors ?? false);
  return withReduction(rows, whole, options, (workspace, reduction) => {
    const inner = solveBidiagonal(reduction.bands, options.vectors ?? false);
    const values = Array.from(inner.values.subarray(0, count), (value) => wide(value, exponent));
    const nrows = Math.max(totalRows, rows.ncols);
    const accuracy = spectrumAccuracy({ nrows, values, exponent, entryError: options.entryError ?? EXACT });
    if (!inner.sides) return { ...toSpectrum(values), accuracy };

    const leading = ({ nrows: n, data }: Matrix): Matrix => new Matrix(n, count, data.subarray(0, n * count));
    // Q loses orthogonality as in modified Gram–Schmidt, but only in the directions of the small values. So making each
    // vector orthogonal to those of larger values keeps the residual small.
    const U = reduction.timesQ(leading(inner.sides.U));
    orthonormalize(workspace, U, whole);
    const V = reduction.timesV(leading(inner.sides.V));
    return { ...toSpectrum(values), U: readBlock(workspace, U), V, accuracy };
  });
}

/** The reduction alone, called as {@link distributedSvd} is. B has order n, and U holds this rank's rows of Q. */
export function distributedReduction(
  rows: Matrix,
  communicator: Communicator,
  options: DistributedOptions = {},
): BandReduction {
  const n = rows.ncols;
  if (n === 0) return { bands: zeroBands(0, 1), ...noFactors(rows, options) };
  const whole = survey(rows, communicator);
  return withReduction(rows, whole, options, (workspace, reduction) => ({
    bands: unscaled(reduction.bands, whole.exponent),
    ...(options.vectors && {
      U: readBlock(workspace, reduction.timesQ(Matrix.identity(n))),
      V: reduction.timesV(Matrix.identity(n)),
    }),
  }));
}
