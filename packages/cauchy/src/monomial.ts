// Vandermonde matrices in Cauchy form: Boros, Kailath and Olshevsky (2002), Propositions 7.1 and 7.2. The grid is the
// roots of yⁿ = i, y[j] = exp(iπ(4j + 1) / 2n): unlike the roots of unity, it keeps away from every real node.
import { type Wide, wide, wideDivide, wideMultiply } from "@hra/core";
import { norm2, reportProgress, UNIT_ROUNDOFF } from "@hra/core/internal";
import { Circle, polar } from "./circle.ts";
import { type Elimination, fastSolve } from "./fast-solver.ts";
import { gapProducts } from "./gaps.ts";
import type { Reference } from "./inverse.ts";
import type { Problem } from "./problem.ts";
import type { Parts } from "./system.ts";
import { power, type Scaled, topExponent, toScaled } from "./wides.ts";

/** The real parts of Σ z[j]·y[j]^(−k − shift)·i^shift, for each k. */
function fourierSums([re, im]: Parts, shift: number): Float64Array {
  const n = re.length;
  const circle = new Circle(n);
  return re.map((_, k) => {
    const [first, step] = [k + shift - shift * n, 4 * (k + shift)];
    return circle.cosineSum(re, first, step) + circle.cosineSum(im, first - n, step);
  });
}

/** V = diag(xⁿ − i) · C · diag(y / (i·n)) · W, where C has entries 1 / (x[i] − y[j]) and W has entries y[j]^k. */
function solveOnGrid(nodes: Float64Array, b: Float64Array, grid: Parts, options: Elimination): Scaled | undefined {
  const scales = Array.from(nodes, (node) => polar(power(node, nodes.length), -1));
  const { values, exponent } = toScaled(scales.map(({ modulus }, i) => wideDivide(wide(b[i]), modulus)));
  const f = [values.map((value, i) => value * scales[i].c), values.map((value, i) => -value * scales[i].s)];
  const a = fourierSums(fastSolve([nodes], grid, f, options), 1);
  return a.every(Number.isFinite) ? { values: a, exponent } : undefined;
}

/** Lagrange's formula at the point re + i·im: the two parts of the value, and the sum of the terms' sizes. */
function lagrangeValue(nodes: Float64Array, weights: readonly Wide[], re: number, im: number): Wide[] {
  const gaps = Array.from(nodes, (node) => polar(wide(re - node), im));
  const terms = toScaled(weights.map((weight, i) => wideDivide(weight, gaps[i].modulus)));
  let [modulus, c, s] = [wide(1, terms.exponent), 1, 0];
  let [sumRe, sumIm, size] = [0, 0, 0];
  for (const [i, gap] of gaps.entries()) {
    modulus = wideMultiply(modulus, gap.modulus);
    [c, s] = [c * gap.c - s * gap.s, c * gap.s + s * gap.c];
    sumRe += terms.values[i] * gap.c;
    sumIm -= terms.values[i] * gap.s;
    size += Math.abs(terms.values[i]);
  }
  return [c * sumRe - s * sumIm, c * sumIm + s * sumRe, size].map((part) => wideMultiply(modulus, wide(part)));
}

/** The coefficients from the polynomial's values on the grid, with the error of rounding b by O(n) units. */
function lagrangeReference(nodes: Float64Array, b: Float64Array, [re, im]: Parts): Reference {
  const n = nodes.length;
  const weights = gapProducts(nodes, nodes, "others").map((slope, i) => wideDivide(wide(b[i]), slope));
  const points = Array.from(re, (_, j) => {
    reportProgress("checking the solution", j / n);
    return lagrangeValue(nodes, weights, re[j], im[j]);
  });
  const exponent = topExponent(points.map(([, , size]) => size));
  const parts = [0, 1, 2].map((part) => points.map((point) => point[part]));
  const [real, imag, sizes] = parts.map((part) => toScaled(part, exponent).values);
  const values = fourierSums([real, imag], 0).map((sum) => sum / n);
  const meanSize = sizes.reduce((sum, size) => sum + size / n, 0);
  // The transform takes the rounded grid for the exact one, which moves each value by the slope there.
  const slope = norm2(values.map((coefficient, k) => k * coefficient));
  return { values, exponent, errors: [((10 * n + 10) * meanSize + 2 * slope) * UNIT_ROUNDOFF] };
}

/** The system with entries nodes[i]^j, for distinct nodes. */
export function monomialProblem(nodes: Float64Array, b: Float64Array): Problem {
  const circle = new Circle(nodes.length);
  const grid = [nodes.map((_, j) => circle.cos(4 * j + 1)), nodes.map((_, j) => circle.sin(4 * j + 1))];
  return { reference: lagrangeReference(nodes, b, grid), solve: (options) => solveOnGrid(nodes, b, grid, options) };
}
