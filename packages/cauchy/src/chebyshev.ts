// Chebyshev–Vandermonde matrices in Cauchy form: Boros, Kailath and Olshevsky (2002), Propositions 7.1 and 7.2.
import { wide, wideDivide } from "@hra/core";
import { EPSILON, exponentOf, norm2, powerOfTwo, reportProgress } from "@hra/core/internal";
import { cauchyProblem } from "./cauchy.ts";
import { Circle } from "./circle.ts";
import type { CauchyForm } from "./form.ts";
import { gapProducts, negated } from "./gaps.ts";
import type { Problem } from "./problem.ts";
import type { Scaled } from "./wides.ts";

/** The zeros of T_n, each moved to the next double for as long as it is a node. */
function gridAvoiding(nodes: Float64Array, n: number): Float64Array {
  const circle = new Circle(n);
  const taken = new Set(nodes);
  return new Float64Array(n).map((_, j) => {
    let point = circle.cos(2 * j + 1);
    while (taken.has(point)) point += EPSILON * powerOfTwo(point === 0 ? -8 : exponentOf(point));
    return point;
  });
}

/**
 * The Cauchy matrix that takes the values of a polynomial of degree below n on a grid to its values at the nodes. The
 * grid is −y, next to the zeros of T_n. The scales take 4n roundings together.
 */
export function interpolationForm(nodes: Float64Array, n: number): CauchyForm {
  const grid = gridAvoiding(nodes, n);
  const colScale = gapProducts(grid, grid, "others").map((slope) => wideDivide(wide(1), slope));
  return { x: nodes, y: negated(grid), rowScale: gapProducts(nodes, grid, "all"), colScale };
}

/** From values at the zeros of T_n to coefficients: a cosine transform for the first kind, a sine one for the second. */
function coefficients({ values, exponent }: Scaled, isSecondKind: boolean): Scaled {
  const n = values.length;
  const circle = new Circle(n);
  const terms = isSecondKind ? values.map((value, j) => value * circle.sin(2 * j + 1)) : values;
  const transform = values.map((_, k) => {
    reportProgress("transform", k / n);
    const sum = isSecondKind ? circle.cosineSum(terms, k + 1 - n, 2 * k + 2) : circle.cosineSum(terms, k, 2 * k);
    return (k === (isSecondKind ? n - 1 : 0) ? sum : 2 * sum) / n;
  });
  return { values: transform, exponent };
}

/** The system with entries T_j(nodes[i]), or U_j(nodes[i]), for distinct nodes. */
export function chebyshevProblem(nodes: Float64Array, b: Float64Array, isSecondKind: boolean): Problem {
  const n = nodes.length;
  const form = interpolationForm(nodes, n);
  // Without its scale, the row of a node beside the grid holds a vast entry, which would mislead partial pivoting.
  const { reference, solve } = cauchyProblem(form, b, 5 * n + 4, form.rowScale);
  const circle = new Circle(n);
  // The transform takes the grid for the exact zeros. That moves each value by the slope there times the offset.
  const offset = form.y.reduce((most, y, j) => Math.max(most, Math.abs(y + circle.cos(2 * j + 1))), 0) + EPSILON;
  const firstKind = coefficients(reference, false);
  const slope = norm2(firstKind.values.map((coefficient, k) => k * coefficient));
  // Each coefficient is twice a mean of the values, with weights up to 1.
  const meanError = Array.from(reference.errors).reduce((sum, error) => sum + error / n, 0);
  const errors = [2 * meanError + Math.sqrt(2 * n) * slope * offset];
  return {
    reference: { ...(isSecondKind ? coefficients(reference, true) : firstKind), errors },
    solve(options) {
      const values = solve(options);
      return values && coefficients(values, isSecondKind);
    },
  };
}
