import { HraError, withProgress } from "@hra/core";
import { checkChoice } from "@hra/core/internal";
import type { Checked } from "@hra/structured/internal";
import type { SolveOptions, SpectrumOptions } from "./options.ts";
import type { CallName, Choice, Feature, OptionsOf, ResultOf, Route } from "./route.ts";
import { routesFor } from "./routes/index.ts";
import { keepSubset } from "./subset.ts";

type AnyOptions = SpectrumOptions<string> & Pick<SolveOptions, "ordering">;

const FEATURES: readonly [Feature, (options: AnyOptions) => boolean][] = [
  ["vectors", ({ vectors }) => vectors === true],
  ["precision", ({ precision = "double" }) => precision !== "double"],
  ["certify", ({ certify }) => certify === true],
  ["ordering", ({ ordering }) => ordering !== undefined],
];

const OFFERED: Record<Feature, string> = {
  vectors: "this method does not have",
  precision: 'only "dqds" has for a bidiagonal matrix, and svd and eig for a symmetric tridiagonal one',
  certify: "only svd and eig of a bidiagonal or symmetric tridiagonal matrix have",
  ordering: "only the fast Cauchy solvers have",
};

/** The methods that a call can be asked for by name. */
export function methodsOf(call: CallName): string[] {
  return [...new Set(routesFor(call).flatMap((route) => (route.only === "auto" ? [] : [route.method])))];
}

/** The first route that takes the problem. Throws `NOT_APPLICABLE`, with every objection, if none does. */
export function choose<Call extends CallName>(call: Call, matrix: Checked, options: OptionsOf<Call>): Choice<Call> {
  const method = options.method ?? "auto";
  if (method !== "auto") checkChoice("method", method, ["auto", ...methodsOf(call)]);
  const objections: string[] = [];
  for (const route of routesFor(call)) {
    if (!serves(route, method) || (route.types && !route.types.includes(matrix.type))) continue;
    const work = missingFeature(route, options) ?? route.prepare(matrix, options, choose);
    if (typeof work === "string") objections.push(work);
    else return { route, run: () => ({ method: route.method, ...work() }) as ResultOf<Call> };
  }
  throw refusal(call, method, matrix, objections);
}

function serves<Call extends CallName>(route: Route<Call>, method: string): boolean {
  return method === "auto" ? route.only !== "named" : route.only !== "auto" && route.method === method;
}

function refusal(call: CallName, method: string, { type }: Checked, objections: readonly string[]): HraError {
  const candidates = routesFor(call).filter((route) => serves(route, method));
  const causes =
    objections.length > 0 ? [...new Set(objections)].join("; ") : `it takes ${typesOf(candidates)} matrices`;
  const subject = method === "auto" ? `no method of ${call} applies` : `method "${method}" of ${call} does not apply`;
  const remedy = method === "auto" ? "" : '. Leave the method at "auto"';
  return new HraError("NOT_APPLICABLE", `${subject} to this ${type} matrix: ${causes}${remedy}`);
}

/** Answers a call on a checked matrix, with checked options. */
export function dispatch<Call extends CallName>(call: Call, matrix: Checked, options: OptionsOf<Call>): ResultOf<Call> {
  const { onProgress } = options;
  const answer = (): ResultOf<Call> => {
    const { route, run } = choose(call, matrix, options);
    return route.subsets ? run() : keepSubset(call, run(), options);
  };
  return onProgress ? withProgress(onProgress, answer) : answer();
}

function typesOf<Call extends CallName>(routes: readonly Route<Call>[]): string {
  return [...new Set(routes.flatMap((route): readonly string[] => route.types ?? ["dense"]))].join(", ");
}

function missingFeature<Call extends CallName>(route: Route<Call>, options: AnyOptions): string | undefined {
  const missing = FEATURES.find(([feature, isWanted]) => isWanted(options) && !route.features?.includes(feature))?.[0];
  if (missing === undefined) return undefined;
  return `drop the option ${missing}, which ${OFFERED[missing]}`;
}
