import { hypot } from "@hra/core";
import { EPSILON, UNIT_ROUNDOFF } from "@hra/core/internal";
import { type Complex, quotient } from "./complex.ts";
import { PIVOT_FLOOR, type Twisted } from "./twisted.ts";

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

/**
 * One step of the generalized Rayleigh quotient iteration, with the condition number of (7.13) on the way. Returns
 * whether the correction was lost in the rounding errors. Ferreira and Parlett (2022), sections 7.2 and 7.3.
 */
function rayleighStep(twisted: Twisted, twist: number, root: Root): boolean {
  const [first, last] = twisted.solve(twist);
  const { off, signature, gamma, x } = twisted;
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
    const square = x.re[i] * x.re[i] + x.im[i] * x.im[i];
    const size = square > 1e-290 ? Math.sqrt(square) : Math.abs(x.re[i]) + Math.abs(x.im[i]);
    formRe += signature[i] * (x.re[i] * x.re[i] - x.im[i] * x.im[i]);
    formIm += signature[i] * 2 * x.re[i] * x.im[i];
    length += square;
    onDiagonal += Math.abs(diag[i]) * square;
    shifted += (Math.abs(diag[i] - re) + Math.abs(im)) * square;
    if (i > 0) offDiagonal += off[i - 1] * before * size;
    if (square > peak) peak = square;
    before = size;
  }
  const form = hypot(formRe, formIm);
  const correction = quotient(gamma.re[twist], gamma.im[twist], signature[twist] * formRe, signature[twist] * formIm);
  // Midway between two eigenvalues the quotient stands still, but there x is far larger elsewhere than at the twist.
  const moved = peak * hypot(correction.re, correction.im);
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
  for (let step = 0; step < MAX_STEPS; step++) {
    // After a small correction the twist stays a good one, and factoring towards it is half the work.
    const isNear = step > 0 && root.radius < SMALL_CORRECTION * hypot(root.re, root.im);
    twist = isNear ? twisted.factor(root, twist, twist + 1) : twisted.factor(root);
    if (rayleighStep(twisted, twist, root)) return;
  }
  Object.assign(root, { re, im, radius: Infinity });
}
