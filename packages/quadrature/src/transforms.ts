import { dd, ddAdd, ddMultiply, ddSubtract, HraError, wideMultiply } from "@hra/core";
import { SMALLEST_NORMAL } from "@hra/core/internal";
import { DD_ROUNDING, type Draft, exactPoint } from "./draft.ts";
import type { Hermite, Jacobi, Laguerre } from "./families.ts";
import { ddLog, negated, plus, wideExp } from "./special.ts";

/** Carries a rule from (−1, 1) to [a, b]. Each node is measured from its nearer end, which keeps one near 0 accurate. */
export function mapToInterval(draft: Draft, { P, Q }: Jacobi, [a, b]: readonly number[]): void {
  const radius = dd(b / 2, -a / 2);
  if (radius.high < SMALLEST_NORMAL) {
    throw new HraError(
      "NOT_APPLICABLE",
      `the interval from ${a} to ${b} is too short for doubles; rescale the variable`,
    );
  }
  const factor = wideExp(ddMultiply(plus(ddAdd(P, Q), -1), ddLog(radius)));
  draft.update(({ node, nodeError, weight }) => {
    const scaled = wideMultiply(weight, factor);
    if (node.high === 0 && nodeError === 0) return { node: dd(a / 2, b / 2), nodeError, weight: scaled };
    const [side, end] = node.high < 0 ? [-1, a] : [1, b];
    const offset = ddMultiply(plus(node, -side), radius);
    if (nodeError === 0) return exactPoint(end, scaled);
    const error = nodeError * radius.high + DD_ROUNDING * Math.abs(offset.high) + 4 * Number.MIN_VALUE;
    return { node: plus(offset, end), nodeError: error, weight: scaled };
  }, 3);
}

/** Divides each weight by the weight function at its node before rounding: e^(x²) magnifies that rounding x² times. */
export function divideByWeightFunction(draft: Draft, { kind, P }: Laguerre | Hermite): void {
  const power = plus(P, kind === "hermite" ? -0.5 : -1);
  let worst = 0;
  draft.update(({ node, nodeError, weight }) => {
    const t = kind === "hermite" ? ddMultiply(node, node) : node;
    if (t.high === 0 && power.high !== 0) {
      const cause = `the weight function is ${power.high > 0 ? "0" : "infinite"} at the node 0`;
      throw new HraError("NOT_APPLICABLE", `${cause}; drop the option scaled, and use logWeights`);
    }
    if (nodeError > 0) worst = Math.max(worst, (2 * nodeError * (t.high + Math.abs(power.high))) / Math.abs(node.high));
    const log = power.high === 0 ? negated(t) : ddSubtract(ddMultiply(power, ddLog(t)), t);
    return { node, nodeError, weight: wideMultiply(weight, wideExp(negated(log))) };
  }, 3);
  draft.weightError += worst;
}
