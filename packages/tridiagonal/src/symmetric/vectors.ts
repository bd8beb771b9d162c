import { Matrix } from "@hra/core";
import type { Bands, Block } from "../bands.ts";
import { blockVectors, toUnitVector } from "./block-vectors.ts";
import { divide, type Extended, extended, multiply } from "./extended.ts";
import { pivotsAt, reversed, toExtendedBlock } from "./extended-pivots.ts";
import type { Estimate } from "./sharpen.ts";

/** An eigenvalue, and the block that it belongs to. */
export interface BlockEigenvalue extends Estimate {
  readonly block: Block;
}

/**
 * Continues a block's eigenvector through the rows that depend on it. Where just one of two facing entries is 0, the
 * eigenvalues split but the vectors do not.
 */
function continued(bands: Bands): (block: Block, value: Extended, x: Extended[]) => Extended[] {
  const { lower, diag, upper } = bands;
  const whole = toExtendedBlock(bands);
  const upward = reversed(whole);
  const next = (entry: number, neighbour: Extended, pivot: Extended): Extended =>
    divide(multiply(extended(-entry), neighbour), pivot);
  return ({ start }, value, own) => {
    const end = start + own.length;
    const x = Array.from(diag, (_, i) => (i >= start && i < end ? own[i - start] : extended(0)));
    if (start > 0 && upper[start - 1] !== 0) {
      const down = pivotsAt(whole, value);
      for (let i = start - 1; i >= 0; i--) x[i] = next(upper[i], x[i + 1], down[i]);
    }
    if (end < x.length && lower[end - 1] !== 0) {
      const up = pivotsAt(upward, value).reverse();
      for (let i = end; i < x.length; i++) x[i] = next(lower[i - 1], x[i - 1], up[i]);
    }
    return x;
  };
}

/** Unit right eigenvectors of a symmetrizable matrix, one a column, for eigenvalues that are known to 32 digits. */
export function eigenvectors(bands: Bands, eigenvalues: readonly BlockEigenvalue[]): Matrix {
  const vectors = new Matrix(bands.diag.length, eigenvalues.length);
  const columnsOf = new Map<Block, number[]>(eigenvalues.map(({ block }) => [block, []]));
  for (const [column, { block }] of eigenvalues.entries()) columnsOf.get(block)?.push(column);
  const splitsCleanly = bands.lower.every((entry, i) => (entry === 0) === (bands.upper[i] === 0));
  const continuation = splitsCleanly ? undefined : continued(bands);
  for (const [block, columns] of columnsOf) {
    const own = columns.map((column) => eigenvalues[column]);
    blockVectors(block, own, (place, x) => {
      const column = vectors.column(columns[place]);
      if (continuation) column.set(toUnitVector(continuation(block, own[place].value, x)));
      else column.set(toUnitVector(x), block.start);
    });
  }
  return vectors;
}
