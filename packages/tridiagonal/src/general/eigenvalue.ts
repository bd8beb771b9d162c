import { hypot, type Wide, wide, wideAdd, wideCompare, wideSubtract, wideToNumber } from "@hra/core";
import type { Disc } from "../accuracy.ts";
import { type Block, balance } from "../bands.ts";
import { blockRoots } from "./block-roots.ts";
import { diagnose, type EigenvalueDiagnostics } from "./diagnostics.ts";
import type { Root } from "./rayleigh.ts";

/** The eigenvalue re + i·im, which is root·2^exponent. */
export interface Eigenvalue extends Disc {
  readonly re: Wide;
  readonly im: Wide;
  readonly root: Root;
  readonly exponent: number;
  readonly block: Block;
  readonly diagnostics?: EigenvalueDiagnostics;
}

/** What a complex value may lose outside the normal range, where no logarithm gives its two parts back. */
function roundingOfPair(size: Wide): Wide {
  return Number.isFinite(wideToNumber(size)) ? wide(Number.MIN_VALUE) : wideAdd(size, size);
}

/** The eigenvalues of one block. */
export function eigenvaluesOf(block: Block, withDiagnostics: boolean): Eigenvalue[] {
  const balanced = balance(block);
  const { exponent } = balanced;
  const roots = blockRoots(block, balanced);
  const diagnostics = withDiagnostics ? diagnose(balanced, roots) : [];
  return roots.map((root, k) => {
    const [re, im, size, radius] = [root.re, root.im, hypot(root.re, root.im), root.radius].map((x) =>
      wide(x + 0, exponent),
    );
    const rounding = root.im === 0 ? wide(0) : roundingOfPair(size);
    return { re, im, size, radius: wideAdd(radius, rounding), root, exponent, block, diagnostics: diagnostics[k] };
  });
}

/** Orders by real part, and then by imaginary part. */
export function ascending(a: Eigenvalue, b: Eigenvalue): number {
  return wideCompare(a.re, b.re) || wideCompare(a.im, b.im);
}

function gap(a: Wide, b: Wide): Wide {
  const { mantissa, exponent } = wideSubtract(a, b);
  return { mantissa: Math.abs(mantissa), exponent };
}

/** Whether the true values might stand in the other order. */
function mayTradePlaces(a: Eigenvalue, b: Eigenvalue): boolean {
  const slack = wideAdd(a.radius, b.radius);
  const areConjugates = a.block === b.block && a.root.re === b.root.re && a.root.im === -b.root.im;
  const realPartsAreSure = areConjugates || (a.root.hasExactRealPart && b.root.hasExactRealPart);
  if (realPartsAreSure && wideCompare(a.re, b.re) !== 0) return false;
  return wideCompare(realPartsAreSure ? gap(a.im, b.im) : gap(a.re, b.re), slack) < 0;
}

/** The discs of a subset, widened to hold any value that was left out and might truly belong in the subset. */
export function discsOfSubset(kept: readonly Eigenvalue[], dropped: readonly Eigenvalue[]): Disc[] {
  return kept.map((own) => {
    const reaches = dropped
      .filter((other) => mayTradePlaces(own, other))
      .map((other) => [gap(own.re, other.re), gap(own.im, other.im), other.radius].reduce(wideAdd));
    return { size: own.size, radius: reaches.reduce((a, b) => (wideCompare(a, b) > 0 ? a : b), own.radius) };
  });
}
