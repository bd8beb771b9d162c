// The powers of x are totally nonnegative only at nodes of one sign, but the Newton basis is at any increasing nodes.
// So the fit is made in that basis, and then multiplied out.
import { productError, sumError, type Wide, wide } from "@hra/core";
import { EPSILON, reportProgress } from "@hra/core/internal";
import type { Bd } from "../bd/bd.ts";
import { roundingError, substitutionError } from "../bd/errors.ts";
import { triangularize } from "../bd/reductions.ts";
import { lowerAndPivots, NO_POLES } from "../build/formulas.ts";
import { type Bounded, roundBounded } from "../systems/bounded.ts";
import { project, type Solver, solveSquare } from "../systems/solve.ts";
import { alternate } from "../systems/substitution.ts";
import { WideArray } from "../wide/array.ts";
import { Register, TINY } from "../wide/register.ts";
import { type Fitter, fitterOf, gatherSamples } from "./samples.ts";

/** sum += factor·terms, in place. */
function addTo(sum: WideArray, terms: WideArray, factor: Wide = wide(1)): WideArray {
  const entry = new Register();
  for (let i = 0; i < sum.length; i++) entry.load(terms, i).timesBy(factor).plusAt(sum, i).store(sum, i);
  return sum;
}

/** Turns Newton coefficients into monomial ones, in place, where the basis has the factors x + shift(i). */
function multiplyOut(coefficients: WideArray, shift: (i: number) => number): void {
  const n = coefficients.length;
  const entry = new Register();
  for (let i = n - 2; i >= 0; i--) {
    const factor = shift(i);
    for (let j = i; j < n - 1; j++) {
      entry.load(coefficients, j + 1).times(factor);
      entry.plusAt(coefficients, j).store(coefficients, j);
    }
  }
}

/** The monomial coefficients, from a square system for the Newton ones. Uses b and its sizes up. */
function solveForMonomials(bd: Bd, nodes: Float64Array, b: WideArray, sizes: WideArray): Bounded {
  const solution = solveSquare(bd, b, sizes);
  multiplyOut(solution.values, (i) => -nodes[i]);
  multiplyOut(solution.sizes, (i) => Math.abs(nodes[i]));
  return { ...solution, error: solution.error + b.length * EPSILON };
}

/**
 * How far changes of 1 in the right-hand side of R can move each monomial coefficient. At nodes of both signs the
 * change of basis cancels much of R⁻¹, which only forming their product, a column at a time, can show.
 */
function sensitivities(R: Bd, nodes: Float64Array): WideArray {
  const n = R.pivots.length;
  const sums = WideArray.filled(n, 0);
  for (let k = 0; k < n; k++) {
    reportProgress("Bounding the error", k / n);
    const unit = WideArray.filled(n, 0);
    unit.set(k, 1);
    const { values, sizes, error } = solveForMonomials(R, nodes, unit, unit.clone());
    addTo(sums, addTo(values.magnitudes(), sizes, wide(error)));
  }
  return sums;
}

function monomialSolver(newtonBasis: Bd, nodes: Float64Array): Solver {
  if (nodes.length === newtonBasis.pivots.length) return (b, sizes) => solveForMonomials(newtonBasis, nodes, b, sizes);
  const { R, rotations } = triangularize(newtonBasis);
  const gains = sensitivities(R, nodes);
  const error = roundingError(newtonBasis) + substitutionError(R);
  return (b, bSizes) => {
    const { projection, length } = project(rotations, R.pivots.length, b, bSizes);
    const { values, sizes } = solveForMonomials(R, nodes, projection, projection.magnitudes());
    return { values, sizes: addTo(sizes, gains, length), error };
  };
}

/**
 * y − p(x) by Horner's rule with its rounding errors carried along, which is as good as twice the precision. The error
 * of each residual is at most (number of coefficients)·ε times its size.
 */
function residualsOf(coefficients: Float64Array, x: Float64Array, y: Float64Array): [Float64Array, Float64Array] {
  const [residuals, sizes] = [new Float64Array(x.length), new Float64Array(x.length)];
  for (let i = 0; i < x.length; i++) {
    let [value, error, size] = [0, 0, 0];
    for (let j = coefficients.length - 1; j >= 0; j--) {
      const product = value * x[i];
      const sum = product + coefficients[j];
      error = error * x[i] + (productError(value, x[i], product) + sumError(product, coefficients[j], sum));
      // TINY covers a rounding error that underflows.
      size = size * Math.abs(x[i]) + Math.abs(coefficients[j]) + TINY;
      value = sum;
    }
    residuals[i] = y[i] - value - error;
    sizes[i] = Math.abs(residuals[i]) + 2 * coefficients.length * EPSILON * size;
  }
  return [residuals, sizes];
}

/** One step of iterative refinement, if it lowers the bound: as it does where the polynomial is close to the data. */
function refined(fit: Fitter, x: Float64Array, y: Float64Array): Bounded {
  const first = fit(y);
  const { numbers, accuracy } = roundBounded(first);
  if (accuracy.measure === "relative") return first;
  const [residuals, residualSizes] = residualsOf(numbers, x, y);
  if (!residualSizes.every(Number.isFinite)) return first;
  const correction = fit(residuals, residualSizes);
  const values = addTo(new WideArray(numbers), correction.values);
  const sizes = addTo(values.magnitudes(), correction.sizes, wide(correction.error / EPSILON));
  const second = { values, sizes, error: EPSILON };
  return roundBounded(second).accuracy.estimate < accuracy.estimate ? second : first;
}

/** The least-squares coefficients of 1, x, x², … */
export function fitMonomials(x: Float64Array, y: Float64Array, degree: number): Bounded {
  if (x.every((node) => node <= 0) && x.some((node) => node < 0)) {
    // From the node nearest to 0 outward, data that alternate meet no cancellation.
    const mirrored = fitMonomials(x.map(Math.abs), y, degree);
    return { ...mirrored, values: alternate(mirrored.values) };
  }
  const samples = gatherSamples(x, degree);
  const newtonBasis = lowerAndPivots(samples.nodes, NO_POLES, degree + 1);
  const fit = fitterOf(samples, newtonBasis, (bd) => monomialSolver(bd, samples.nodes));
  return refined(fit, x, y);
}
