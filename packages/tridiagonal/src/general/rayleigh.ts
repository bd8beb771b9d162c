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

/** The rounding errors of a complex pivot, as relative changes in diag[i] − z and in the coupling. */
export const SHIFT_ERROR: number = 2 * UNIT_ROUNDOFF;
export const COUPLING_ERROR: number = 8 * UNIT_ROUNDOFF;
const MAX_STEPS = 5;

/**
 * One step of the generalized Rayleigh quotient iteration, with the condition number of (7.13) on the way. Returns
 * whether the correction was lost in the rounding errors. Ferreira and Parlett (2022), sections 7.2 and 7.3.
 */
function rayleighStep(twisted: Twisted, root: Root): boolean {
  const twist = twisted.factor(root);
  twisted.solve(twist);
  const { off, signature, gamma, x } = twisted;
  const { diag } = twisted.bands;
  const { re, im } = root;
  let [formRe, formIm, onDiagonal, shifted, offDiagonal, length, before] = [0, 0, 0, 0, 0, 0, 0];
  for (let i = 0; i < diag.length; i++) {
    const square = x.re[i] * x.re[i] + x.im[i] * x.im[i];
    const size = square > 1e-290 ? Math.sqrt(square) : Math.abs(x.re[i]) + Math.abs(x.im[i]);
    formRe += signature[i] * (x.re[i] * x.re[i] - x.im[i] * x.im[i]);
    formIm += signature[i] * 2 * x.re[i] * x.im[i];
    length += square;
    onDiagonal += Math.abs(diag[i]) * square;
    shifted += (Math.abs(diag[i] - re) + Math.abs(im)) * square;
    if (i > 0) offDiagonal += off[i - 1] * before * size;
    before = size;
  }
  const form = hypot(formRe, formIm);
  const correction = quotient(gamma.re[twist], gamma.im[twist], signature[twist] * formRe, signature[twist] * formIm);
  const moved = hypot(correction.re, correction.im);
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
  for (let step = 0; step < MAX_STEPS; step++) if (rayleighStep(twisted, root)) return;
  Object.assign(root, { re, im, radius: Infinity });
}
