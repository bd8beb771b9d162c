import {
  type Wide,
  wide,
  wideAdd,
  wideCompare,
  wideDivide,
  wideMultiply,
  wideSqrt,
  wideSubtract,
  wideToNumber,
} from "@hra/core";
import { checkInteger, EPSILON } from "@hra/core/internal";
import { checkBands } from "../bands.ts";
import { movedOutwards } from "./outwards.ts";

/** Bounds on the smallest singular value σ of a bidiagonal matrix B. */
export interface SmallestValueBounds {
  /** The largest of the lower bounds. */
  readonly lower: number;
  /** The least of the upper bounds. */
  readonly upper: number;
  /** Each of the lower bounds. */
  readonly lowerBounds: {
    /** Newton's, from the trace of (BBᵀ)⁻¹: at least σ/√n. */
    readonly newton: number;
    /** The generalized Newton bound, from the trace of (BBᵀ)⁻²: at least σ/n^¼. */
    readonly generalizedNewton: number;
    /** Laguerre's, from both traces, and the sharpest of those three. */
    readonly laguerre: number;
    /** 1/√(‖B⁻¹‖₁·‖B⁻¹‖∞). */
    readonly norms: number;
    /** Collatz's, from two steps of inverse iteration. */
    readonly collatz: number;
    /** Johnson's, from Gerschgorin's discs of (B + Bᵀ)/2; 0 unless the diagonal dominates. */
    readonly johnson: number;
    /** Rutishauser's, from a shift that overshoots; 0 unless σ has nearly converged in the last row. */
    readonly rutishauser: number;
  };
  /** Each of the upper bounds. */
  readonly upperBounds: {
    /** The least pivot of an unshifted sweep: at most σ·√n. */
    readonly pivot: number;
    /** The smaller singular value of the last 2×2 block. */
    readonly corner: number;
    /** From the largest term of the trace of (BBᵀ)⁻². */
    readonly term: number;
    /** From both traces. */
    readonly traces: number;
  };
}

/** A vector of nonnegative numbers, made one at a time, so that a long one holds no object for each. */
interface Band {
  readonly length: number;
  at(k: number): Wide;
}

const MAX_ORDER = 1_000_000;
const ZERO: Wide = { mantissa: 0, exponent: 0 };
const ONE: Wide = { mantissa: 1, exponent: 0 };

const squared = (x: Wide): Wide => wideMultiply(x, x);
const inverseRoot = (x: Wide): Wide => wideDivide(ONE, wideSqrt(x));
const larger = (x: Wide, y: Wide): Wide => (wideCompare(x, y) > 0 ? x : y);
const lesser = (x: Wide, y: Wide): Wide => (wideCompare(x, y) < 0 ? x : y);
const reversed = ({ length, at }: Band): Band => ({ length, at: (k) => at(length - 1 - k) });

function fold({ length, at }: Band, combine: (x: Wide, y: Wide) => Wide): Wide {
  let result = at(0);
  for (let k = 1; k < length; k++) result = combine(result, at(k));
  return result;
}

/** |B⁻ᵀ|·x for positive a, b and x: forward substitution in which nothing cancels. */
function solveDown(a: Band, b: Band, x: Band): Band {
  const { length } = a;
  const [mantissas, exponents] = [new Float64Array(length), new Float64Array(length)];
  for (let k = 0, y = ZERO; k < length; k++) {
    y = wideDivide(k === 0 ? x.at(0) : wideAdd(x.at(k), wideMultiply(b.at(k - 1), y)), a.at(k));
    mantissas[k] = y.mantissa;
    exponents[k] = y.exponent;
  }
  return { length, at: (k) => ({ mantissa: mantissas[k], exponent: exponents[k] }) };
}

/** |B⁻¹|·x. */
function solveUp(a: Band, b: Band, x: Band): Band {
  return reversed(solveDown(reversed(a), reversed(b), reversed(x)));
}

/** The bounds that come from the diagonal f of (BBᵀ)⁻¹, and the terms g of the trace of its square. */
function traceBounds(
  a: Band,
  b: Band,
  slack: number,
): Record<"newton" | "generalizedNewton" | "laguerre" | "pivot" | "term" | "traces", Wide> {
  const n = a.length;
  let [f, carried, sumF, sumG, largestF, largestG] = [ZERO, ZERO, ZERO, ZERO, ZERO, ZERO];
  for (let k = 0; k < n; k++) {
    const q = squared(a.at(k));
    const e = k > 0 ? squared(b.at(k - 1)) : ZERO;
    f = wideDivide(wideAdd(ONE, wideMultiply(e, f)), q);
    const square = squared(f);
    const g = wideAdd(square, wideMultiply(wideDivide(e, q), carried));
    carried = wideAdd(g, square);
    sumF = wideAdd(sumF, f);
    sumG = wideAdd(sumG, g);
    largestF = larger(largestF, f);
    largestG = larger(largestG, g);
  }
  const ratio = wideToNumber(wideDivide(sumG, squared(sumF)));
  // m·ratio − 1 may cancel, so the ratio is first moved by its error to the safe side.
  const root = (m: number, safeRatio: number, weight: number): Wide =>
    inverseRoot(wideMultiply(sumF, wide((1 + Math.sqrt(weight * Math.max(0, m * safeRatio - 1))) / m)));
  const lowRatio = ratio * (1 - 4 * slack);
  const m = Math.ceil(1 / lowRatio);
  return {
    newton: inverseRoot(sumF),
    generalizedNewton: inverseRoot(wideSqrt(sumG)),
    laguerre: root(n, ratio * (1 + 4 * slack), n - 1),
    pivot: inverseRoot(largestF),
    term: inverseRoot(wideSqrt(largestG)),
    traces: root(m, lowRatio, 1 / (m - 1)),
  };
}

function inverseBounds(a: Band, b: Band): Record<"norms" | "collatz", Wide> {
  const { length } = a;
  const ones = { length, at: (): Wide => ONE };
  const [columnSums, rowSums] = [solveDown(a, b, ones), solveUp(a, b, ones)];
  const x = solveUp(a, b, columnSums);
  const y = solveUp(a, b, solveDown(a, b, x));
  return {
    norms: inverseRoot(wideMultiply(fold(columnSums, larger), fold(rowSums, larger))),
    collatz: inverseRoot(fold({ length, at: (k) => wideDivide(y.at(k), x.at(k)) }, larger)),
  };
}

function johnsonBound(a: Band, b: Band): Wide {
  // The radius is rounded up, as the difference may cancel.
  const half = wide(0.5 + 2 * EPSILON);
  const beside = (k: number): Wide => (k >= 0 && k < b.length ? b.at(k) : ZERO);
  const edge = (k: number): Wide => wideSubtract(a.at(k), wideMultiply(half, wideAdd(beside(k - 1), beside(k))));
  return larger(ZERO, fold({ length: a.length, at: edge }, lesser));
}

function cornerValue(a: Band, b: Band): Wide {
  if (a.length === 1) return a.at(0);
  const [x, z] = [a.at(a.length - 2), a.at(a.length - 1)];
  const length = (side: Wide): Wide => wideSqrt(wideAdd(squared(side), squared(b.at(b.length - 1))));
  return wideDivide(wideMultiply(wideAdd(x, x), z), wideAdd(length(wideAdd(x, z)), length(wideSubtract(x, z))));
}

/** If a shift leaves every pivot but the last positive, then shift + last pivot is below σ² (or the shift is). */
function rutishauserBound(a: Band, b: Band, guess: Wide): Wide {
  const shift = squared(guess);
  let product = squared(a.at(0));
  for (let k = 1; k < a.length; k++) {
    const d = wideSubtract(product, shift);
    if (d.mantissa <= 0) return ZERO;
    product = wideMultiply(d, wideDivide(squared(a.at(k)), wideAdd(d, squared(b.at(k - 1)))));
  }
  return wideSqrt(lesser(shift, product));
}

function mapFields<Name extends string>(fields: Record<Name, Wide>, map: (x: Wide) => number): Record<Name, number> {
  return Object.fromEntries(Object.entries<Wide>(fields).map(([name, x]) => [name, map(x)])) as Record<Name, number>;
}

/**
 * Cheap bounds on the smallest singular value of a bidiagonal matrix of order 1 or more, from below and from above.
 *
 * Each is widened by its rounding errors, so it holds as it stands, whatever the entries; all are 0 for a singular
 * matrix. `upper / lower` is at most about n^¼. O(n), for n up to 1,000,000.
 *
 * Fernando and Parlett (1994), Theorems 2 and 3, §6 and §8.3; Araki (2021), (47) to (66).
 */
export function smallestSingularValueBounds(diag: ArrayLike<number>, upper: ArrayLike<number>): SmallestValueBounds {
  const bands = checkBands(diag, upper, MAX_ORDER);
  const n = checkInteger("the length of diag", bands.diag.length, 1);
  const isSingular = bands.diag.includes(0);
  // The recurrences divide by the diagonal, so a singular matrix borrows only the names of another's bounds.
  const [a, b] = (isSingular ? [[1], []] : [bands.diag, bands.upper]).map(
    (band): Band => ({ length: band.length, at: (k) => wide(Math.abs(band[k])) }),
  );
  const slack = 8 * n * EPSILON;
  const { pivot, term, traces, ...fromTraces } = traceBounds(a, b, slack);
  const corner = cornerValue(a, b);
  const widened =
    (direction: -1 | 1) =>
    (x: Wide): number =>
      isSingular ? 0 : movedOutwards(wideToNumber(x), 1 + direction * slack, direction);
  const lowerBounds = mapFields(
    { ...fromTraces, ...inverseBounds(a, b), johnson: johnsonBound(a, b), rutishauser: rutishauserBound(a, b, corner) },
    widened(-1),
  );
  const upperBounds = mapFields({ pivot, corner, term, traces }, widened(1));
  return {
    lower: Math.max(...Object.values(lowerBounds)),
    upper: Math.min(...Object.values(upperBounds)),
    lowerBounds,
    upperBounds,
  };
}
