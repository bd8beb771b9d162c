import { type DoubleDouble, type Wide, wide, wideMultiply } from "@hra/core";
import { exponentOf, powerOfTwo, Register, registers, timesPowerOfTwo } from "@hra/core/internal";
import { DD_ROUNDING } from "./draft.ts";
import type { JacobiMatrix } from "./jacobi-matrix.ts";

/** What the joined recurrences say at a point x near a node. */
export interface Evaluation {
  /** The weight, as if x were the node. */
  readonly weight: Wide;
  /** Newton's step from x to the node. */
  readonly step: number;
  /** Σp², where the p at the peak is 1. */
  readonly squaredLength: number;
  /** The row where the recurrences were joined. */
  readonly peak: number;
  /** How far rounding can move the node. */
  readonly noise: number;
}

/** The roundings of a sweep amount to this relative change in each entry of J, and in x. */
const ENTRY_ERROR = 4 * DD_ROUNDING;
/** A pivot that vanishes is given this size beside its coupling. Only a node nearly as small feels the change. */
const LEAST_PIVOT = 1e-130;
const LARGEST_RATIO = 1 / LEAST_PIVOT;
/** A value of p is rescaled once it leaves this range, so that no ratio can make it underflow or overflow. */
const [TINY, HUGE] = [1e-20, 1e20];

/** Double-doubles as the pairs of words that a register reads. */
function toWords(numbers: readonly DoubleDouble[]): Float64Array {
  return Float64Array.from(numbers.flatMap(({ high, low }) => [high, low]));
}

/** The recurrence from one end, for the diagonal `shifted` = J's minus x. In ratios, it cannot overflow. */
class Sweep {
  /** What the rows passed take from the pivot of each row. */
  readonly carries: Float64Array;
  /** −p[k] / p[k + direction]. */
  private readonly ratios: Float64Array;
  /** The entry of J that links row k to row k + direction. */
  private readonly couplings: Float64Array;
  /** +1 forward from the first row, −1 backward from the last. */
  private readonly direction: number;
  private readonly carry = new Register();
  private readonly coupling = new Register();
  private readonly ratio = new Register();

  constructor({ off }: JacobiMatrix, direction: number) {
    const zero = { high: 0, low: 0 };
    this.couplings = toWords(direction > 0 ? [...off, zero] : [zero, ...off]);
    this.ratios = new Float64Array(this.couplings.length);
    this.carries = new Float64Array(this.couplings.length);
    this.direction = direction;
  }

  /** Passes row k, after the row before it. */
  pass(k: number, shifted: Float64Array): void {
    const { carry, coupling, ratio } = this;
    const pivot = carry.read(this.carries, k).subtractFrom(ratio.read(shifted, k));
    coupling.read(this.couplings, k);
    if (Math.abs(pivot.high) > LEAST_PIVOT * coupling.high) ratio.copy(coupling).divide(pivot);
    else ratio.set(LARGEST_RATIO);
    ratio.write(this.ratios, k);
    coupling.multiply(ratio).write(this.carries, k + this.direction);
  }

  /**
   * Walks from the peak, where p = 1, back to this sweep's start, and adds Σp² to `squares`. Returns the last |p|, and a
   * bound on |p|ᵀ|E||p| for the change E in J that the roundings amount to.
   */
  unwind(diag: Float64Array, peak: number, squares: Register): { noise: number; last: Wide } {
    const { direction, ratios, couplings, ratio: work } = this;
    const p = this.carry.set(1);
    let [scale, exponent, noise] = [1, 0, 0];
    for (let k = peak - direction; k >= 0 && 2 * k < diag.length; k -= direction) {
      const previous = Math.abs(p.high) * scale;
      const size = Math.abs(p.multiply(work.read(ratios, k)).high);
      if (size < TINY || size > HUGE) {
        const octaves = exponentOf(size);
        p.multiply(work.set(powerOfTwo(-octaves)));
        exponent += octaves;
        scale = timesPowerOfTwo(1, exponent);
      }
      const current = Math.abs(p.high) * scale;
      if (current > TINY) squares.add(work.set(p.high * scale, p.low * scale).multiply(work));
      noise += ENTRY_ERROR * current * (current * Math.abs(diag[2 * k]) + 2 * previous * couplings[2 * k]);
      if (ratios[2 * k] === LARGEST_RATIO) noise += 2 * LEAST_PIVOT * couplings[2 * k] * current * current;
    }
    return { noise, last: wide(Math.abs(p.high), exponent) };
  }
}

/**
 * Evaluates the orthonormal polynomials of J by the forward and the backward recurrence, each on the side of their
 * peak where it is stable (Laudadio, Mastronardi and Van Dooren 2023, section 5). O(n) a point, in double-double.
 * A peak known from a point nearby halves the work.
 */
export function joinedRecurrences(J: JacobiMatrix): (x: DoubleDouble, knownPeak?: number) => Evaluation {
  const n = J.diag.length;
  const diag = toWords(J.diag);
  const shifted = new Float64Array(2 * n);
  const [forward, backward] = [new Sweep(J, 1), new Sweep(J, -1)];
  const [sum, term, squares] = registers(3);

  /** The row where |p| peaks: joined there, the sweeps leave the least residual. */
  function join(first: number, last: number): { peak: number; residual: number } {
    let [peak, residual] = [first, Infinity];
    for (let k = first; k <= last; k++) {
      sum.read(forward.carries, k).add(term.read(backward.carries, k)).subtractFrom(term.read(shifted, k));
      if (!(Math.abs(sum.high) < Math.abs(residual))) continue;
      peak = k;
      residual = sum.high;
    }
    return { peak, residual };
  }

  return (x, knownPeak) => {
    const [first, last] = [knownPeak ?? 0, knownPeak ?? n - 1];
    term.set(-x.high, -x.low);
    for (let k = 0; k < n; k++) sum.read(diag, k).add(term).write(shifted, k);
    // Neither sweep waits for the other, so the processor overlaps them.
    for (let k = 0; k < last || n - 1 - k > first; k++) {
      if (k < last) forward.pass(k, shifted);
      if (n - 1 - k > first) backward.pass(n - 1 - k, shifted);
    }
    const { peak, residual } = join(first, last);
    squares.set(1);
    const [head, tail] = [forward.unwind(diag, peak, squares), backward.unwind(diag, peak, squares)];
    const squaredLength = squares.high;
    const noise = (head.noise + tail.noise + ENTRY_ERROR * Math.abs(J.diag[peak].high)) / squaredLength;
    return {
      weight: wideMultiply(wideMultiply(head.last, head.last), wide(J.mass.mantissa / squaredLength, J.mass.exponent)),
      step: residual / squaredLength,
      squaredLength,
      peak,
      noise: noise + ENTRY_ERROR * Math.abs(x.high) + 3 * (J.lastRowError ?? 0),
    };
  };
}
