import { type Accuracy, HraError } from "@hra/core";
import {
  ascendingOrder,
  checkChoice,
  checkInteger,
  checkLimit,
  checkOptions,
  checkVector,
  invalid,
} from "@hra/core/internal";
import { type Bd, scaleRows } from "./bd/bd.ts";
import { bernsteinBd, lowerAndPivots } from "./build/formulas.ts";
import { checkCubicWork, MAX_BD_ENTRIES } from "./build/plan.ts";
import { type Bounded, roundBounded } from "./systems/bounded.ts";
import { solveBd } from "./systems/solve.ts";
import { alternate } from "./systems/substitution.ts";
import { WideArray } from "./wide/array.ts";
import { Register } from "./wide/register.ts";

/** The basis in which a polynomial is wanted. */
export interface BasisOptions {
  /** `"monomial"`, the default, is 1, x, x², …; `"bernstein"` is C(n, j)·(1 − t)^(n − j)·t^j, with t from 0 to 1. */
  readonly basis?: "monomial" | "bernstein";
  /** For the Bernstein basis: the x at t = 0 and at t = 1, between which all the data lie. [0, 1] by default. */
  readonly interval?: readonly [number, number];
}

/** A polynomial through data, or near them. */
export interface Polynomial {
  /** One for each basis function, from j = 0 up. */
  readonly coefficients: Float64Array;
  /** How far to trust the coefficients. */
  readonly accuracy: Accuracy;
}

/** Data by distinct increasing nodes. Equal x make one row, with the mean y and a weight of √count. */
interface Samples {
  readonly nodes: Float64Array;
  readonly counts: number[];
  readonly sums: WideArray;
  readonly sizes: WideArray;
}

function gatherSamples(x: Float64Array, y: Float64Array): Samples {
  const [nodes, counts]: number[][] = [[], []];
  const [sums, sizes] = [WideArray.filled(x.length, 0), WideArray.filled(x.length, 0)];
  const sum = new Register();
  for (const i of ascendingOrder(x)) {
    if (x[i] !== nodes.at(-1)) nodes.push(x[i]);
    const row = nodes.length - 1;
    counts[row] = (counts[row] ?? 0) + 1;
    sum.load(sums, row).plus(y[i]).store(sums, row);
    sum.load(sizes, row).plus(Math.abs(y[i])).store(sizes, row);
  }
  return { nodes: Float64Array.from(nodes), counts, sums: sums.clone(nodes.length), sizes: sizes.clone(nodes.length) };
}

/** The least-squares coefficients in the basis whose values at the nodes have this decomposition. Uses both up. */
function fitBasis(bd: Bd, { counts, sums, sizes }: Samples): Bounded {
  const mostAtOneNode = counts.reduce((most, count) => Math.max(most, count), 1);
  if (mostAtOneNode === 1) return solveBd(bd, sums, sizes);
  const weights = Float64Array.from(counts, Math.sqrt);
  const entry = new Register();
  scaleRows(bd, new WideArray(weights));
  for (const side of [sums, sizes])
    weights.forEach((weight, i) => void entry.load(side, i).over(weight).store(side, i));
  return solveBd({ ...bd, roundings: bd.roundings + mostAtOneNode }, sums, sizes);
}

/** Turns Newton coefficients into monomial ones, in place, where the basis has the factors x + shifts[i]. */
function expandNewtonForm(coefficients: WideArray, shifts: Float64Array): void {
  const n = coefficients.length;
  const entry = new Register();
  for (let i = n - 2; i >= 0; i--) {
    for (let j = i; j < n - 1; j++)
      entry
        .load(coefficients, j + 1)
        .times(shifts[i])
        .plusAt(coefficients, j)
        .store(coefficients, j);
  }
}

/** The Newton basis is totally nonnegative at increasing nodes of any signs, where the powers are not. */
function fitMonomials(x: Float64Array, y: Float64Array, degree: number): Bounded {
  if (x.every((node) => node <= 0) && x.some((node) => node < 0)) {
    // From the node nearest to 0 outward, data that alternate meet no cancellation.
    const mirrored = fitMonomials(x.map(Math.abs), y, degree);
    return { ...mirrored, values: alternate(mirrored.values) };
  }
  const samples = checkDetermined(gatherSamples(x, y), degree);
  const newton = fitBasis(lowerAndPivots(samples.nodes, new Float64Array(0), degree + 1), samples);
  expandNewtonForm(
    newton.values,
    samples.nodes.map((node) => -node),
  );
  expandNewtonForm(newton.sizes, samples.nodes.map(Math.abs));
  return newton;
}

function fitBernstein(x: Float64Array, y: Float64Array, degree: number, interval: unknown): Bounded {
  const [a, b] = checkVector("interval", interval, 2);
  if (a >= b) throw invalid("interval[1]", b, `above interval[0], which is ${a}`);
  const outside = x.findIndex((node) => node < a || node > b);
  if (outside >= 0)
    throw invalid(`x[${outside}]`, x[outside], `in the interval [${a}, ${b}], which the option interval sets`);
  const samples = checkDetermined(gatherSamples(x, y), degree);
  return fitBasis(bernsteinBd(samples.nodes, degree, a, b), samples);
}

function checkDetermined(samples: Samples, degree: number): Samples {
  const count = samples.nodes.length;
  if (count <= degree) {
    const cause = `degree ${degree} needs ${degree + 1} distinct values of x, and there are ${count}`;
    throw new HraError("SINGULAR", `${cause}; fit a polynomial of lower degree`);
  }
  checkLimit("the number of points times that of coefficients", count * (degree + 1), MAX_BD_ENTRIES);
  if (count > degree + 1) checkCubicWork(count, degree + 1);
  return samples;
}

/**
 * The polynomial of a given degree that is nearest to the points (x[i], y[i]) by least squares. The x may come in any
 * order, have any signs and repeat; `SINGULAR` is thrown if too few are distinct.
 *
 * The coefficients lose only what changes of ε·‖y‖ in y could cost them, however ill-conditioned the basis and large
 * the residual; `accuracy` holds the computed bound. O(m·degree²), for m·(degree + 1) up to 25 million. Marco and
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
 * otherwise `accuracy` holds a computed normwise bound. O(n²); up to 5000 points. Björck and Pereyra's method, and for
 * the Bernstein basis Marco and Martínez (2007).
 */
export function interpolate(x: ArrayLike<number>, y: ArrayLike<number>, options: BasisOptions = {}): Polynomial {
  const nodes = checkVector("x", x);
  return fitPolynomial(nodes, y, Math.max(0, nodes.length - 1), options);
}
