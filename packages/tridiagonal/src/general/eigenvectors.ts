import { Matrix } from "@hra/core";
import { EPSILON, reportProgress, timesPowerOfTwo } from "@hra/core/internal";
import { type Bands, type Block, balance, symmetrizingObstacle } from "../bands.ts";
import type { Subset } from "../subset.ts";
import { symmetrizableSpectrum } from "../symmetric/spectrum.ts";
import { type Complex, modulusAt } from "./complex.ts";
import type { Eigenvalue } from "./eigenvalue.ts";
import { Twisted } from "./twisted.ts";
import { inUnits, unitVector } from "./unit-vector.ts";

/** A γ, and so a residual, that is this small against the balanced matrix needs no second try. */
const SMALL_RESIDUAL = 1e-13;

/** Factors at z, or if no twist is good there, as may happen midway between two eigenvalues, just beside it. */
function bestTwist(twisted: Twisted, z: Complex, { start, diag }: Block): number {
  const residualAt = (point: Complex): { twist: number; residual: number } => {
    const twist = twisted.factor(point, { first: start, last: start + diag.length - 1 });
    return { twist, residual: modulusAt(twisted.gamma, twist) };
  };
  const { twist, residual } = residualAt(z);
  if (residual <= SMALL_RESIDUAL) return twist;
  const beside = residualAt({ re: z.re + 8 * EPSILON, im: z.im });
  return (beside.residual < residual ? beside : residualAt(z)).twist;
}

/**
 * The real parts of the right eigenvectors for a subset's eigenvalues, and their imaginary parts if there are any. The
 * factorizations span the whole matrix, as a vector does not stop at the end of its block.
 */
export function eigenvectors(
  bands: Bands,
  eigenvalues: readonly Eigenvalue[],
  { smallest, largest }: Subset,
): (Matrix | undefined)[] {
  // These need the same factorizations in 32 digits, to keep the vectors of a cluster apart.
  if (!symmetrizingObstacle(bands)) return [symmetrizableSpectrum(bands, { smallest, largest, vectors: true }).vectors];
  const balanced = balance(bands);
  const twisted = new Twisted(balanced);
  const couplings = { lower: inUnits(bands.lower, balanced.exponent), upper: inUnits(bands.upper, balanced.exponent) };
  const real = new Matrix(bands.diag.length, eigenvalues.length);
  const imag = eigenvalues.some(({ root }) => root.im !== 0) ? real.clone() : undefined;
  eigenvalues.forEach(({ root, exponent, block }, k) => {
    reportProgress("eigenvectors", k / eigenvalues.length);
    const [re, im] = [root.re, root.im].map((part) => timesPowerOfTwo(part, exponent - balanced.exponent));
    const x = unitVector(twisted, bestTwist(twisted, { re, im }, block), couplings);
    real.column(k).set(x.re);
    imag?.column(k).set(x.im);
  });
  return [real, imag];
}
