import { hypot } from "@hra/core";
import type { QdArray } from "../qd-array.ts";
import type { DeflationWindow } from "./window.ts";

const MOST_SWEEPS_FOR_A_VALUE = 30;

/**
 * Aggdef(1) of Nakatsukasa, Aishima and Yamazaki (2012), Algorithm 1: diagonalize the window, which turns the entry
 * above it into a spike, deflate every value under a negligible part of the spike, and bidiagonalize the rest. O(k²).
 */
export class SpikeWindow implements DeflationWindow {
  private readonly diag: Float64Array;
  private readonly upper: Float64Array;
  private readonly spike: Float64Array;

  constructor(capacity: number) {
    this.diag = new Float64Array(capacity);
    this.upper = new Float64Array(capacity);
    this.spike = new Float64Array(capacity);
  }

  deflate(array: QdArray, most: number): number {
    const { q, e, end, level } = array;
    const { diag, upper, spike } = this;
    // Rotations err in proportion to the window's entries, which is harmless only while those are below √S.
    let top = end;
    while (end - top < most && q[top - 1] <= level && e[top - 2] <= level) top--;
    const size = end - top;
    if (size < 2) return 0;
    for (let i = 0; i < size; i++) {
      diag[i] = Math.sqrt(q[top + i]);
      upper[i] = i < size - 1 ? Math.sqrt(e[top + i]) : 0;
      spike[i] = i === 0 ? Math.sqrt(e[top - 1]) : 0;
    }
    const tolerance = array.roundoff * Math.sqrt(level);
    if (!this.diagonalize(size, tolerance)) return 0;

    let kept = 0;
    let smallest = Infinity;
    for (let i = 0; i < size; i++) {
      if (Math.abs(spike[i]) <= tolerance) {
        array.deflate(diag[i] * diag[i]);
      } else {
        smallest = Math.min(smallest, diag[i] * diag[i]);
        diag[kept] = diag[i];
        spike[kept++] = spike[i];
      }
    }
    if (kept < size) this.restore(array, top, kept);
    return kept > 0 ? smallest : 0;
  }

  /** Shifted QR sweeps (Golub and Kahan 1965), which carry the spike along. */
  private diagonalize(size: number, tolerance: number): boolean {
    const { diag, upper } = this;
    for (let last = size - 1; last > 0; last--) {
      for (let sweeps = 0; Math.abs(upper[last - 1]) > tolerance; sweeps++) {
        if (sweeps === MOST_SWEEPS_FOR_A_VALUE) return false;
        let first = last - 1;
        while (first > 0 && Math.abs(upper[first - 1]) > tolerance) first--;
        const shift = smallerSingularValue(diag[last - 1], upper[last - 1], diag[last]);
        this.chase(first, last, (diag[first] - shift) * (diag[first] + shift), diag[first] * upper[first]);
      }
      upper[last - 1] = 0;
    }
    return true;
  }

  /** Folds the spike into its first entry, from the right, and writes the window back. */
  private restore({ q, e }: QdArray, top: number, size: number): void {
    const { diag, upper, spike } = this;
    for (let j = size - 1; j > 0; j--) {
      this.chase(j - 1, size - 1, spike[j - 1], spike[j]);
      spike.fill(0, j, size);
    }
    e[top - 1] = spike[0] * spike[0];
    for (let i = 0; i < size; i++) {
      q[top + i] = diag[i] * diag[i];
      e[top + i] = upper[i] * upper[i];
    }
  }

  /** Rotates columns `first` and `first` + 1 as it takes to zero z against y, and chases the fill to row `last`. */
  private chase(first: number, last: number, y: number, z: number): void {
    const { diag, upper, spike } = this;
    for (let k = first; k < last; k++) {
      let r = hypot(y, z);
      let c = r === 0 ? 1 : y / r;
      let s = r === 0 ? 0 : z / r;
      if (k > first) upper[k - 1] = r;
      const left = spike[k];
      spike[k] = c * left + s * spike[k + 1];
      spike[k + 1] = c * spike[k + 1] - s * left;
      const corner = c * diag[k] + s * upper[k];
      const beside = c * upper[k] - s * diag[k];
      const fill = s * diag[k + 1];
      const below = c * diag[k + 1];

      r = hypot(corner, fill);
      c = r === 0 ? 1 : corner / r;
      s = r === 0 ? 0 : fill / r;
      diag[k] = r;
      y = upper[k] = c * beside + s * below;
      diag[k + 1] = c * below - s * beside;
      z = s * upper[k + 1];
      upper[k + 1] *= c;
    }
  }
}

/** The smaller singular value of [a b; 0 c], for b ≠ 0. */
function smallerSingularValue(a: number, b: number, c: number): number {
  return (2 * Math.abs(a * c)) / (hypot(a + c, b) + hypot(a - c, b));
}
