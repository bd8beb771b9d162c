import { type Accuracy, type Determinant, type Wide, wide, wideDivide, wideMultiply } from "@hra/core";
import { checkChoice, checkLimit, checkOptions, checkVector, toDeterminant, UNIT_ROUNDOFF } from "@hra/core/internal";
import { type CauchyScales, checkCauchy, orderOf, repeatedNodes, singularity } from "./form.ts";
import { gapProducts, negated, productOf } from "./gaps.ts";

const MAX_ORDER = 100_000;

/** A determinant, and how far to trust it. */
export interface BoundedDeterminant extends Determinant {
  /** The error of the determinant itself; that of `log` is this much absolutely, and its own rounding. */
  readonly accuracy: Accuracy;
}

/** The polynomials in the columns of a Vandermonde matrix: powers, or Chebyshev's of the first or second kind. */
export type Basis = "monomial" | "chebyshev" | "chebyshev-u";

/** The option that every function on Vandermonde matrices takes. */
export interface BasisOption {
  /** Entry (i, j) is polynomial j of this basis at node i; `"monomial"` by default. */
  readonly basis?: Basis;
}

/** The basis that the options ask for; they may also set those named in `others`. */
export function checkBasis(options: BasisOption, others: readonly string[] = []): Basis {
  checkOptions(options, ["basis", ...others]);
  return checkChoice("basis", options.basis ?? "monomial", ["monomial", "chebyshev", "chebyshev-u"]);
}

/** A wide determinant that took so many roundings. */
export function bounded(value: Wide, roundings: number): BoundedDeterminant {
  return { ...toDeterminant(value), accuracy: { measure: "relative", estimate: (roundings + 1) * UNIT_ROUNDOFF } };
}

/** The product of nodes[i] − nodes[k] over k < i. */
function alternant(nodes: Float64Array): Wide {
  return productOf(gapProducts(nodes, nodes, "earlier"));
}

/**
 * The determinant of the square matrix with entries rowScale[i] · colScale[j] / (x[i] + y[j]).
 *
 * Its relative error is at most 4n²·2⁻⁵³ for any real nodes, and it is exactly 0 for a singular matrix. O(n²) time
 * and O(n) memory, for n up to 100,000. Cauchy's product of the pivots: Boros, Kailath and Olshevsky (2002), (5.4).
 */
export function cauchyDeterminant(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  scales: CauchyScales = {},
): BoundedDeterminant {
  const form = checkCauchy(x, y, scales);
  const n = orderOf(form);
  checkLimit("the order", n, MAX_ORDER);
  if (singularity(form)) return bounded(wide(0), 0);
  const numerator = productOf([alternant(form.x), alternant(form.y), ...form.rowScale, ...form.colScale]);
  return bounded(wideDivide(numerator, productOf(gapProducts(form.x, negated(form.y), "all"))), 4 * n * n);
}

/**
 * The determinant of the square Vandermonde or Chebyshev–Vandermonde matrix on these nodes.
 *
 * Its relative error is at most n²·2⁻⁵³ for any real nodes, and it is exactly 0 if two are equal. O(n²) time and O(n)
 * memory, for n up to 100,000. It is the product of the nodes' differences and the basis's leading coefficients.
 */
export function vandermondeDeterminant(nodes: ArrayLike<number>, options: BasisOption = {}): BoundedDeterminant {
  const basis = checkBasis(options);
  const x = checkVector("nodes", nodes);
  checkLimit("the order", x.length, MAX_ORDER);
  if (repeatedNodes("nodes", x)) return bounded(wide(0), 0);
  const doublings = { monomial: 0, chebyshev: x.length - 2, "chebyshev-u": x.length - 1 }[basis];
  const leading = wide(1, doublings > 0 ? (doublings * (doublings + 1)) / 2 : 0);
  return bounded(wideMultiply(leading, alternant(x)), x.length ** 2);
}
