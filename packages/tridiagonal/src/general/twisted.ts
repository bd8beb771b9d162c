import { hypot } from "@hra/core";
import type { Bands } from "../bands.ts";
import { type Complex, type ComplexVector, complexVector, modulusAt, quotient } from "./complex.ts";

/** No pivot is smaller, so that nothing overflows. */
export const PIVOT_FLOOR = 1e-301;
/** A pivot that cancels to 0 becomes this share of its terms: less than a rounding error. */
const CANCELLED = 1e-18;

/** Rows `first` to `last`, both included. */
export interface Rows {
  readonly first: number;
  readonly last: number;
}

/** Gaussian elimination on C − z·I from one end. Pivot i is diag[i] − z − coupling[i]. */
interface Elimination {
  readonly coupling: ComplexVector;
  readonly reciprocal: ComplexVector;
}

/** Sets the reciprocal of a pivot whose square is out of range. */
function invertExtreme(diag: Float64Array, z: Complex, i: number, { coupling, reciprocal }: Elimination): void {
  const [re, im] = [diag[i] - z.re - coupling.re[i], -z.im - coupling.im[i]];
  const standIn = Math.max(PIVOT_FLOOR, CANCELLED * (modulusAt(coupling, i) || hypot(z.re, z.im)));
  const inverse = hypot(re, im) >= PIVOT_FLOOR ? quotient(1, 0, re, im) : { re: 1 / standIn, im: 0 };
  reciprocal.re[i] = inverse.re;
  reciprocal.im[i] = inverse.im;
}

/**
 * Eliminates downward and upward through all of the `twists`. Each direction is a chain of dependent divisions,
 * so they share one loop, which is twice as fast as two.
 */
function eliminate({ bands, down, up, rows }: Twisted, z: Complex, twists: Rows): void {
  const { lower, diag, upper } = bands;
  const { re, im } = z;
  const { first, last } = rows;
  const { re: downRe, im: downIm } = down.coupling;
  const { re: overDownRe, im: overDownIm } = down.reciprocal;
  const { re: upRe, im: upIm } = up.coupling;
  const { re: overUpRe, im: overUpIm } = up.reciprocal;
  for (let i = first, j = last; i <= twists.last || j >= twists.first; i++, j--) {
    if (i <= twists.last) {
      const couplingRe = i > first ? lower[i - 1] * (upper[i - 1] * overDownRe[i - 1]) : 0;
      const couplingIm = i > first ? lower[i - 1] * (upper[i - 1] * overDownIm[i - 1]) : 0;
      const pivotRe = diag[i] - re - couplingRe;
      const pivotIm = -im - couplingIm;
      const square = pivotRe * pivotRe + pivotIm * pivotIm;
      downRe[i] = couplingRe;
      downIm[i] = couplingIm;
      overDownRe[i] = pivotRe / square;
      overDownIm[i] = -pivotIm / square;
      if (!(square > 1e-290 && square < 1e290)) invertExtreme(diag, z, i, down);
    }
    if (j >= twists.first) {
      const couplingRe = j < last ? lower[j] * (upper[j] * overUpRe[j + 1]) : 0;
      const couplingIm = j < last ? lower[j] * (upper[j] * overUpIm[j + 1]) : 0;
      const pivotRe = diag[j] - re - couplingRe;
      const pivotIm = -im - couplingIm;
      const square = pivotRe * pivotRe + pivotIm * pivotIm;
      upRe[j] = couplingRe;
      upIm[j] = couplingIm;
      overUpRe[j] = pivotRe / square;
      overUpIm[j] = -pivotIm / square;
      if (!(square > 1e-290 && square < 1e290)) invertExtreme(diag, z, j, up);
    }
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
  readonly allRows: Rows;
  /** The rows last factored. */
  rows: Rows;

  constructor(bands: Bands) {
    const { lower, diag, upper } = bands;
    this.bands = bands;
    this.allRows = { first: 0, last: diag.length - 1 };
    this.rows = this.allRows;
    this.down = { coupling: complexVector(diag.length), reciprocal: complexVector(diag.length) };
    this.up = { coupling: complexVector(diag.length), reciprocal: complexVector(diag.length) };
    this.gamma = complexVector(diag.length);
    this.x = complexVector(diag.length);
    this.off = lower.map((entry, i) => Math.sqrt(Math.abs(entry)) * Math.sqrt(Math.abs(upper[i])));
    this.signature = new Float64Array(diag.length).fill(1);
    for (let i = 0; i < lower.length; i++) {
      this.signature[i + 1] = lower[i] < 0 === upper[i] < 0 ? this.signature[i] : -this.signature[i];
    }
  }

  /** Factors the submatrix in `rows` at z, and returns the one among the `twists` with the smallest γ. */
  factor(z: Complex, twists: Rows = this.allRows, rows: Rows = this.allRows): number {
    const { down, up, gamma } = this;
    const { diag } = this.bands;
    const { re, im } = z;
    this.rows = rows;
    eliminate(this, z, twists);
    let twist = twists.first;
    let least = Infinity;
    for (let i = twists.first; i <= twists.last; i++) {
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

  /**
   * Finds the x with x[twist] = 1 and (T − z·Δ)·x = ±γ·e, for the z last factored. It takes only products, and
   * ends where two entries in a row are below `negligible`. Returns the rows that it has set.
   */
  solve(twist: number, negligible = 0): Rows {
    this.x.re[twist] = 1;
    this.x.im[twist] = 0;
    return { first: this.substitute(twist, -1, negligible), last: this.substitute(twist, 1, negligible) };
  }

  private substitute(twist: number, step: number, negligible: number): number {
    const { off, signature, rows } = this;
    const { reciprocal } = step < 0 ? this.down : this.up;
    const { re: xRe, im: xIm } = this.x;
    let re = 1;
    let im = 0;
    let i = twist + step;
    for (let run = 0; i >= rows.first && i <= rows.last && run < 2; i += step) {
      const factor = -signature[i] * off[step < 0 ? i : i - 1];
      const ratioRe = factor * reciprocal.re[i];
      const ratioIm = factor * reciprocal.im[i];
      const nextRe = re * ratioRe - im * ratioIm;
      im = re * ratioIm + im * ratioRe;
      re = nextRe;
      xRe[i] = re;
      xIm[i] = im;
      run = Math.abs(re) + Math.abs(im) < negligible ? run + 1 : 0;
    }
    return i - step;
  }
}
