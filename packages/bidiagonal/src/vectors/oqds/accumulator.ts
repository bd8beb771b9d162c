import { givens, type Matrix } from "@hra/core";
import { normalize } from "@hra/core/internal";
import { RotatedBlock, type Workspace } from "@hra/kernels";
import { type Block, takesLeftStep } from "./block.ts";
import type { Sweep } from "./sweep.ts";

/**
 * The factors of [B; 0] = P·[L; σI]·Qᵀ as the steps change L and σ; von Matt (1994), §11. Only the first n rows of P
 * are kept. One block of vectors holds the n columns of Q, then P's n for the rows of L, then its n for those of σI.
 */
export class Accumulator {
  private readonly n: number;
  private readonly withLeft: boolean;
  private readonly vectors: RotatedBlock;

  /** The doubles of workspace needed at order n. */
  static room(n: number, withLeft: boolean): number {
    return RotatedBlock.room(n, withLeft ? 3 * n : n);
  }

  /** Starts from the diagonal P and Q that take the signs off B's entries; without `withLeft`, keeps Q alone. */
  constructor(workspace: Workspace, diag: Float64Array, off: Float64Array, lower: boolean, withLeft: boolean) {
    const n = diag.length;
    this.n = n;
    this.withLeft = withLeft;
    this.vectors = new RotatedBlock(workspace, n, withLeft ? 3 * n : n);
    for (let k = 0, sign = 1; k < n; k++) {
      const otherSign = diag[k] < 0 ? -sign : sign;
      this.vectors.set(k, k, lower ? otherSign : sign);
      if (withLeft) this.vectors.set(k, n + k, lower ? sign : otherSign);
      sign = k < n - 1 && off[k] < 0 ? -otherSign : otherSign;
    }
  }

  /** Records a step on a block, which took its σ from `sigma` to `nextSigma`. */
  step(block: Block, { cosines, sines, before, after }: Sweep, sigma: number, shift: number, nextSigma: number): void {
    const { n, vectors, withLeft } = this;
    const left = takesLeftStep(block);
    if (left && !withLeft) return;
    const step = block.from < block.to ? 1 : -1;
    for (let k = block.from; ; k += step) {
      if (shift > 0) {
        // The generalized rotation from (before, σ) to (after, next σ), with a sine that does not cancel.
        const c = (before[k] * after[k] + sigma * nextSigma) / (before[k] * before[k] + sigma * sigma);
        vectors.rotate(n + k, 2 * n + k, c, (-shift * shift) / (sigma * after[k] + before[k] * nextSigma));
      }
      if (k === block.to) return;
      const link = step > 0 ? k : k - 1;
      const first = left ? n + k : k;
      vectors.rotate(first, first + step, cosines[link], sines[link]);
      // Rotating the columns of σI spoils its form, which the same rotation of its rows restores.
      if (!left && withLeft && sigma > 0) vectors.rotate(2 * n + k, 2 * n + k + step, cosines[link], sines[link]);
    }
  }

  /** Folds σ back into the lone entry `alpha` of row k, which leaves the left singular vector in P's column k. */
  finish(k: number, alpha: number, sigma: number): void {
    const { c, s } = givens(alpha, sigma);
    if (this.withLeft) this.vectors.rotate(this.n + k, 2 * this.n + k, c, s);
  }

  /** The left singular vectors of these finished rows. */
  left(rows: readonly number[]): Matrix {
    return withUnitColumns(this.vectors.columns(rows.map((k) => this.n + k)));
  }

  /** These columns of Q: right singular vectors, where the rows are finished. */
  right(rows: readonly number[]): Matrix {
    return withUnitColumns(this.vectors.columns(rows));
  }
}

function withUnitColumns(matrix: Matrix): Matrix {
  for (let j = 0; j < matrix.ncols; j++) normalize(matrix.column(j));
  return matrix;
}
