import { hypot } from "@hra/core";

/** A complex number. */
export interface Complex {
  re: number;
  im: number;
}

/** A complex vector. */
export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** A zero vector of length n. */
export function complexVector(n: number): ComplexVector {
  return { re: new Float64Array(n), im: new Float64Array(n) };
}

/** |x[i]|. */
export function modulusAt(x: ComplexVector, i: number): number {
  return hypot(x.re[i], x.im[i]);
}

/** |a − b|. */
export function distance(a: Complex, b: Complex): number {
  return hypot(a.re - b.re, a.im - b.im);
}

/** The index of the point nearest to z; −1 if there is none. */
export function indexOfNearest(points: readonly Complex[], z: Complex): number {
  let nearest = -1;
  let least = Infinity;
  for (let k = 0; k < points.length; k++) {
    const gap = Math.abs(points[k].re - z.re) + Math.abs(points[k].im - z.im);
    if (gap >= least) continue;
    nearest = k;
    least = gap;
  }
  return nearest;
}

/** (aRe + i·aIm) / (bRe + i·bIm), with no square that could overflow or underflow. */
export function quotient(aRe: number, aIm: number, bRe: number, bIm: number): Complex {
  const size = hypot(bRe, bIm);
  const cos = bRe / size;
  const sin = bIm / size;
  return { re: (aRe * cos + aIm * sin) / size, im: (aIm * cos - aRe * sin) / size };
}
