import { Arithmetic, type Big, big, isZero, log2, neg, ONE, shift, ZERO } from "../big.ts";
import { relativeError } from "../errors.ts";
import { atEnoughBits } from "./field.ts";

/** Any weight description. The fields are not checked. */
export interface WeightProblem {
  readonly type: string;
  readonly alpha?: number;
  readonly beta?: number;
  readonly lambda?: number;
  readonly mu?: number;
  readonly a?: ArrayLike<number>;
  readonly b?: ArrayLike<number>;
  readonly mass?: number;
}

interface Recurrence {
  /** a[k] and b[k]. */
  coefficients(k: number): [Big, Big];
  readonly mass: Big;
}

const special = new Arithmetic(200);

/** The sum of a series of positive terms, each `ratio(k)` times the one before. */
function series(ratio: (k: number) => Big): Big {
  let [sum, term] = [ONE, ONE];
  for (let k = 1; log2(term) > log2(sum) - 210; k++) {
    term = special.mul(term, ratio(k));
    sum = special.add(sum, term);
  }
  return sum;
}

/** e^x for x ≥ 0. */
function exp(x: Big): Big {
  if (log2(x) > 0) return special.pow(exp(shift(x, -1)), 2);
  return series((k) => special.div(x, big(k)));
}

/** 2^x for x ≥ 0, with ln 2 = Σ 2⁻ᵏ/k. */
function exp2(x: Big): Big {
  const ln2 = series((k) => special.div(big(k), big(2 * k + 2)));
  return exp(special.mul(x, shift(ln2, -1)));
}

/** Γ(x) for x > 0, as the integral up to a power of two N so large that the rest does not show. */
function gamma(x: Big): Big {
  const octaves = Math.max(8, Math.ceil(log2(x)) + 3);
  const N = shift(ONE, octaves);
  const sum = series((k) => special.div(N, special.add(x, big(k))));
  return special.div(special.mul(exp2(special.mul(x, big(octaves))), sum), special.mul(x, exp(N)));
}

function jacobiRecurrence(f: Arithmetic, alpha: Big, beta: Big): Recurrence {
  const sum = f.add(alpha, beta);
  const plus = (x: Big, k: number): Big => f.add(x, big(k));
  const product = (...factors: Big[]): Big => factors.reduce((x, y) => f.mul(x, y));
  const beta2 = f.div(product(gamma(plus(alpha, 1)), gamma(plus(beta, 1))), gamma(plus(sum, 2)));
  return {
    mass: shift(f.mul(beta2, exp2(plus(sum, 2))), -1),
    coefficients(k) {
      const t = plus(sum, 2 * k + 2);
      // For k = 0 these two ratios are 1, but may read 0/0.
      const aRatio = k === 0 ? ONE : f.div(sum, plus(t, -2));
      const bRatio = k === 0 ? ONE : f.div(plus(sum, k + 1), plus(t, -1));
      const numerator = product(big(4 * (k + 1)), plus(alpha, k + 1), plus(beta, k + 1), bRatio);
      return [f.div(f.mul(f.sub(beta, alpha), aRatio), t), f.div(numerator, product(t, t, plus(t, 1)))];
    },
  };
}

function recurrenceOf(f: Arithmetic, weight: WeightProblem): Recurrence {
  const [alpha, mu] = [big(weight.alpha ?? 0), big(weight.mu ?? 0)];
  switch (weight.type) {
    case "recurrence":
      return { mass: big(weight.mass ?? 1), coefficients: (k) => [big(weight.a?.[k] ?? 0), big(weight.b?.[k] ?? 1)] };
    case "laguerre":
      return {
        mass: gamma(f.add(alpha, ONE)),
        coefficients: (k) => [f.add(alpha, big(2 * k + 1)), f.mul(big(k + 1), f.add(alpha, big(k + 1)))],
      };
    case "hermite":
      return {
        mass: gamma(f.add(mu, big(0.5))),
        coefficients: (k) => [ZERO, f.add(big((k + 1) / 2), k % 2 === 0 ? mu : ZERO)],
      };
    case "jacobi":
      return jacobiRecurrence(f, alpha, big(weight.beta ?? 0));
    default: {
      const lambda = weight.lambda ?? { chebyshev1: 0, chebyshev2: 1 }[weight.type] ?? 0.5;
      const exponent = f.sub(big(lambda), big(0.5));
      return jacobiRecurrence(f, exponent, exponent);
    }
  }
}

const MAX_NEWTON_STEPS = 40;

/** Newton's method on the monic p[n]; the weight is mass·b[0]⋯b[n−2] / (p[n−1]·p[n]′) at the node. */
function pointNear(f: Arithmetic, table: readonly [Big, Big][], mass: Big, start: Big): [node: Big, weight: Big] {
  const norm = table.slice(0, -1).reduce((product, [, b]) => f.mul(product, b), mass);
  let x = start;
  for (let steps = 0; ; steps++) {
    let [before, value, slopeBefore, slope, coupling] = [ZERO, ONE, ZERO, ZERO, ZERO];
    for (const [a, b] of table) {
      const factors = [f.sub(x, a), neg(coupling)];
      [slopeBefore, slope] = [slope, f.add(value, f.dot(factors, [slope, slopeBefore]))];
      [before, value, coupling] = [value, f.dot(factors, [value, before]), b];
    }
    const step = f.div(value, slope);
    const hasSettled = isZero(step) || log2(step) < log2(x) - 0.7 * f.bits || steps === MAX_NEWTON_STEPS;
    if (hasSettled) return [x, isZero(before) ? ZERO : f.div(norm, f.mul(before, slope))];
    x = f.sub(x, step);
  }
}

/**
 * The nodes of the Gauss rule of order n that lie nearest to `starts`, and their weights, to 24 digits. O(n) each.
 * Throws if two starts lead to the same node, so n starts give the whole rule.
 */
export function gaussPoints(
  weight: WeightProblem,
  n: number,
  starts: ArrayLike<number>,
): { nodes: Big[]; weights: Big[] } {
  let previous: Big[][] | undefined;
  const points = atEnoughBits((bits) => {
    const f = new Arithmetic(bits);
    const { coefficients, mass } = recurrenceOf(f, weight);
    const table = Array.from({ length: n }, (_, k) => coefficients(k));
    const before = previous;
    previous = Array.from(starts, (x, i) => pointNear(f, table, mass, before?.[i][0] ?? big(x)));
    const agree = before && relativeError(before.flat(), previous.flat()) < 1e-24;
    return agree && previous.every(([, found]) => !isZero(found)) ? previous : undefined;
  });
  const nodes = points.map(([node]) => node);
  if (nodes.some((node, i) => i > 0 && relativeError(node, nodes[i - 1]) < 1e-40)) {
    throw new RangeError("two starts lead to the same node");
  }
  return { nodes, weights: points.map(([, found]) => found) };
}
