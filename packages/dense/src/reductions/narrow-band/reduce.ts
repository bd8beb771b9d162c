import { reportProgress } from "@hra/core/internal";
import type { Workspace } from "@hra/kernels";
import { type Block, placeOf, productRoom } from "../../blocks/block.ts";
import { timesQRoom } from "../../factor/orthogonal-factor.ts";
import { HIGH_DRIFT } from "../../svd/accuracy.ts";
import { PendingUpdates } from "../pending.ts";
import type { Reduced, Reduction } from "../reduction.ts";
import { ReflectedBlock } from "../reflected.ts";
import { Panel } from "./panel.ts";

/** The rank-one updates that gather before one matrix product makes them. */
const DEFERRED = 32;

/**
 * Eliminates column i below the diagonal and row i past column i + `width`. As no row's reflector then touches the
 * next `width` − 1 columns, so many steps share one pass over the matrix from each side.
 */
function reduceToBand(workspace: Workspace, A: Block, width: number): Reduced {
  const { nrows: m, ncols: n } = A;
  const reduced = new ReflectedBlock(workspace, A, width);
  const keep = (i: number, j: number, entry: number): void => {
    reduced.bands[j - i][i] = entry;
  };
  workspace.scoped(() => {
    const pending = new PendingUpdates(workspace, m, n, DEFERRED + 2 * width);
    const [columns, rows] = [new Panel(workspace, A, "column", width), new Panel(workspace, A, "row", width)];
    for (let i = 0; i < n; i += width) {
      reportProgress("band reduction", 1 - (1 - i / n) ** 2);
      if (pending.count >= DEFERRED) pending.flush(A, i);
      const next = Math.min(i + width, n);

      const left = columns.factor(pending, i, next - i, i, (j, row, entry) => keep(row, j, entry));
      columns.multiply(left.length, i, next);
      left.forEach((elimination, k) => {
        const u = placeOf(columns.vectors, 0, k);
        pending.push(u, columns.weights(pending, k, elimination.tau, i, next));
        reduced.keepLeft(u, elimination);
      });
      if (next === n) break;

      const right = rows.factor(pending, i, width, next, (row, j, entry) => j >= next && keep(row, j, entry));
      rows.multiply(right.length, next, next);
      right.forEach((elimination, k) => {
        const v = placeOf(rows.vectors, 0, k);
        pending.push(rows.weights(pending, k, elimination.tau, next, next), v);
        reduced.keepRight(v, elimination);
      });
    }
  });
  return reduced;
}

/** The reduction to an upper triangle with `width` diagonals above the main one. */
export function bandReductionOf(width: number): Reduction {
  return {
    preconditioned: false,
    drift: HIGH_DRIFT,
    room(m, n, vectors) {
      const own = PendingUpdates.room(m, n, DEFERRED + 2 * width) + 2 * Panel.room(m, n, width) + productRoom(Infinity);
      return Math.max(own, vectors ? timesQRoom(m, n) : 0);
    },
    reduce: (workspace, A) => reduceToBand(workspace, A, width),
  };
}
