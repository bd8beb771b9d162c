import { HraError, withProgress } from "@hra/core";
import { checkChoice, checkFlag, checkInteger, checkLimit, checkListener, checkOptions } from "@hra/core/internal";
import { checkInterval, checkWeight } from "./check.ts";
import type { Draft } from "./draft.ts";
import { checkEigenOrder, eigenRule } from "./eigen-rule.ts";
import { type Family, jacobiMatrixOf } from "./families.ts";
import { type Ends, ruleWithEnds } from "./fixed-ends.ts";
import { marchingRule } from "./marching-rule.ts";
import { type Recurrence, recurrenceRule } from "./recurrence-rule.ts";
import { divideByWeightFunction, mapToInterval } from "./transforms.ts";
import type { GaussMethod, GaussOptions, GaussRule, Weight } from "./types.ts";

const MAX_NODES = 10_000_000;

const ENDS: Record<Required<GaussOptions>["rule"], Ends> = {
  gauss: { left: false, right: false },
  "radau-left": { left: true, right: false },
  "radau-right": { left: false, right: true },
  lobatto: { left: true, right: true },
};

/** A checked call. */
interface Request {
  readonly n: number;
  readonly method: GaussMethod;
  readonly ends: Ends;
  readonly interval?: readonly number[];
  readonly scaled: boolean;
}

const refusal = (message: string): HraError => new HraError("NOT_APPLICABLE", message);

/** Marching costs about 40 times as much for each zero, or unit of an exponent, as `newton` for each of its n² steps. */
function fastestMethod(weight: Family | Recurrence, n: number): GaussMethod {
  if (weight.kind === "recurrence") return "newton";
  const exponents = weight.P.high + (weight.kind === "jacobi" ? weight.Q.high : 0);
  return n * n > 40 * (n + exponents) ? "marching" : "newton";
}

function customRule(weight: Recurrence, { method, ends, interval, scaled }: Request): Draft {
  const hasEnds = ends.left || ends.right;
  if (method === "marching") throw refusal('a recurrence has no differential equation to march along; take "newton"');
  if (scaled)
    throw refusal("a recurrence does not give its weight function; drop the option scaled, and use logWeights");
  if (hasEnds && !interval)
    throw refusal("a recurrence does not give the ends of its support; set the option interval");
  if (!hasEnds && interval)
    throw refusal("a recurrence takes interval only as the ends of a Radau or Lobatto rule; drop it");
  return recurrenceRule(weight, ends, interval ?? [], method === "newton");
}

function classicalRule(family: Family, { n, method, ends, interval, scaled }: Request): Draft {
  const { kind } = family;
  if (kind === "hermite" ? ends.left || ends.right : kind === "laguerre" && ends.right) {
    throw refusal(
      `an infinite end cannot be a node; take the rule "gauss"${kind === "laguerre" ? ' or "radau-left"' : ""}`,
    );
  }
  if (interval && kind !== "jacobi")
    throw refusal(`the ${kind} weight has an infinite interval; drop the option interval`);
  if (scaled && kind === "jacobi")
    throw refusal("only hermite and laguerre weights can be scaled; drop the option scaled");
  const gaussRule = (weight: Family, order: number): Draft =>
    method === "marching" ? marchingRule(weight, order) : eigenRule(jacobiMatrixOf(weight, order), method === "newton");
  const draft = family.kind === "hermite" ? gaussRule(family, n) : ruleWithEnds(family, n, ends, gaussRule);
  if (interval && family.kind === "jacobi") mapToInterval(draft, family, interval);
  if (scaled && family.kind !== "jacobi") divideByWeightFunction(draft, family);
  return draft;
}

/**
 * The Gauss rule of n nodes for a weight function; by option a Radau or Lobatto rule.
 *
 * Under `auto` every node and weight of a classical family is right to a few units in the last place, however small,
 * and so are those of a `recurrence`, unless it has very many clustered nodes; `accuracy` says what holds for this input.
 *
 * - `"marching"`: classical families, O(n), n up to 10⁷ and exponents up to 10⁵ (Glaser, Liu and Rokhlin 2007).
 * - `"bidiagonal"`: any weight, O(n²), n up to 20,000. Weights near the ends are right to about n²·ε (Laudadio,
 *   Mastronardi and Van Dooren 2023, sections 4 to 6).
 * - `"newton"`: the same, with the nodes refined in double-double, which removes that factor n². In the Gauss rule of
 *   a `recurrence`, nodes too close for that are told apart by bisection in long integers.
 */
export function gauss(weight: Weight, n: number, options: GaussOptions = {}): GaussRule {
  checkOptions(options, ["method", "rule", "interval", "scaled", "onProgress"]);
  const { onProgress } = options;
  checkListener(onProgress);
  const ends = ENDS[checkChoice("rule", options.rule ?? "gauss", Object.keys(ENDS) as (keyof typeof ENDS)[])];
  checkLimit("n", checkInteger("n", n, Number(ends.left) + Number(ends.right)), MAX_NODES);
  const checked = checkWeight(weight, n);
  const named = checkChoice("method", options.method ?? "auto", ["auto", "marching", "newton", "bidiagonal"]);
  const method = named === "auto" ? fastestMethod(checked, n) : named;
  if (method !== "marching") checkEigenOrder(n);
  const request = {
    n,
    method,
    ends,
    interval: checkInterval(options.interval),
    scaled: checkFlag("scaled", options.scaled),
  };
  const compute = (): Draft =>
    checked.kind === "recurrence" ? customRule(checked, request) : classicalRule(checked, request);
  const { accuracy, ...rule } = (onProgress ? withProgress(onProgress, compute) : compute()).finish();
  return { ...rule, method, accuracy };
}
