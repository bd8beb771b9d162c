import { compensatedSum } from "@hra/core";
import { reportProgress, timesPowerOfTwo } from "@hra/core/internal";
import { type Balanced, type Bands, symmetrizingObstacle } from "../bands.ts";
import { exactMultiplicity } from "../multiplicity.ts";
import { indexOfNearest } from "./complex.ts";
import { iterate } from "./iteration.ts";
import { relativeNoise } from "./polynomial.ts";
import { createRoot, type Root, refine } from "./rayleigh.ts";
import { doubtfulRoots, repair } from "./repair.ts";
import { Twisted } from "./twisted.ts";

/** A determinant with a smaller relative error than this needs no exact arithmetic to show that it is not 0. */
const CLEARLY_NONZERO = 1e-4;

/** The mean of the eigenvalues, trace / n. */
export function meanOf({ diag, exponent }: Balanced): number {
  if (diag.every((entry) => entry === diag[0])) return timesPowerOfTwo(diag[0] ?? 0, exponent);
  return timesPowerOfTwo(compensatedSum(diag) / diag.length, exponent);
}

/** The prologue: 0 and the mean, each as often as it is exactly an eigenvalue. No iteration resolves a multiple one. */
function exactRoots(block: Bands, balanced: Balanced, twisted: Twisted): Root[] {
  const mayBeRoot = (value: number): boolean => {
    const z = { re: timesPowerOfTwo(value, -balanced.exponent), im: 0 };
    twisted.factor(z);
    return !(relativeNoise(twisted, z) < CLEARLY_NONZERO);
  };
  return [...new Set([0, meanOf(balanced)])]
    .filter(mayBeRoot)
    .flatMap((value) =>
      Array.from({ length: exactMultiplicity(block, value) }, () =>
        createRoot(timesPowerOfTwo(value, -balanced.exponent), 0, 0),
      ),
    );
}

/** The iteration's values, without the one nearest to each exact root. */
function remainingRoots(balanced: Balanced, exact: readonly Root[]): Root[] {
  const values = iterate(balanced).map(({ re, im }) => (Number.isFinite(re + im) ? { re, im } : { re: 1, im: 0 }));
  for (const root of exact) values.splice(indexOfNearest(values, root), 1);
  return values.map(({ re, im }) => createRoot(re, im));
}

/**
 * Removes rounding errors that the structure rules out. A symmetrizable block has real eigenvalues. With a constant
 * diagonal the spectrum is its own mirror image, so an isolated root that touches the mirror lies on it.
 */
function imposeStructure(block: Bands, { diag }: Balanced, roots: readonly Root[]): void {
  if (!symmetrizingObstacle(block)) for (const root of roots) root.im = 0;
  else if (block.diag.every((entry) => entry === block.diag[0])) {
    const doubtful = new Set(doubtfulRoots(roots));
    for (const root of roots.filter(({ re, radius }) => Math.abs(re - diag[0]) <= radius)) {
      root.hasExactRealPart = !doubtful.has(root);
      if (root.hasExactRealPart) root.re = diag[0];
    }
  }
}

/** The eigenvalues of an unreduced block, in the units of its balanced form, with bounds on their errors. */
export function blockRoots(block: Bands, balanced: Balanced): Root[] {
  const n = block.diag.length;
  if (n === 1) return [createRoot(balanced.diag[0], 0, 0, Math.abs(balanced.diag[0]))];
  const twisted = new Twisted(balanced);

  const exact = exactRoots(block, balanced, twisted);
  for (const root of exact) {
    const isSimple = exact.every((other) => other === root || other.re !== root.re);
    const probe = createRoot(root.re, 0);
    if (isSimple) refine(twisted, probe);
    root.sensitivity = probe.sensitivity;
  }
  if (exact.length === n) return exact;

  const rest = remainingRoots(balanced, exact);
  // The iteration gives a pair's upper value first. A value that lost its partner to an exact root starts as real.
  for (let k = 0; k < rest.length; k++) {
    reportProgress("Rayleigh quotients", k / rest.length);
    const isPair = rest[k].im > 0 && rest[k + 1]?.im === -rest[k].im;
    if (!isPair) rest[k].im = 0;
    refine(twisted, rest[k]);
    const { re, im, radius, sensitivity } = rest[k];
    if (isPair) rest[++k] = createRoot(re, -im, radius, sensitivity);
  }
  const roots = [...exact, ...rest];
  const doubtful = doubtfulRoots(roots);
  if (doubtful.length > 0) repair(twisted, roots, doubtful);
  imposeStructure(block, balanced, roots);
  return roots;
}
