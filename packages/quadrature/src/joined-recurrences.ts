import {
  type DoubleDouble,
  dd,
  ddAdd,
  ddDivide,
  ddMultiply,
  ddSubtract,
  type Wide,
  wide,
  wideMultiply,
} from "@hra/core";
import { DD_ROUNDING } from "./draft.ts";
import type { JacobiMatrix } from "./jacobi-matrix.ts";
import { ONE, times } from "./special.ts";

/** What the joined recurrences say at a point x near a node. */
export interface Evaluation {
  /** The weight, as if x were the node. */
  readonly weight: Wide;
  /** Newton's step from x to the node. */
  readonly step: number;
  /** Σp², where the p at the peak is 1. */
  readonly squaredLength: number;
  /** How far rounding can move the node. */
  readonly noise: number;
}

/** A pivot that vanishes is given this size beside its neighbour: far below what double-double can see. */
const LEAST_PIVOT = 1e-45;
/** 2⁵¹² and its reciprocal, by which a value of p that would underflow is rescaled. */
const [HUGE, TINY] = [1.3407807929942597e154, 7.458340731200207e-155];

/** The ratios of consecutive values of p along one sweep, and what each takes from the next pivot. */
class Sweep {
  readonly ratioHigh: Float64Array;
  readonly ratioLow: Float64Array;
  readonly carryHigh: Float64Array;
  readonly carryLow: Float64Array;
  /** +1 forward from the first row, −1 backward from the last. */
  readonly direction: number;

  constructor(n: number, direction: number) {
    [this.ratioHigh, this.ratioLow, this.carryHigh, this.carryLow] = [0, 1, 2, 3].map(() => new Float64Array(n));
    this.direction = direction;
  }

  carry(k: number): DoubleDouble {
    return { high: this.carryHigh[k], low: this.carryLow[k] };
  }

  /** Fills in ratio[k] = −p[k] / p[k + direction]. In ratios, the three-term recurrence cannot overflow. */
  run({ diag, off }: JacobiMatrix, x: DoubleDouble): void {
    const { direction } = this;
    for (let k = direction > 0 ? 0 : off.length, left = off.length; left > 0; k += direction, left--) {
      const coupling = off[direction > 0 ? k : k - 1];
      const pivot = ddSubtract(ddSubtract(diag[k], x), this.carry(k));
      const ratio =
        Math.abs(pivot.high) > LEAST_PIVOT * coupling.high ? ddDivide(coupling, pivot) : dd(1 / LEAST_PIVOT);
      const carry = ddMultiply(coupling, ratio);
      this.ratioHigh[k] = ratio.high;
      this.ratioLow[k] = ratio.low;
      this.carryHigh[k + direction] = carry.high;
      this.carryLow[k + direction] = carry.low;
    }
  }

  /** Walks from the peak, where p = 1, back to this sweep's start: Σp², |p|ᵀ|J||p| and the last |p|. */
  unwind({ diag, off }: JacobiMatrix, peak: number): { squares: DoubleDouble; energy: number; last: Wide } {
    const { direction } = this;
    let [p, scale, exponent, squares, energy] = [ONE, 1, 0, dd(0), 0];
    for (let k = peak - direction; k >= 0 && k < diag.length; k -= direction) {
      const previous = Math.abs(p.high) * scale;
      p = ddMultiply(p, { high: this.ratioHigh[k], low: this.ratioLow[k] });
      const size = Math.abs(p.high);
      if (size < TINY || size > HUGE) {
        p = times(p, size < TINY ? HUGE : TINY);
        exponent += size < TINY ? -512 : 512;
        scale = 2 ** exponent;
      }
      if (exponent === 0) squares = ddAdd(squares, ddMultiply(p, p));
      const current = Math.abs(p.high) * scale;
      energy += current * (current * Math.abs(diag[k].high) + 2 * previous * off[direction > 0 ? k : k - 1].high);
    }
    return { squares, energy, last: wide(Math.abs(p.high), exponent) };
  }
}

/**
 * Evaluates the orthonormal polynomials of J by the forward and the backward recurrence, each on the side of their
 * peak where it is stable (Laudadio, Mastronardi and Van Dooren 2023, section 5). O(n) a point, in double-double.
 */
export function joinedRecurrences(J: JacobiMatrix): (x: DoubleDouble) => Evaluation {
  const n = J.diag.length;
  const [forward, backward] = [new Sweep(n, 1), new Sweep(n, -1)];
  /** The residual of row k if the sweeps are joined there. It is least where |p| peaks. */
  const residual = (k: number, x: DoubleDouble): number =>
    ddSubtract(ddSubtract(J.diag[k], x), ddAdd(forward.carry(k), backward.carry(k))).high;

  return (x) => {
    forward.run(J, x);
    backward.run(J, x);
    const peak = peakOf(n, (k) => residual(k, x));
    const [head, tail] = [forward.unwind(J, peak), backward.unwind(J, peak)];
    const squaredLength = ddAdd(ONE, ddAdd(head.squares, tail.squares)).high;
    const energy = (head.energy + tail.energy + Math.abs(J.diag[peak].high)) / squaredLength;
    return {
      weight: wideMultiply(wideMultiply(head.last, head.last), wide(J.mass.mantissa / squaredLength, J.mass.exponent)),
      step: residual(peak, x) / squaredLength,
      squaredLength,
      noise: 4 * DD_ROUNDING * (energy + Math.abs(x.high)) + 3 * (J.lastRowError ?? 0),
    };
  };
}

function peakOf(n: number, residual: (k: number) => number): number {
  let [peak, least] = [0, Infinity];
  for (let k = 0; k < n; k++) {
    const size = Math.abs(residual(k));
    if (size < least) [peak, least] = [k, size];
  }
  return peak;
}
