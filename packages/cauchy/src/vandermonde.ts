import type { Solution } from "@hra/core";
import { checkLimit, checkVector } from "@hra/core/internal";
import { type Basis, type BasisOption, checkBasis } from "./basis.ts";
import { chebyshevProblem } from "./chebyshev.ts";
import { checkFastOptions, type FastOptions } from "./fast-solver.ts";
import { refuseSingular, repeatedNodes } from "./form.ts";
import { monomialProblem } from "./monomial.ts";
import { type Problem, solveFast } from "./problem.ts";

/** With real nodes the inverse grows exponentially, so a larger system's solution is all but sure to overflow. */
const MAX_MONOMIAL_ORDER = 4000;

/** The square system whose entry (i, j) is polynomial j of the basis at node i. */
export function vandermondeProblem(nodes: Float64Array, b: Float64Array, basis: Basis): Problem {
  refuseSingular(repeatedNodes("nodes", nodes));
  if (basis !== "monomial") return chebyshevProblem(nodes, b, basis === "chebyshev-u");
  checkLimit("the order", nodes.length, MAX_MONOMIAL_ORDER, "the Chebyshev basis goes further");
  return monomialProblem(nodes, b);
}

/**
 * The coefficients of the polynomial that takes the values b at the nodes, in O(n²) time: the solution of a square
 * Vandermonde or Chebyshev–Vandermonde system.
 *
 * The matrix is a Cauchy matrix times a Fourier, cosine or sine transform, so the solvers and limits of
 * {@link solveCauchy} apply; the monomial basis stops at n = 4000. `accuracy` is measured for each call, against
 * Lagrange's formula. Throws `SINGULAR` for repeated nodes. Boros, Kailath and Olshevsky (2002), section 7.
 */
export function solveVandermonde(
  nodes: ArrayLike<number>,
  b: ArrayLike<number>,
  options: BasisOption & FastOptions = {},
): Solution {
  const basis = checkBasis(options, ["method", "ordering"]);
  const x = checkVector("nodes", nodes);
  checkFastOptions(options, x.length);
  return solveFast(vandermondeProblem(x, checkVector("b", b, x.length), basis), options);
}
