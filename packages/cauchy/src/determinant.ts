import { type MeasuredDeterminant, type Wide, wide, wideDivide, wideMultiply } from "@hra/core";
import { checkLimit, checkVector } from "@hra/core/internal";
import { type BasisOption, checkBasis } from "./basis.ts";
import { type CauchyScales, checkCauchy, orderOf, repeatedNodes, singularity } from "./form.ts";
import { gapProducts, negated } from "./gaps.ts";
import { measuredDeterminant } from "./results.ts";
import { productOf } from "./wides.ts";

const MAX_ORDER = 100_000;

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
): MeasuredDeterminant {
  const form = checkCauchy(x, y, scales);
  const n = orderOf(form);
  checkLimit("the order", n, MAX_ORDER);
  if (singularity(form)) return measuredDeterminant(wide(0), 0);
  const numerator = productOf([alternant(form.x), alternant(form.y), ...form.rowScale, ...form.colScale]);
  return measuredDeterminant(wideDivide(numerator, productOf(gapProducts(form.x, negated(form.y), "all"))), 4 * n * n);
}

/**
 * The determinant of the square Vandermonde or Chebyshev–Vandermonde matrix on these nodes.
 *
 * Its relative error is at most n²·2⁻⁵³ for any real nodes, and it is exactly 0 if two are equal. O(n²) time and O(n)
 * memory, for n up to 100,000. It is the product of the nodes' differences and the basis's leading coefficients.
 */
export function vandermondeDeterminant(nodes: ArrayLike<number>, options: BasisOption = {}): MeasuredDeterminant {
  const basis = checkBasis(options);
  const x = checkVector("nodes", nodes);
  checkLimit("the order", x.length, MAX_ORDER);
  if (repeatedNodes("nodes", x)) return measuredDeterminant(wide(0), 0);
  const doublings = { monomial: 0, chebyshev: x.length - 2, "chebyshev-u": x.length - 1 }[basis];
  const leading = wide(1, doublings > 0 ? (doublings * (doublings + 1)) / 2 : 0);
  return measuredDeterminant(wideMultiply(leading, alternant(x)), x.length ** 2);
}
