import type { Bands } from "../bands.ts";
import { type Complex, modulusAt } from "./complex.ts";
import { COUPLING_ERROR, SHIFT_ERROR } from "./rayleigh.ts";
import { PIVOT_FLOOR, type Twisted } from "./twisted.ts";

// What the twisted factorizations at z tell of the characteristic polynomial p(z) = det(C − z·I).

/** The change in diag[i] that the rounding errors of pivot i, from the top, amount to. */
function pivotError({ bands, down }: Twisted, z: Complex, i: number): number {
  const shifted = Math.abs(bands.diag[i] - z.re) + Math.abs(z.im);
  const coupling = Math.abs(down.coupling.re[i]) + Math.abs(down.coupling.im[i]);
  return SHIFT_ERROR * shifted + COUPLING_ERROR * coupling + 8 * PIVOT_FLOOR;
}

/** p′(z) / p(z): the sum of the pivots' logarithmic derivatives. */
export function logarithmicDerivative({ down: { coupling, reciprocal } }: Twisted): Complex {
  let [re, im, sumRe, sumIm] = [0, 0, 0, 0];
  for (let i = 0; i < coupling.re.length; i++) {
    const ratioRe = coupling.re[i] * reciprocal.re[i] - coupling.im[i] * reciprocal.im[i];
    const ratioIm = coupling.re[i] * reciprocal.im[i] + coupling.im[i] * reciprocal.re[i];
    const nextRe = ratioRe * re - ratioIm * im - reciprocal.re[i];
    im = ratioRe * im + ratioIm * re - reciprocal.im[i];
    re = nextRe;
    sumRe += re;
    sumIm += im;
  }
  return { re: sumRe, im: sumIm };
}

/** The rounding error of p(z) over |p(z)|. At 1 or more, z cannot be told from an eigenvalue. */
export function relativeNoise(twisted: Twisted, z: Complex): number {
  const { re, im } = twisted.gamma;
  let noise = 0;
  for (let i = 0; i < re.length; i++) noise += pivotError(twisted, z, i) / (Math.abs(re[i]) + Math.abs(im[i]));
  return noise;
}

/** The logarithm of a bound on |p(z)|: its computed size, plus each pivot's error times the minor that goes with it. */
export function logBound(twisted: Twisted, z: Complex): number {
  const { down, up } = twisted;
  const n = down.reciprocal.re.length;
  const logs = new Float64Array(n + 1);
  for (let i = n - 2; i >= 0; i--) logs[i] = logs[i + 1] - Math.log(modulusAt(up.reciprocal, i + 1));
  for (let i = 0; i < n; i++) {
    logs[i] += logs[n] + Math.log(2 * pivotError(twisted, z, i));
    logs[n] -= Math.log(modulusAt(down.reciprocal, i));
  }
  const top = logs.reduce((most, log) => Math.max(most, log));
  return top + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - top), 0));
}

/**
 * The moduli that the eigenvalues have if nothing cancels in p, descending: the slopes of its Newton polygon. They come
 * from the three-term recurrence on the logarithms of the coefficients, with maxima in place of sums.
 */
export function tropicalModuli({ lower, diag, upper }: Bands): number[] {
  const n = diag.length;
  const logOf = (entry: number): number => Math.log(Math.max(PIVOT_FLOOR, Math.abs(entry)));
  let before = new Float64Array(n + 1).fill(-Infinity).fill(0, 0, 1);
  let current = before.slice();
  for (let i = 0; i < n; i++) {
    const [single, pair] = [logOf(diag[i]), i > 0 ? logOf(lower[i - 1]) + logOf(upper[i - 1]) : -Infinity];
    for (let k = i + 1; k > 0; k--) {
      before[k] = Math.max(current[k], single + current[k - 1], k > 1 ? pair + before[k - 2] : -Infinity);
    }
    [before, current] = [current, before];
  }
  const moduli: number[] = [];
  while (moduli.length < n) {
    const from = moduli.length;
    const slopeTo = (k: number): number => (current[k] - current[from]) / (k - from);
    let corner = from + 1;
    for (let k = corner + 1; k <= n; k++) if (slopeTo(k) >= slopeTo(corner)) corner = k;
    while (moduli.length < corner) moduli.push(Math.exp(slopeTo(corner)));
  }
  return moduli;
}
