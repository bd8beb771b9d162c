import { compensatedDot, HraError } from "@hra/core";
import { checkFinite, checkVector, invalid } from "@hra/core/internal";
import type { GaussRule } from "./types.ts";

/**
 * Σ weights[i]·f(nodes[i]): the rule's value for the integral of f times the weight function.
 *
 * The sum is as accurate as if it were taken in twice the precision (Ogita, Rump and Oishi 2005, Algorithm 5.3), and
 * costs n calls of f. Where a weight has underflowed to 0, f is not called; if f is large enough there to matter, take
 * a `scaled` rule and put the weight function into f.
 */
export function integrate(f: (x: number) => number, rule: Pick<GaussRule, "nodes" | "weights">): number {
  if (typeof f !== "function") throw invalid("f", f, "a function");
  const nodes = checkVector("rule.nodes", rule?.nodes);
  const weights = checkVector("rule.weights", rule.weights, nodes.length);
  const values = nodes.map((x, i) => {
    const value = weights[i] === 0 ? 0 : f(x);
    return Number.isFinite(value) ? value : checkFinite(`f(${x})`, value);
  });
  const integral = compensatedDot(weights, values);
  if (!Number.isFinite(integral)) throw new HraError("NOT_APPLICABLE", "the integral overflows; scale f down");
  return integral;
}
