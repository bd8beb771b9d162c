import { dd, ddAdd, ddSqrt, HraError, type Wide, wideDivide } from "@hra/core";
import { reportProgress, UNIT_ROUNDOFF } from "@hra/core/internal";
import { DD_ROUNDING, Draft, type Point } from "./draft.ts";
import {
  type Family,
  type Hermite,
  isSymmetric,
  type Jacobi,
  jacobiConstant,
  type Laguerre,
  massOf,
  reflected,
} from "./families.ts";
import { ruleWithEnds } from "./fixed-ends.ts";
import { marchZeros, type Zero } from "./march.ts";
import { logGammaRatio, ONE, plus, times, wideExp } from "./special.ts";

/** The constant, σ, the derivative squared, and the operations that join them. */
const WEIGHT_ROUNDINGS = 12;
const PROGRESS_STRIDE = 4096;

/** Stores a zero's weight, `constant` over its steepness, at a node that is `offset + scale·t`. */
function store(
  draft: Draft,
  i: number,
  { t, steepness, drift, error }: Zero,
  constant: Wide,
  offset: number,
  scale: number,
): void {
  const nodeError = Math.abs(scale) * error + (Math.abs(offset) + t.high) * DD_ROUNDING;
  draft.set(i, { node: plus(times(t, scale), offset), nodeError, weight: wideDivide(constant, steepness) });
  draft.weightError = Math.max(draft.weightError, 4 * drift + WEIGHT_ROUNDINGS * UNIT_ROUNDOFF);
}

function marchLaguerre(draft: Draft, { P }: Laguerre): void {
  const n = draft.size;
  const constant = wideExp(logGammaRatio([P, P, dd(n + 1)], [plus(P, n)]));
  let found = 0;
  marchZeros({ bend: 0, P, S: ONE, n }, 4 * n + 2 * P.high, (zero) => {
    if (found % PROGRESS_STRIDE === 0) reportProgress("zeros", found / n);
    store(draft, found, zero, constant, 0, 1);
    return ++found < n;
  });
}

/** Marches in from the end `side` (−1 or 1) for at most `count` zeros, and no further than `end`. Returns how many. */
function marchJacobiSide(draft: Draft, family: Jacobi, side: number, count: number, end: number): number {
  const n = draft.size;
  const { P, Q } = side < 0 ? family : reflected(family);
  const S = ddAdd(P, Q);
  const constant = jacobiConstant(family, [P, P, dd(n + 1), plus(Q, n)], [plus(P, n), plus(S, n - 1)]);
  let found = 0;
  marchZeros({ bend: 1, P, S, n }, count > 0 ? end : 0, (zero) => {
    if (found % PROGRESS_STRIDE === 0) reportProgress(side < 0 ? "zeros, lower half" : "zeros", (2 * found) / n);
    store(draft, side < 0 ? found : n - 1 - found, zero, constant, side, -2 * side);
    return ++found < count;
  });
  return found;
}

/** Each half is found from its own end, so that its distance from that end has relative accuracy. */
function marchJacobi(draft: Draft, family: Jacobi): void {
  const n = draft.size;
  const lowerCount = isSymmetric(family) ? n >> 1 : marchJacobiSide(draft, family, -1, n, 0.5);
  marchJacobiSide(draft, family, 1, n - lowerCount, 0.75);
  if (isSymmetric(family)) draft.mirrorUpperHalf();
}

/** The point x > 0 of a Hermite rule, from the point x² of a Laguerre rule, whose weight it shares with −x. */
function rootOf({ node, nodeError, weight }: Point): Point {
  const root = ddSqrt(node);
  const share = node.high === 0 ? weight : { mantissa: weight.mantissa, exponent: weight.exponent - 1 };
  return { node: root, nodeError: nodeError && nodeError / root.high, weight: share };
}

function fillUpperHalf(draft: Draft, squares: Draft): void {
  for (let i = 0; i < squares.size; i++) draft.set((draft.size >> 1) + i, rootOf(squares.get(i)));
}

/** The upper half is the square root of a Laguerre rule: a Radau rule, where n is odd and 0 is a node. */
function hermiteRule({ P }: Hermite, n: number): Draft {
  const ends = { left: n % 2 === 1, right: false };
  const squares = ruleWithEnds({ kind: "laguerre", P }, Math.ceil(n / 2), ends, marchingRule);
  const draft = new Draft(n);
  fillUpperHalf(draft, squares);
  draft.mirrorUpperHalf();
  draft.weightError = squares.weightError;
  return draft;
}

/** The Gauss rule of a classical weight in O(n), by marching along its differential equation. */
export function marchingRule(family: Family, n: number): Draft {
  if (family.kind === "hermite") return hermiteRule(family, n);
  const draft = new Draft(n);
  if (n === 0) return draft;
  if (family.kind === "jacobi") marchJacobi(draft, family);
  else marchLaguerre(draft, family);
  // The weights owe nothing to the mass, so this would show a zero that was missed or misplaced.
  const mismatch = Math.abs(draft.totalWeight(massOf(family)) - 1);
  if (!(mismatch <= draft.weightError + (n + 4) * UNIT_ROUNDOFF) || draft.get(n - 1).weight.mantissa === 0) {
    throw new HraError("NO_CONVERGENCE", 'the march lost a zero; take the method "newton"');
  }
  return draft;
}
