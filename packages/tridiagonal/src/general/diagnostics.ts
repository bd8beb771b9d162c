import { hypot, wide, wideMultiply } from "@hra/core";
import { norm2 } from "@hra/core/internal";
import type { Balanced } from "../bands.ts";
import { type Complex, modulusAt } from "./complex.ts";
import { Twisted } from "./twisted.ts";
import { inUnits, unitVector } from "./unit-vector.ts";

/**
 * More measures of one eigenvalue λ, within its unreduced block (Ferreira and Parlett 2022, section 7). The block is
 * similar to a balanced form Δ·T, and to J = L·U, whose superdiagonal is 1. At λ = 0 the largest entry stands in for |λ|.
 */
export interface EigenvalueDiagnostics {
  /** The relative condition number for the entries of L and U, (7.15); Infinity if J has no such factors. */
  readonly factoredCondition: number;
  /** ‖Δ·T·z − λ·z‖ / (|λ|·‖z‖), which is the same for the left vector, (7.10). */
  readonly residual: number;
  /** The same relative residual for the right eigenvector of J, (7.16). */
  readonly rightResidual: number;
  /** The same relative residual for the left eigenvector of J, (7.16). */
  readonly leftResidual: number;
}

/** (7.15), worked on the factors of Δ·T: a diagonal similarity leaves each of its terms as it is. */
function factoredCondition({ bands, off, signature, x }: Twisted): number {
  let [vRe, vIm, wRe, wIm, formRe, formIm, sum] = [0, 0, 0, 0, 0, 0, 0];
  for (let i = 0, pivot = bands.diag[0]; i < signature.length; i++) {
    const l = i > 0 ? (signature[i] * off[i - 1]) / pivot : 0;
    const u = i > 0 ? (signature[i - 1] * off[i - 1]) / pivot : 0;
    if (i > 0) {
      [wRe, wIm] = [l * (x.re[i - 1] - wRe), l * (x.im[i - 1] - wIm)];
      pivot = bands.diag[i] - l * signature[i - 1] * off[i - 1];
    }
    [vRe, vIm] = [signature[i] * x.re[i] - u * vRe, signature[i] * x.im[i] - u * vIm];
    sum += (hypot(vRe, vIm) + hypot(wRe, wIm)) * modulusAt(x, i);
    formRe += signature[i] * (x.re[i] * x.re[i] - x.im[i] * x.im[i]);
    formIm += signature[i] * 2 * x.re[i] * x.im[i];
  }
  return sum / hypot(formRe, formIm) || Infinity;
}

/** The diagnostics of a block's eigenvalues, which are given in the units of its balanced form. */
export function diagnose(block: Balanced, values: readonly Complex[]): EigenvalueDiagnostics[] {
  const twisted = new Twisted(block);
  const { x } = twisted;
  const factors = inUnits(block.upper, -block.exponent);
  const products = inUnits(block.lower, 0).map((entry, i) => wideMultiply(entry, factors[i]));
  const ones = products.map(() => wide(1, -block.exponent));
  return values.map((value) => {
    const twist = twisted.factor(value);
    twisted.solve(twist);
    const size = hypot(value.re, value.im);
    // Whatever the similarity, the residual is γ times the vector's entry in the row of the twist.
    const gamma = modulusAt(twisted.gamma, twist) / (size || 1);
    return {
      factoredCondition: size === 0 ? 0 : factoredCondition(twisted),
      residual: gamma / hypot(norm2(x.re), norm2(x.im)) || 0,
      rightResidual: gamma * modulusAt(unitVector(twisted, twist, { lower: products, upper: ones }), twist) || 0,
      leftResidual: gamma * modulusAt(unitVector(twisted, twist, { lower: ones, upper: products }), twist) || 0,
    };
  });
}
