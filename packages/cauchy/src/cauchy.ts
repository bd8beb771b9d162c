import { type Solution, type Wide, wide, wideDivide } from "@hra/core";
import { checkVector, scaleByPowerOfTwo } from "@hra/core/internal";
import { checkFastOptions, type Elimination, type FastOptions, fastSolve } from "./fast-solver.ts";
import { type CauchyForm, type CauchyScales, checkCauchy, orderOf, refuseSingular, singularity } from "./form.ts";
import { exponentRange, negated } from "./gaps.ts";
import { applyInverse } from "./inverse.ts";
import { type Problem, solveFast } from "./problem.ts";
import { type Scaled, topExponent, toScaled } from "./wides.ts";

/** The largest weight over a gap starts near 2^this, so that a weight 2^1074 times smaller keeps its digits. */
const WEIGHT_EXPONENT = 100;

/** Moves the scales into the right-hand side and the solution, and the nodes towards 1. */
function solveScaled(
  form: CauchyForm,
  b: Float64Array,
  options: Elimination,
  weights?: readonly Wide[],
): Scaled | undefined {
  const [least, most] = exponentRange(form.x, form.y);
  const shift = Math.trunc((least + most) / 2);
  const [x, y] = [form.x.slice(), negated(form.y)].map((nodes) => scaleByPowerOfTwo(nodes, -shift));
  const f = toScaled(form.rowScale.map((scale, i) => wideDivide(wide(b[i]), scale)));
  const rowWeights = weights && toScaled(weights, topExponent(weights) + shift - WEIGHT_EXPONENT).values;
  const [a] = fastSolve([x], [y], [f.values], { ...options, rowWeights });
  if (!a.every(Number.isFinite)) return undefined;
  return toScaled(form.colScale.map((scale, j) => wideDivide(wide(a[j], f.exponent + shift), scale)));
}

/**
 * The system with a square Cauchy matrix, whose scales have taken `roundings` roundings together. Row pivoting sees it
 * without its scales, and with `weights` on its rows if there are any.
 */
export function cauchyProblem(form: CauchyForm, b: Float64Array, roundings = 0, weights?: readonly Wide[]): Problem {
  refuseSingular(singularity(form));
  return {
    reference: applyInverse(form, b, roundings + 9 * b.length + 6),
    solve: (options) => solveScaled(form, b, options, weights),
  };
}

/**
 * Solves the square system with entries rowScale[i] · colScale[j] / (x[i] + y[j]) in O(n²) time.
 *
 * The eliminations are backward stable, like elimination with the same pivots, so an ill-conditioned system can cost
 * them digits. `accuracy` is measured for each call, against the explicit inverse; with neither `method` nor
 * `ordering`, that second solution is returned where the elimination falls short of it. n may reach 100,000, or 10,000
 * for the two methods that store a factor and for nodes that span more than 58 decades. Throws `SINGULAR` for repeated
 * nodes or a zero scale. Boros, Kailath and Olshevsky (2002), Algorithms 2.3, 2.5, 3.3 and 5.2.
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
