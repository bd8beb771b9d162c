import { laguerreBound } from "../../laguerre.ts";

/**
 * A lower bound, but for rounding, on the smallest singular value of the rows first ≤ k ≤ last: the best of Laguerre's
 * (von Matt 1994, §12), and of Johnson's and Collatz's (Araki 2021, §4.2.2), which are sharper in a cluster.
 * The entries are not negative, and their squares are in range. `scratch` holds two arrays as long as `diag`.
 */
export function chooseShift(
  diag: Float64Array,
  off: Float64Array,
  first: number,
  last: number,
  scratch: readonly Float64Array[],
): number {
  const laguerre = laguerreShift(diag, off, first, last, scratch);
  if (laguerre === 0) return 0;
  return Math.max(
    laguerre,
    johnsonBound(diag, off, first, last),
    collatzBound(diag, off, first, last, laguerre, scratch),
  );
}

/** From the traces of (BBᵀ)⁻¹ and (BBᵀ)⁻², both free of subtraction, and scaled by the least pivot. */
function laguerreShift(
  diag: Float64Array,
  off: Float64Array,
  first: number,
  last: number,
  [pivots, weights]: readonly Float64Array[],
): number {
  let least = diag[first] * diag[first];
  pivots[first] = least;
  weights[first] = 0;
  for (let k = first + 1; k <= last && least > 0; k++) {
    const square = off[k - 1] * off[k - 1];
    const sum = pivots[k - 1] + square;
    weights[k] = square / sum;
    pivots[k] = pivots[k - 1] * ((diag[k] * diag[k]) / sum);
    least = Math.min(least, pivots[k]);
  }
  if (!(least > 0)) return 0;
  let trace = 0;
  let traceOfSquare = 0;
  let carried = 0;
  for (let k = first; k <= last; k++) {
    const share = least / pivots[k];
    trace += share;
    traceOfSquare += share * (share + weights[k] * carried);
    carried = 2 * share + weights[k] * carried;
  }
  return Math.sqrt(least * laguerreBound(last - first + 1, trace, traceOfSquare));
}

function johnsonBound(diag: Float64Array, off: Float64Array, first: number, last: number): number {
  let bound = Infinity;
  for (let k = first; k <= last; k++) {
    bound = Math.min(bound, diag[k] - ((k > first ? off[k - 1] : 0) + (k < last ? off[k] : 0)) / 2);
  }
  return bound;
}

/** K = |B⁻¹|·|B⁻ᵀ| is positive with spectral radius 1/σ², so the least x/(Kx) bounds σ²; here for x = K·1. */
function collatzBound(
  diag: Float64Array,
  off: Float64Array,
  first: number,
  last: number,
  unit: number,
  [x, y]: readonly Float64Array[],
): number {
  const multiply = (z: Float64Array): void => {
    for (let k = first; k <= last; k++) z[k] = (unit * z[k] + (k > first ? off[k - 1] * z[k - 1] : 0)) / diag[k];
    for (let k = last; k >= first; k--) z[k] = (unit * z[k] + (k < last ? off[k] * z[k + 1] : 0)) / diag[k];
  };
  multiply(x.fill(1, first, last + 1));
  y.set(x.subarray(first, last + 1), first);
  multiply(y);
  let growth = 0;
  for (let k = first; k <= last; k++) if (x[k] > 0) growth = Math.max(growth, y[k] / x[k]);
  return growth > 0 ? unit / Math.sqrt(growth) : 0;
}
