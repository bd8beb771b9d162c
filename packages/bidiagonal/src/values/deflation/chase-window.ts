import type { QdArray } from "../qd-array.ts";
import type { DeflationWindow } from "./window.ts";

const MOST_ITERATIONS = 8;

/**
 * Aggdef(2) of Nakatsukasa, Aishima and Yamazaki (2012), Algorithm 4: shift the window until it is singular, rotate
 * its last column away, and repeat. O(k) for each value, and no square roots.
 */
export class ChaseWindow implements DeflationWindow {
  private q: Float64Array;
  private e: Float64Array;
  /** A trial's result, which replaces q and e only if the trial succeeds. */
  private nextQ: Float64Array;
  private nextE: Float64Array;
  private size = 0;
  /** Halley's correction to the shift last tried, towards the one that makes the window singular. */
  private correction = Number.NaN;

  constructor(capacity: number) {
    this.q = new Float64Array(capacity);
    this.e = new Float64Array(capacity);
    this.nextQ = new Float64Array(capacity);
    this.nextE = new Float64Array(capacity);
  }

  deflate(array: QdArray, size: number): number {
    const top = array.end - size;
    for (let i = 0; i < size; i++) {
      this.q[i] = array.q[top + i];
      this.e[i] = array.e[top + i];
    }
    this.size = size;
    let taken = 0;
    let gap = 0;
    let shift = 0;
    while (this.size > 2) {
      // The window's eigenvalues are at least S + taken, so a change within it may be measured against that.
      const tolerance = array.roundoff * (array.level + taken);
      // Neighbouring gaps tend to be alike.
      shift = this.shiftUntilSingular(gap, tolerance);
      if (Number.isNaN(shift) || !this.chaseLastColumn(tolerance)) break;
      [this.q, this.e, this.nextQ, this.nextE] = [this.nextQ, this.nextE, this.q, this.e];
      if (this.size-- < size) gap = shift;
      taken += shift;
      shift = 0;
      array.deflate(taken);
    }
    if (this.size < size) {
      this.shiftBy(-taken);
      for (let i = 0; i < this.size; i++) {
        array.q[top + i] = this.nextQ[i];
        array.e[top + i] = this.nextE[i];
      }
    }
    return taken + (shift || 0);
  }

  /** Algorithm 3, dstqds: B̂ᵀB̂ = BᵀB − shift·I. Returns the last q, or NaN if one before it is not positive. */
  private shiftBy(shift: number): number {
    const { q, e, nextQ, nextE } = this;
    const last = this.size - 1;
    let d = -shift;
    // −d′ and −d″/2, as functions of the shift.
    let slope = 1;
    let curvature = 0;
    for (let i = 0; i < last; i++) {
      const pivot = q[i] + d;
      if (!(pivot > 0)) return Number.NaN;
      const ratio = e[i] / pivot;
      nextQ[i] = pivot;
      nextE[i] = q[i] * ratio;
      d = d * ratio - shift;
      const inverse = 1 / pivot;
      const decay = nextE[i] * inverse;
      curvature = decay * (curvature + slope * slope * inverse);
      slope = slope * decay + 1;
    }
    nextQ[last] = q[last] + d;
    const newton = nextQ[last] / slope;
    this.correction = newton / (1 + Math.max(-0.5, newton * (curvature / slope)));
    return nextQ[last];
  }

  /** Finds the shift for which the last q is negligible, (4.7), starting from a guess. Returns it, or NaN. */
  private shiftUntilSingular(guess: number, tolerance: number): number {
    let shift = guess;
    let lower = 0;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const residual = this.shiftBy(shift);
      if (Math.abs(residual) <= tolerance) return shift;
      if (residual > 0) lower = shift;
      shift = Number.isNaN(residual) ? (lower + shift) / 2 : Math.max(lower, shift + this.correction);
    }
    return Number.NaN;
  }

  /** Rotates the last column's one entry upwards, (4.3), until it is negligible, (4.9). The first column must stay. */
  private chaseLastColumn(tolerance: number): boolean {
    const { nextQ: q, nextE: e } = this;
    let row = this.size - 2;
    let x = e[row];
    e[row] = 0;
    // In this form the test holds no fourth power of an entry, which could overflow.
    while (!(x <= tolerance && (x / tolerance) * (q[row] + e[row]) <= tolerance)) {
      if (row === 0) return false;
      const sum = q[row] + x;
      const ratio = e[row - 1] / sum;
      e[row - 1] = q[row] * ratio;
      q[row--] = sum;
      x *= ratio;
    }
    return true;
  }
}
