import { HraError } from "@hra/core";
import { ascendingOrder, checkLimit, UNIT_ROUNDOFF } from "@hra/core/internal";
import { type Bd, scaleRows } from "../bd/bd.ts";
import { checkCubicWork, MAX_BD_ENTRIES } from "../build/plan.ts";
import type { Bounded } from "../systems/bounded.ts";
import type { Solver } from "../systems/solve.ts";
import { WideArray } from "../wide/array.ts";
import { Register } from "../wide/register.ts";

/** The x of the data as distinct increasing nodes, which are the rows of the system to solve. */
export interface Samples {
  readonly nodes: Float64Array;
  /** How many points each row has. */
  readonly counts: Float64Array;
  /** The row of each point. */
  readonly rows: Int32Array;
}

/** From the y of the points, and bounds on their sizes, to the coefficients. */
export type Fitter = (y: Float64Array, sizes?: Float64Array) => Bounded;

/** Sorts and groups the x. Throws if they are too few for this degree, or too many. */
export function gatherSamples(x: Float64Array, degree: number): Samples {
  const [nodes, counts, rows] = [new Float64Array(x.length), new Float64Array(x.length), new Int32Array(x.length)];
  let length = 0;
  for (const i of ascendingOrder(x)) {
    if (length === 0 || x[i] !== nodes[length - 1]) nodes[length++] = x[i];
    rows[i] = length - 1;
    counts[length - 1]++;
  }
  if (length <= degree) {
    const cause = `degree ${degree} needs ${degree + 1} distinct values of x, and there are ${length}`;
    throw new HraError("SINGULAR", `${cause}; fit a polynomial of lower degree`);
  }
  checkLimit("the number of points times that of coefficients", length * (degree + 1), MAX_BD_ENTRIES);
  if (length > degree + 1) checkCubicWork(length, degree + 1);
  return { nodes: nodes.subarray(0, length), counts: counts.subarray(0, length), rows };
}

/**
 * Least squares in the basis whose values at the nodes have the decomposition `basis`, which is used up. The points at
 * one node make one row, with their mean y and a weight of √count.
 */
export function fitterOf({ counts, rows }: Samples, basis: Bd, solverFor: (bd: Bd) => Solver): Fitter {
  const weights = counts.map(Math.sqrt);
  const mostAtOneNode = counts.reduce((most, count) => Math.max(most, count), 1);
  const solve = solverFor(mostAtOneNode === 1 ? basis : scaleRows(basis, new WideArray(weights)));
  const weighed = (y: Float64Array): WideArray => {
    const [sums, sum] = [WideArray.filled(counts.length, 0), new Register()];
    for (let i = 0; i < y.length; i++) sum.load(sums, rows[i]).plus(y[i]).store(sums, rows[i]);
    for (let row = 0; row < sums.length; row++) sum.load(sums, row).over(weights[row]).store(sums, row);
    return sums;
  };
  return (y, sizes = y.map(Math.abs)) => {
    const solution = solve(weighed(y), weighed(sizes));
    return { ...solution, error: solution.error + 2 * mostAtOneNode * UNIT_ROUNDOFF };
  };
}
