import { Matrix } from "@hra/core";
import type { Extended } from "@hra/core/internal";
import type { Bands, Block } from "../bands.ts";
import { blockVectors } from "./block-vectors.ts";
import { pivotsAt } from "./extended-pivots.ts";
import { ExtendedVector } from "./extended-vector.ts";
import type { Estimate } from "./sharpen.ts";
import { type ExtendedBands, fillAbove, fillBelow, toExtendedBands, toUnitVector } from "./twisted-vector.ts";

/** An eigenvalue, and the block that it belongs to. */
export interface BlockEigenvalue extends Estimate {
  readonly block: Block;
}

/**
 * Continues a block's eigenvector through the rows that depend on it. Where just one of two facing entries is 0, the
 * eigenvalues split but the vectors do not.
 */
function continued(whole: ExtendedBands, { start }: Block, value: Extended, own: ExtendedVector): ExtendedVector {
  const x = new ExtendedVector(whole.diag.length);
  x.high.set(own.high, start);
  x.exponent.set(own.exponent, start);
  const last = start + own.length - 1;
  if (start > 0 && whole.upper.high[start - 1] !== 0) fillAbove(x, start, whole, pivotsAt(whole, value));
  if (last + 1 < x.length && whole.lower.high[last] !== 0) fillBelow(x, last, whole, pivotsAt(whole, value, 0, -1));
  return x;
}

/** Unit right eigenvectors of a symmetrizable matrix, one a column, for eigenvalues that are known to 32 digits. */
export function eigenvectors(bands: Bands, eigenvalues: readonly BlockEigenvalue[]): Matrix {
  const vectors = new Matrix(bands.diag.length, eigenvalues.length);
  const columnsOf = new Map<Block, number[]>(eigenvalues.map(({ block }) => [block, []]));
  for (const [column, { block }] of eigenvalues.entries()) columnsOf.get(block)?.push(column);
  const splitsCleanly = bands.lower.every((entry, i) => (entry === 0) === (bands.upper[i] === 0));
  const whole = splitsCleanly ? undefined : toExtendedBands(bands);
  for (const [block, columns] of columnsOf) {
    const own = columns.map((column) => eigenvalues[column]);
    blockVectors(block, own, (place, x) => {
      const column = vectors.column(columns[place]);
      if (whole) column.set(toUnitVector(continued(whole, block, own[place].value, x)));
      else column.set(toUnitVector(x), block.start);
    });
  }
  return vectors;
}
