import { hypot } from "@hra/core";
import { EPSILON, UNIT_ROUNDOFF } from "@hra/core/internal";
import { type Complex, modulusAt, quotient } from "./complex.ts";
import { PIVOT_FLOOR, type Rows, type Twisted } from "./twisted.ts";

/** An approximate eigenvalue of a balanced block. */
export interface Root extends Complex {
  /** A bound on its error: 0 if it is exact, and Infinity if none is known. */
  radius: number;
  /** |x|ᵀ|T||x| / |xᵀΔx|: how far it moves, per unit of relative change in the entries. */
  sensitivity: number;
  /** Whether the real part has no error at all. */
  hasExactRealPart: boolean;
}

/** A root of which nothing else is known. All roots are made here, so that the hot loops see one shape. */
export function createRoot(re: number, im: number, radius = Infinity, sensitivity = Infinity): Root {
  return { re, im, radius, sensitivity, hasExactRealPart: radius === 0 };
}

/** The rounding errors of a complex pivot, as relative changes in diag[i] − z and in the coupling. */
export const SHIFT_ERROR: number = 2 * UNIT_ROUNDOFF;
export const COUPLING_ERROR: number = 8 * UNIT_ROUNDOFF;
const MAX_STEPS = 5;
const SMALL_CORRECTION = 1e-6;
/** Entries of a vector below this share of the eigenvalue, itself at most 8, do not count. */
const NEGLIGIBLE = 1e-24;

/**
 * One step of the generalized Rayleigh quotient iteration, with the condition number of (7.13) on the way. Returns
 * whether the correction was lost in the rounding errors. Ferreira and Parlett (2022), sections 7.2 and 7.3.
 */
function rayleighStep(twisted: Twisted, twist: number, { first, last }: Rows, root: Root): boolean {
  const { off, signature, gamma, rows } = twisted;
  const { re: xRe, im: xIm } = twisted.x;
  const { diag } = twisted.bands;
  const { re, im } = root;
  let formRe = 0;
  let formIm = 0;
  let onDiagonal = 0;
  let shifted = 0;
  let offDiagonal = 0;
  let length = 0;
  let before = 0;
  let peak = 0;
  for (let i = first; i <= last; i++) {
    const square = xRe[i] * xRe[i] + xIm[i] * xIm[i];
    const size = im !== 0 && square > 1e-290 ? Math.sqrt(square) : Math.abs(xRe[i]) + Math.abs(xIm[i]);
    formRe += signature[i] * (xRe[i] * xRe[i] - xIm[i] * xIm[i]);
    formIm += signature[i] * 2 * xRe[i] * xIm[i];
    length += square;
    onDiagonal += Math.abs(diag[i]) * square;
    shifted += (Math.abs(diag[i] - re) + Math.abs(im)) * square;
    if (i > first) offDiagonal += off[i - 1] * before * size;
    if (square > peak) peak = square;
    before = size;
  }
  const form = hypot(formRe, formIm);
  const correction = quotient(gamma.re[twist], gamma.im[twist], signature[twist] * formRe, signature[twist] * formIm);
  // What x leaves in the rows just outside those factored.
  const leak =
    (first === rows.first && first > 0 ? off[first - 1] * modulusAt(twisted.x, first) : 0) +
    (last === rows.last && last < off.length ? off[last] * modulusAt(twisted.x, last) : 0);
  // Midway between two eigenvalues the quotient stands still, but there x is far larger elsewhere than at the twist.
  const moved = peak * hypot(correction.re, correction.im) + leak;
  const noise = (SHIFT_ERROR * shifted + COUPLING_ERROR * offDiagonal + 8 * PIVOT_FLOOR * length) / form;
  const rounding = EPSILON * hypot(re, im);
  if (!Number.isFinite(moved + noise)) return false;
  root.re += correction.re;
  root.im += correction.im;
  root.sensitivity = (onDiagonal + 2 * offDiagonal) / form;
  root.radius = 1.5 * noise + moved + rounding;
  return moved <= noise + rounding;
}

/**
 * Refines a root by Rayleigh quotients, and bounds its error to first order, from its condition and the last correction.
 * Every correction is taken: to wait for one that is sure to lower the residual would leave half the digits behind.
 */
export function refine(twisted: Twisted, root: Root): void {
  const { re, im } = root;
  let twist = 0;
  let support = twisted.allRows;
  for (let step = 0; step < MAX_STEPS; step++) {
    const size = hypot(root.re, root.im);
    // After a small first correction the twist is still a good one, and the vector still vanishes where it did.
    const isNear = step === 1 && root.radius < SMALL_CORRECTION * size;
    twist = isNear ? twisted.factor(root, { first: twist, last: twist }, support) : twisted.factor(root);
    support = twisted.solve(twist, NEGLIGIBLE * size);
    if (rayleighStep(twisted, twist, support, root)) return;
  }
  Object.assign(root, { re, im, radius: Infinity });
}
