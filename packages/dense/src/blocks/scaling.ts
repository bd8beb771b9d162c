import { exponentOf, timesPowerOfTwo } from "@hra/core/internal";
import type { Block, Heap } from "./block.ts";

/** Entries up to 2^this apart can be scaled to at most 1, and divided by one another, far from underflow. */
const NARROW_SPREAD = 800;

/** The binary exponents of the largest entry and of the smallest that is not 0; both 0 for a block of zeros. */
function exponentRange({ heap }: Heap, { at, nrows, ncols, stride }: Block): [highest: number, lowest: number] {
  let largest = 0;
  let smallest = Infinity;
  for (let j = 0; j < ncols; j++) {
    for (let place = at + j * stride, end = place + nrows; place < end; place++) {
      const size = Math.abs(heap[place]);
      if (size > largest) largest = size;
      if (size < smallest && size > 0) smallest = size;
    }
  }
  return largest === 0 ? [0, 0] : [exponentOf(largest), exponentOf(smallest)];
}

/** Multiplies the n doubles at x by 2^exponent. */
export function scaleAt({ heap }: Heap, n: number, x: number, exponent: number): void {
  if (exponent === 0) return;
  if (Math.abs(exponent) > 1022) {
    for (let i = x; i < x + n; i++) heap[i] = timesPowerOfTwo(heap[i], exponent);
    return;
  }
  const factor = timesPowerOfTwo(1, exponent);
  for (let i = x; i < x + n; i++) heap[i] *= factor;
}

/** How a block was scaled. */
export interface Scaling {
  /** The block was 2^exponent times what it is. */
  readonly exponent: number;
  /** Whether its entries are so far apart that the quotient of two may underflow. */
  readonly isVast: boolean;
}

/**
 * Scales a block by a power of two, so that its largest entry is in [1, 2). With `keepSmall`, a block whose small
 * entries would then be near underflow is put as high as it can go without an orthogonal transformation overflowing.
 */
export function scaleBlock(workspace: Heap, block: Block, keepSmall: boolean): Scaling {
  const [highest, lowest] = exponentRange(workspace, block);
  const isVast = highest - lowest > NARROW_SPREAD;
  const ceiling = 1018 - Math.ceil(Math.log2(block.nrows * block.ncols + 1) / 2);
  const exponent = isVast && keepSmall ? highest - ceiling : highest;
  for (let j = 0; j < block.ncols; j++) scaleAt(workspace, block.nrows, block.at + j * block.stride, -exponent);
  return { exponent, isVast };
}
