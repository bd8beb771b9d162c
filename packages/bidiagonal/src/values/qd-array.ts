import { HraError, sumError } from "@hra/core";
import { reportProgress } from "@hra/core/internal";

/** A precision, and the range that it leaves to a block. */
export interface Arithmetic {
  /** The relative error of one operation. */
  readonly roundoff: number;
  /** A block's entries must be below 2^span times its smallest eigenvalue, or a sweep's quotients may overflow. */
  readonly span: number;
}

/** Numbers in two words each. Where the precision needs one word, `low` is absent. */
export interface Words {
  readonly high: Float64Array;
  readonly low?: Float64Array;
}

/** A qd array with no eigenvalue below 1 and no entry above 2^span. Its own eigenvalues are 2^exponent times those. */
export interface Block {
  readonly q: Words;
  readonly e: Words;
  readonly exponent: number;
}

/** A way to find the eigenvalues of a block, in no order. It may overwrite the block. */
export interface Solver extends Arithmetic {
  solve(block: Block): Words;
}

/** Rows that wait their turn: the first of them, and the sum of the shifts that they have taken, in two words. */
interface Segment {
  readonly start: number;
  readonly shift: number;
  readonly shiftLow: number;
}

/** An off-diagonal entry of this many times roundoff² is far too small to matter, yet safe to divide by. */
const FLOOR = 1 / 65536;
/** Far more sweeps than any one value has been seen to need. */
const MOST_STEPS = 1000;

/**
 * The state of a dqds iteration: the squares q of the diagonal and e of the off-diagonal, scaled so that no eigenvalue
 * is below 1. Work goes on in the rows [start, end); the segments that have split off above them wait on a stack.
 */
export class QdArray {
  readonly q: Float64Array;
  readonly e: Float64Array;
  readonly qLow: Float64Array | undefined;
  readonly eLow: Float64Array | undefined;
  readonly roundoff: number;
  /** Sweeps raise any smaller e to this, which spares them all tests for zero and underflow. */
  readonly floor: number;
  start = 0;
  end: number;
  /** S: the eigenvalues of the segment are S above those of its entries. */
  shift = 0;
  private shiftLow = 0;
  /** The first row of the segment that was last given its direction. */
  private oriented = -1;
  private readonly waiting: Segment[] = [];
  /** Each row that leaves a segment holds an eigenvalue here. */
  private readonly values: Required<Words>;

  /** Takes over the arrays, of which the first `order` entries count. */
  constructor(order: number, q: Words, e: Words, roundoff: number) {
    this.q = q.high;
    this.e = e.high;
    this.qLow = q.low;
    this.eLow = e.low;
    this.roundoff = roundoff;
    this.floor = FLOOR * roundoff * roundoff;
    this.end = order;
    this.values = { high: new Float64Array(order), low: new Float64Array(order) };
  }

  /** A lower bound on the segment's eigenvalues: changing them by roundoff times this is harmless. */
  get level(): number {
    return Math.max(this.shift, 1);
  }

  /** Calls `step` on segments of two rows or more until none is left. Returns the eigenvalues, in no order. */
  iterate(step: () => void): Words {
    const order = this.end;
    let steps = 0;
    while (this.end > 0) {
      const { start, end } = this;
      if (start === end) this.resume();
      else if (this.bottomHasConverged()) this.deflate(this.q[end - 1], this.qLow?.[end - 1]);
      else step();
      if (this.end < end) {
        steps = 0;
        // The work that is left falls with the square of the rows that are left.
        if (end >> 6 > this.end >> 6) reportProgress("dqds sweeps", 1 - (this.end / order) ** 2);
      } else if (++steps > MOST_STEPS) {
        throw new HraError("NO_CONVERGENCE", `dqds found no value in ${MOST_STEPS} sweeps; try the method "oqds"`);
      }
    }
    return this.values;
  }

  private resume(): void {
    ({ start: this.start, shift: this.shift, shiftLow: this.shiftLow } = this.waiting.pop() as Segment);
    this.oriented = -1;
  }

  /** Dropping e changes BBᵀ by √(e·q) + e, or B by √e (Fernando and Parlett 1994, (39)). */
  private bottomHasConverged(): boolean {
    const last = this.end - 1;
    if (last === this.start) return true;
    const tolerance = this.roundoff * this.level;
    const share = this.e[last - 1] / tolerance;
    return share <= this.roundoff || (share <= 0.25 && share * this.q[last] <= tolerance);
  }

  /** Takes the last row out of the segment, with the eigenvalue S + high + low. */
  deflate(high: number, low = 0): void {
    const sum = this.shift + high;
    const error = sumError(this.shift, high, sum) + this.shiftLow + low;
    const row = --this.end;
    this.values.high[row] = sum + error;
    this.values.low[row] = sum - this.values.high[row] + error;
  }

  /** Adds a shift to S. A plain sum would lose a rounding at each sweep. */
  addShift(shift: number): void {
    const sum = this.shift + shift;
    const error = sumError(this.shift, shift, sum) + this.shiftLow;
    this.shift = sum + error;
    this.shiftLow = sum - this.shift + error;
  }

  /** Sets the rows above `row` aside, with the S that they have. */
  splitAbove(row: number): void {
    this.waiting.push({ start: this.start, shift: this.shift, shiftLow: this.shiftLow });
    this.start = row;
  }

  /** Turns a new segment upside down if its large end is at the bottom, where the small values are to appear. */
  orient(): boolean {
    const { start, end, q } = this;
    if (this.oriented === start) return false;
    this.oriented = start;
    if (!(q[end - 1] > 1.5 * q[start])) return false;
    for (const band of [q, this.qLow]) band?.subarray(start, end).reverse();
    for (const band of [this.e, this.eLow]) band?.subarray(start, end - 1).reverse();
    return true;
  }
}
