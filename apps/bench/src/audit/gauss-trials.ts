import { gauss, type Weight } from "@hra/linalg";
import { oracle, type Random } from "@hra/testing";
import { drawNumbers, drawOrder, drawStyle } from "./numbers.ts";
import type { Trial } from "./trials.ts";

type Described = Exclude<Weight, string>;

function drawWeight(random: Random, n: number): Described {
  const above = (bound: number): number =>
    bound + random.pick([random.uniform(0, 4), random.integer(1, 9) / 2, 10 ** random.uniform(-15, 3)]);
  const style = drawStyle(random, 0.3);
  const a = drawNumbers(random, n, style);
  const b = drawNumbers(random, n - 1, style).map((x) => x * x || style.scale ** 2);
  const mass = 10 ** random.uniform(-300, 300);
  return random.pick<Described>([
    { type: random.pick(["legendre", "chebyshev1", "chebyshev2"]) },
    { type: "gegenbauer", lambda: above(-0.5) },
    { type: "jacobi", alpha: above(-1), beta: above(-1) },
    { type: "laguerre", alpha: above(-1) },
    { type: "hermite", mu: above(-0.5) },
    { type: "recurrence", a, b, mass },
    { type: "recurrence", a: a.map(() => 0), b, mass },
  ]);
}

/** A random Gauss rule. */
export function drawGaussTrial(random: Random): Trial {
  const n = drawOrder(random);
  const weight = drawWeight(random, n);
  return {
    call: "gauss",
    type: weight.type,
    input: { weight, n },
    variants: [{}, { method: "marching" }, { method: "newton" }, { method: "bidiagonal" }],
    run: (options) => gauss(weight, n, options),
    truth() {
      const { nodes, weights } = oracle.gaussPoints(weight, n, gauss(weight, n).nodes);
      return { real: nodes, weights };
    },
  };
}
