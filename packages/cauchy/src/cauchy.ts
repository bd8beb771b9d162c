import { wide, wideDivide } from "@hra/core";
import { checkVector, exponentOf, maxAbs, scaleByPowerOfTwo } from "@hra/core/internal";
import { checkFastOptions, type FastOptions, fastSolve } from "./fast-solver.ts";
import { type CauchyForm, type CauchyScales, checkCauchy, orderOf, refuseSingular, singularity } from "./form.ts";
import { negated } from "./gaps.ts";
import { applyInverse } from "./inverse.ts";
import { type Problem, solveFast } from "./problem.ts";
import { type Scaled, type Solution, toScaled } from "./scaled.ts";

/** The power of two midway between the largest node and the smallest that is not 0. */
function middleExponent({ x, y }: CauchyForm): number {
  const largest = Math.max(maxAbs(x), maxAbs(y));
  const smaller = (least: number, node: number): number => (node === 0 ? least : Math.min(least, Math.abs(node)));
  return Math.trunc((exponentOf(largest) + exponentOf(x.reduce(smaller, y.reduce(smaller, largest)))) / 2);
}

/** Moves the scales into the right-hand side and the solution, and the nodes towards 1. */
function solveScaled(form: CauchyForm, b: Float64Array, options: FastOptions): Scaled | undefined {
  const shift = middleExponent(form);
  const [x, y] = [form.x.slice(), negated(form.y)].map((nodes) => scaleByPowerOfTwo(nodes, -shift));
  const f = toScaled(form.rowScale.map((scale, i) => wideDivide(wide(b[i]), scale)));
  const [a] = fastSolve([x], [y], [f.values], options);
  if (!a.every(Number.isFinite)) return undefined;
  return toScaled(form.colScale.map((scale, j) => wideDivide(wide(a[j], f.exponent + shift), scale)));
}

/** The system with a square Cauchy matrix, whose scales have taken `roundings` roundings together. */
export function cauchyProblem(form: CauchyForm, b: Float64Array, roundings = 0): Problem {
  refuseSingular(singularity(form));
  return {
    reference: applyInverse(form, b, roundings + 9 * b.length + 6),
    solve: (options) => solveScaled(form, b, options),
  };
}

/**
 * Solves the square system with entries rowScale[i] · colScale[j] / (x[i] + y[j]) in O(n²) time.
 *
 * The solvers are backward stable, like elimination with the same pivots, so an ill-conditioned system can cost them
 * digits. `accuracy` is measured for each call, against the explicit inverse. n may reach 100,000 for `"quasi-cauchy"`
 * and 10,000 for the other methods. Throws `SINGULAR` for repeated nodes or a zero scale. Boros, Kailath and Olshevsky
 * (2002), Algorithms 2.3, 2.5, 3.3 and 5.2.
 */
export function solveCauchy(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  b: ArrayLike<number>,
  options: CauchyScales & FastOptions = {},
): Solution {
  const form = checkCauchy(x, y, options, ["method", "ordering"]);
  const n = orderOf(form);
  checkFastOptions(options, n);
  return solveFast(cauchyProblem(form, checkVector("b", b, n)), options);
}
