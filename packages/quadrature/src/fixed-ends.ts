import { dd, ddAdd, type Wide, wide, wideDivide } from "@hra/core";
import { UNIT_ROUNDOFF } from "@hra/core/internal";
import { Draft, exactPoint } from "./draft.ts";
import { type Family, type Jacobi, jacobiConstant, type Laguerre, reflected } from "./families.ts";
import { logGammaRatio, negated, ONE, plus, wideExp } from "./special.ts";

/** Which ends of the interval are nodes. */
export interface Ends {
  readonly left: boolean;
  readonly right: boolean;
}

/** The weight at the left end of a rule with m inner nodes, and with the right end as a node if `both`. */
function leftEndWeight(family: Jacobi | Laguerre, m: number, both: boolean): Wide {
  const { P } = family;
  const [above, below] = [[P, plus(P, 1), dd(m + 1)], [plus(P, m + 1)]];
  if (family.kind === "laguerre") return wideExp(logGammaRatio(above, below));
  const Q = plus(family.Q, m + Number(both));
  return jacobiConstant(family, [...above, Q], [...below, ddAdd(P, Q)]);
}

/**
 * A Radau or Lobatto rule of n nodes for a classical weight. Its inner nodes are the Gauss nodes of the weight times
 * the distance to each fixed end, and the weights at the ends have closed forms.
 */
export function ruleWithEnds(
  family: Jacobi | Laguerre,
  n: number,
  { left, right }: Ends,
  gaussRule: (family: Family, n: number) => Draft,
): Draft {
  if (!left && !right) return gaussRule(family, n);
  const m = n - Number(left) - Number(right);
  const P = plus(family.P, Number(left));
  const inner = gaussRule(
    family.kind === "jacobi" ? { ...family, P, Q: plus(family.Q, Number(right)) } : { ...family, P },
    m,
  );
  const leftEnd = family.kind === "jacobi" ? -1 : 0;
  const draft = new Draft(n);
  let distanceError = 0;
  for (let i = 0; i < m; i++) {
    const { node, nodeError, weight } = inner.get(i);
    const [fromLeft, fromRight] = [left ? plus(node, -leftEnd) : ONE, right ? plus(negated(node), 1) : ONE];
    draft.set(i + Number(left), { node, nodeError, weight: wideDivide(weight, wide(fromLeft.high * fromRight.high)) });
    distanceError = Math.max(
      distanceError,
      nodeError * (Number(left) / fromLeft.high + Number(right) / fromRight.high),
    );
  }
  if (left) draft.set(0, exactPoint(leftEnd, leftEndWeight(family, m, right)));
  if (right && family.kind === "jacobi") draft.set(n - 1, exactPoint(1, leftEndWeight(reflected(family), m, left)));
  draft.weightError = inner.weightError + distanceError + 4 * UNIT_ROUNDOFF;
  return draft;
}
