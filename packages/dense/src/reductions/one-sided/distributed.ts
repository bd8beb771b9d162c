import { Matrix, type Svd, wide } from "@hra/core";
import { exponentOf, maxAbs, toSpectrum } from "@hra/core/internal";
import { type Workspace, withWorkspace } from "@hra/kernels";
import { leadingColumns, readBlock } from "../../blocks/block.ts";
import { checkOrder } from "../../checks.ts";
import { type EntryError, EXACT, spectrumAccuracy } from "../../svd/accuracy.ts";
import { emptyFactors, emptySvd } from "../../svd/frame.ts";
import { type BandReduction, unscaled } from "../alone.ts";
import { solveBidiagonal, zeroBands } from "../reduction.ts";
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

/**
 * The SVD of the matrix whose rows are those of rank 0, then those of rank 1, and so on. Every rank calls it with its
 * own finite `rows`, maybe none, and the same number n of columns. All get the same values, accuracy and V, and their
 * own rows of U. It takes n + 1 sums, and about n more with vectors. U is built in `spare`, if that is given: memory
 * of just its size, which may be that of `rows`.
 */
export function distributedSvd(
  rows: Matrix,
  communicator: Communicator,
  options: DistributedOptions = {},
  spare?: Float64Array,
): Svd {
  const whole = survey(rows, communicator);
  const { totalRows, exponent } = whole;
  const count = Math.min(totalRows, rows.ncols);
  if (count === 0) return emptySvd(rows, options.vectors);
  if (options.vectors) checkOrder(rows.ncols, rows.ncols);
  return withReduction(rows, whole, options, (workspace, reduction) => {
    const inner = solveBidiagonal(reduction.bands, options.vectors ?? false);
    const values = Array.from(inner.values.subarray(0, count), (value) => wide(value, exponent));
    const nrows = Math.max(totalRows, rows.ncols);
    const accuracy = spectrumAccuracy({ nrows, values, exponent, entryError: options.entryError ?? EXACT });
    if (!inner.sides) return { ...toSpectrum(values), accuracy };

    const V = reduction.timesV(leadingColumns(inner.sides.V, count));
    const U = reduction.timesQ(leadingColumns(inner.sides.U, count), spare);
    // Q loses orthogonality as in modified Gram–Schmidt, but only in the directions of the small values. So making each
    // vector orthogonal to those of larger values keeps the residual small.
    const block = reduction.discardFor(U);
    orthonormalize(workspace, block, whole);
    return { ...toSpectrum(values), U: readBlock(workspace, block, U), V, accuracy };
  });
}

/** The reduction alone, called as {@link distributedSvd} is. B has order n, and U holds this rank's rows of Q. */
export function distributedReduction(
  rows: Matrix,
  communicator: Communicator,
  options: DistributedOptions = {},
): BandReduction {
  const n = rows.ncols;
  if (n === 0) return { bands: zeroBands(0, 1), ...emptyFactors(rows, options.vectors) };
  const whole = survey(rows, communicator);
  return withReduction(rows, whole, options, (_, reduction) => ({
    bands: unscaled(reduction.bands, whole.exponent),
    ...(options.vectors && {
      U: reduction.timesQ(Matrix.identity(n)),
      V: reduction.timesV(Matrix.identity(n)),
    }),
  }));
}
