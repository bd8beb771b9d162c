import type { Matrix, Svd } from "@hra/core";
import { type DistributedOptions, distributedSvd } from "@hra/dense/internal";
import { checkEntries, rowRange, sliceRows, stackRows } from "../rows.ts";
import { restoreMatrices, restoreMatrix } from "./clones.ts";
import { createExchange, type Exchange, joinExchange } from "./communicator.ts";
import type { Settings } from "./options.ts";
import { withPool } from "./pool.ts";

/** One thread's part of the problem. */
interface Share {
  readonly rank: number;
  readonly firstRow: number;
  readonly rows: Matrix;
  readonly exchange: Exchange;
  readonly options: DistributedOptions;
}

/** The one-sided SVD with the rows split among threads. The threads check the entries, each those of its own rows. */
export async function oneSidedOnThreads(matrix: Matrix, options: DistributedOptions, settings: Settings): Promise<Svd> {
  if (matrix.nrows < matrix.ncols) {
    checkEntries(matrix, 0, "matrix");
    const result = await oneSidedOnThreads(matrix.transpose(), options, settings);
    return result.U ? { ...result, U: result.V, V: result.U } : result;
  }
  const size = settings.threads;
  const exchange = createExchange(size, Math.max(matrix.ncols, 2 * size));
  const shares = Array.from({ length: size }, (_, rank): Share => {
    const [firstRow, end] = rowRange(matrix.nrows, { rank, size });
    return { rank, firstRow, rows: sliceRows(matrix, firstRow, end), exchange, options };
  });
  const results = await withPool(settings, (run) =>
    Promise.all(
      shares.map((share) => {
        const transfer = [share.rows.data.buffer as ArrayBuffer];
        return run("decomposeRows", share, { transfer, reportsProgress: share.rank === 0 });
      }),
    ),
  );
  const [first] = results.map(restoreMatrices);
  return first.U ? { ...first, U: stackRows(results.map(({ U }) => U as Matrix)) } : first;
}

/** On a worker: its part of {@link oneSidedOnThreads}. */
export function decomposeRows({ rank, firstRow, rows, exchange, options }: Share): Svd {
  checkEntries(rows, firstRow, "matrix");
  const result = distributedSvd(restoreMatrix(rows), joinExchange(exchange, rank), options);
  return rank === 0 ? result : { ...result, V: undefined };
}
