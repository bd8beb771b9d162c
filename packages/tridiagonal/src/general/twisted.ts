import { hypot } from "@hra/core";
import type { Bands } from "../bands.ts";
import { type Complex, type ComplexVector, complexVector, quotient } from "./complex.ts";

/** No pivot is smaller, so that nothing overflows. */
export const PIVOT_FLOOR = 1e-301;
/** A pivot that cancels to 0 becomes this share of its terms: less than a rounding error. */
const CANCELLED = 1e-18;

/** Gaussian elimination on C − z·I from one end. Pivot i is diag[i] − z − coupling[i]. */
class Elimination {
  readonly coupling: ComplexVector;
  readonly reciprocal: ComplexVector;

  constructor(n: number) {
    this.coupling = complexVector(n);
    this.reciprocal = complexVector(n);
  }

  /** Eliminates row i, which the entries b and c join to row `before`; re + i·im is diag[i] − z. */
  step(i: number, before: number, b: number, c: number, re: number, im: number, z: Complex): void {
    const { coupling, reciprocal } = this;
    const couplingRe = b * (c * reciprocal.re[before]);
    const couplingIm = b * (c * reciprocal.im[before]);
    coupling.re[i] = couplingRe;
    coupling.im[i] = couplingIm;
    const pivotRe = re - couplingRe;
    const pivotIm = im - couplingIm;
    const square = pivotRe * pivotRe + pivotIm * pivotIm;
    if (square > 1e-290 && square < 1e290) {
      reciprocal.re[i] = pivotRe / square;
      reciprocal.im[i] = -pivotIm / square;
    } else this.invertExtreme(i, pivotRe, pivotIm, z);
  }

  private invertExtreme(i: number, re: number, im: number, z: Complex): void {
    const terms = hypot(this.coupling.re[i], this.coupling.im[i]) || hypot(z.re, z.im);
    const inverse =
      hypot(re, im) < PIVOT_FLOOR
        ? { re: 1 / Math.max(PIVOT_FLOOR, CANCELLED * terms), im: 0 }
        : quotient(1, 0, re, im);
    this.reciprocal.re[i] = inverse.re;
    this.reciprocal.im[i] = inverse.im;
  }
}

/**
 * The twisted factorizations of C − z·I for a balanced C: elimination from the top and from the bottom, meeting in any
 * row k with the pivot γ[k], whose reciprocal is entry (k, k) of the inverse. Ferreira and Parlett (2022), section 7.1.
 */
export class Twisted {
  readonly bands: Bands;
  readonly down: Elimination;
  readonly up: Elimination;
  readonly gamma: ComplexVector;
  /** What {@link solve} found last. */
  readonly x: ComplexVector;
  /** The entries beside the diagonal of the symmetric T, where C is similar to Δ·T. */
  readonly off: Float64Array;
  /** The diagonal of the signature matrix Δ. */
  readonly signature: Float64Array;

  constructor(bands: Bands) {
    const { lower, diag, upper } = bands;
    this.bands = bands;
    this.down = new Elimination(diag.length);
    this.up = new Elimination(diag.length);
    this.gamma = complexVector(diag.length);
    this.x = complexVector(diag.length);
    this.off = lower.map((entry, i) => Math.sqrt(Math.abs(entry)) * Math.sqrt(Math.abs(upper[i])));
    this.signature = new Float64Array(diag.length).fill(1);
    for (let i = 0; i < lower.length; i++) {
      this.signature[i + 1] = lower[i] < 0 === upper[i] < 0 ? this.signature[i] : -this.signature[i];
    }
  }

  /** Factors at z, and returns the row from `first` to `end` − 1 with the smallest γ. */
  factor(z: Complex, first = 0, end: number = this.bands.diag.length): number {
    const { down, up, gamma } = this;
    const { lower, diag, upper } = this.bands;
    const { re, im } = z;
    const last = diag.length - 1;
    down.step(0, 0, 0, 0, diag[0] - re, -im, z);
    up.step(last, last, 0, 0, diag[last] - re, -im, z);
    // The two eliminations share a loop, so that each one's divisions overlap the other's.
    for (let i = 1, j = last - 1; i <= last; i++, j--) {
      down.step(i, i - 1, lower[i - 1], upper[i - 1], diag[i] - re, -im, z);
      up.step(j, j + 1, lower[j], upper[j], diag[j] - re, -im, z);
    }
    let twist = first;
    let least = Infinity;
    for (let i = first; i < end; i++) {
      gamma.re[i] = diag[i] - re - down.coupling.re[i] - up.coupling.re[i];
      gamma.im[i] = -im - down.coupling.im[i] - up.coupling.im[i];
      const size = Math.abs(gamma.re[i]) + Math.abs(gamma.im[i]);
      if (size < least) {
        twist = i;
        least = size;
      }
    }
    return twist;
  }

  /** Finds the x with x[twist] = 1 and (T − z·Δ)·x = ±γ·e, for the z last factored. It takes only products. */
  solve(twist: number): void {
    const { off, signature, x } = this;
    x.re[twist] = 1;
    x.im[twist] = 0;
    for (const [step, { reciprocal }] of [
      [-1, this.down],
      [1, this.up],
    ] as const) {
      let re = 1;
      let im = 0;
      for (let i = twist + step; i >= 0 && i < signature.length; i += step) {
        const factor = -signature[i] * off[step < 0 ? i : i - 1];
        const ratioRe = factor * reciprocal.re[i];
        const ratioIm = factor * reciprocal.im[i];
        x.re[i] = re * ratioRe - im * ratioIm;
        x.im[i] = re * ratioIm + im * ratioRe;
        re = x.re[i];
        im = x.im[i];
      }
    }
  }
}
