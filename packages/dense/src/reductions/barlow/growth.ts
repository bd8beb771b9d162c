import { UNIT_ROUNDOFF } from "@hra/core/internal";
import type { Workspace } from "@hra/kernels";
import { type Block, placeOf } from "../../blocks/block.ts";
import { estimateInverseNorm } from "../../factor/norm-estimates.ts";

/** The roundings charged for each unit of growth; twice the most seen on matrices built to grow. */
const ROUNDINGS = 8;

/**
 * Watches the growth factor of Barlow (2002), (2.11) and (5.11). Rotations can carry a large column into the place of a
 * small one, which then takes rounding errors of the large one's size. That happens where a large column is nearly
 * orthogonal to those before it, as in a graded matrix that is nearly diagonal, and it can cost every digit.
 */
export class GrowthMonitor {
  /** For each j, the longest of the original columns from j on. */
  private readonly ceilings: Float64Array;
  /** ‖(C·D⁻¹)⁻¹‖₂, where D holds the lengths of the original columns. */
  private readonly condition: number;
  private growth = 1;

  /** For a lower triangle C with these column lengths. It borrows the zeros above the diagonal, and n doubles. */
  constructor(workspace: Workspace, C: Block, norms: Float64Array) {
    const { heap } = workspace;
    const n = C.ncols;
    this.ceilings = norms.slice();
    for (let j = n - 2; j >= 0; j--) this.ceilings[j] = Math.max(norms[j], this.ceilings[j + 1]);

    const diagonal = norms.map((_, j) => heap[placeOf(C, j, j)]);
    for (let j = 0; j < n; j++) {
      for (let i = j; i < n; i++) heap[placeOf(C, j, i)] = heap[placeOf(C, i, j)] / (norms[j] || 1);
    }
    this.condition = estimateInverseNorm(workspace, C);
    for (let j = 0; j < n; j++) {
      heap.fill(0, placeOf(C, 0, j), placeOf(C, j, j));
      heap[placeOf(C, j, j)] = diagonal[j];
    }
  }

  /** Takes note of the lengths of the columns that are left, from `first` on. */
  observe(norms: Float64Array, first: number): void {
    for (let j = first; j < norms.length; j++) {
      if (norms[j] > this.growth * this.ceilings[j]) this.growth = norms[j] / this.ceilings[j];
    }
  }

  /** What the growth so far can have cost each singular value, against itself. */
  error(): number {
    return ROUNDINGS * UNIT_ROUNDOFF * this.growth * this.condition;
  }
}
