import { HraError, type Measured } from "@hra/core";
import { checkChoice, checkInteger, checkOptions, checkVector, invalid } from "@hra/core/internal";
import { bernsteinBd } from "../build/formulas.ts";
import { type Bounded, roundBounded } from "../systems/bounded.ts";
import { solverOf } from "../systems/solve.ts";
import { fitMonomials } from "./monomials.ts";
import { fitterOf, gatherSamples } from "./samples.ts";

/** The basis in which a polynomial is wanted. */
export interface BasisOptions {
  /** `"monomial"`, the default, is 1, x, x², …; `"bernstein"` is C(n, j)·(1 − t)^(n − j)·t^j, with t from 0 to 1. */
  readonly basis?: "monomial" | "bernstein";
  /** For the Bernstein basis: the x at t = 0 and at t = 1, between which all the data lie. [0, 1] by default. */
  readonly interval?: readonly [number, number];
}

/** A polynomial through data, or near them. */
export interface Polynomial extends Measured {
  /** One for each basis function, from j = 0 up. */
  readonly coefficients: Float64Array;
}

function fitBernstein(x: Float64Array, y: Float64Array, degree: number, interval: unknown): Bounded {
  const [a, b] = checkVector("interval", interval, 2);
  if (a >= b) throw invalid("interval[1]", b, `above interval[0], which is ${a}`);
  const outside = x.findIndex((node) => node < a || node > b);
  if (outside >= 0)
    throw invalid(`x[${outside}]`, x[outside], `in the interval [${a}, ${b}], which the option interval sets`);
  const samples = gatherSamples(x, degree);
  return fitterOf(samples, bernsteinBd(samples.nodes, degree, a, b), solverOf)(y);
}

/**
 * The polynomial of a given degree that is nearest to the points (x[i], y[i]) by least squares. The x may come in any
 * order, have any signs and repeat; `SINGULAR` is thrown if too few are distinct.
 *
 * The coefficients lose about what changes of ε·‖y‖ in y could cost them, however large the residual, and monomial ones
 * less if it is small; `accuracy` holds the computed bound. O(m·degree²), for m·(degree + 1) up to 25 million. Marco and
 * Martínez (2010).
 */
export function fitPolynomial(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  degree: number,
  options: BasisOptions = {},
): Polynomial {
  checkOptions(options, ["basis", "interval"]);
  const basis = checkChoice("basis", options.basis ?? "monomial", ["monomial", "bernstein"]);
  if (basis === "monomial" && options.interval !== undefined) {
    throw new HraError(
      "INVALID_INPUT",
      'interval belongs to the Bernstein basis; drop it, or set basis to "bernstein"',
    );
  }
  const nodes = checkVector("x", x);
  const values = checkVector("y", y, nodes.length);
  checkInteger("degree", degree, 0);
  const { numbers, accuracy } = roundBounded(
    basis === "monomial"
      ? fitMonomials(nodes, values, degree)
      : fitBernstein(nodes, values, degree, options.interval ?? [0, 1]),
  );
  return { coefficients: numbers.map((coefficient) => coefficient + 0), accuracy };
}

/**
 * The polynomial of degree n − 1 through the n points (x[i], y[i]), in any order. Throws `SINGULAR` if two x are equal.
 *
 * Every coefficient is accurate if y alternates in sign along increasing x (and, for monomials, the x have one sign);
 * otherwise `accuracy` holds a computed bound, after one step of refinement for monomials. O(n²); up to 5000 points.
 * Björck and Pereyra's method, and for the Bernstein basis Marco and Martínez (2007).
 */
export function interpolate(x: ArrayLike<number>, y: ArrayLike<number>, options: BasisOptions = {}): Polynomial {
  const nodes = checkVector("x", x);
  return fitPolynomial(nodes, y, Math.max(0, nodes.length - 1), options);
}
