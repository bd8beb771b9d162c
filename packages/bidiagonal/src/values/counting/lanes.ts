import { type Wide, wide, wideAdd, wideDivide, wideMultiply, wideSubtract } from "@hra/core";
import { powerOfTwo, timesPowerOfTwo, UNIT_ROUNDOFF } from "@hra/core/internal";
import { COUNT_LANES } from "@hra/kernels";

/** Up to this power of two, a term times its scale cannot overflow; down to its reciprocal, it cannot underflow. */
const MOST_SCALE = 800;

/**
 * The state of counts that run side by side, laid out for the kernel. Each lane holds its t as term·2^exponent, with
 * scale = 2^exponent and shift = x²/2^exponent as far as doubles hold those.
 */
export class Lanes {
  private readonly state: Float64Array;
  private readonly squares: readonly Wide[];
  private readonly leastScale: number;
  private readonly exponents: number[] = [];

  /** Starts a count in `state` at each of these squared points. Beside a q of 0, no underflow in a pivot is harmless. */
  constructor(state: Float64Array, squares: readonly Wide[], hasZeroQ: boolean) {
    this.leastScale = hasZeroQ ? -MOST_SCALE : -Infinity;
    this.state = state.fill(0);
    this.squares = squares;
    for (let lane = 0; lane < squares.length; lane++) this.hold(lane, wideSubtract(wide(0), squares[lane]));
  }

  count(lane: number): number {
    return this.state[lane + 3 * COUNT_LANES];
  }

  /** The kernel's step, without limits of range. */
  wideStep(lane: number, q: Wide, e: Wide): void {
    const square = this.squares[lane];
    let t = wide(this.state[lane], this.exponents[lane]);
    // A zero pivot is moved off zero by one more rounding error, upwards: a value equal to the point is not below it.
    if (q.mantissa === 0 && t.mantissa === 0) t = wideMultiply(square, wide(UNIT_ROUNDOFF));
    let pivot = wideAdd(q, t);
    if (pivot.mantissa === 0) pivot = wideMultiply(q, wide(UNIT_ROUNDOFF));
    if (pivot.mantissa < 0) this.state[lane + 3 * COUNT_LANES]++;
    this.hold(lane, wideSubtract(wideMultiply(t, wideDivide(e, pivot)), square));
  }

  private hold(lane: number, { mantissa, exponent }: Wide): void {
    const square = this.squares[lane];
    const scale = exponent < -1022 ? 0 : powerOfTwo(Math.min(exponent, MOST_SCALE));
    this.exponents[lane] = exponent;
    this.state[lane] = mantissa;
    // NaN makes the kernel hand the next step back.
    this.state[lane + COUNT_LANES] = exponent > MOST_SCALE || exponent < this.leastScale ? Number.NaN : scale;
    this.state[lane + 2 * COUNT_LANES] = timesPowerOfTwo(square.mantissa, square.exponent - exponent);
  }
}
