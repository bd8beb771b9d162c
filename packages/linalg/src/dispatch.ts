import { HraError, withProgress } from "@hra/core";
import { checkChoice } from "@hra/core/internal";
import type { Checked } from "@hra/structured/internal";
import type { SolveOptions, SpectrumOptions } from "./options.ts";
import type { CallName, Feature, OptionsOf, ResultOf, Route } from "./route.ts";
import { routesFor } from "./routes/index.ts";
import { keepSubset } from "./subset.ts";

type AnyOptions = SpectrumOptions<string> & Pick<SolveOptions, "ordering">;

/** A route that has accepted a problem. */
export interface Choice<Call extends CallName> {
  readonly route: Route<Call>;
  run(): ResultOf<Call>;
}

/** The methods that a call can be asked for by name. */
export function methodsOf(call: CallName): string[] {
  return [...new Set(routesFor(call).flatMap((route) => (route.only === "auto" ? [] : [route.method])))];
}

/** The first route that takes the problem. Throws `NOT_APPLICABLE`, with every objection, if none does. */
export function choose<Call extends CallName>(call: Call, matrix: Checked, options: OptionsOf<Call>): Choice<Call> {
  const method = options.method ?? "auto";
  if (method !== "auto") checkChoice("method", method, ["auto", ...methodsOf(call)]);
  const candidates = routesFor(call).filter((route) =>
    method === "auto" ? route.only !== "named" : route.only !== "auto" && route.method === method,
  );
  const objections = new Set<string>();
  for (const route of candidates) {
    if (route.types && !route.types.includes(matrix.type)) continue;
    const work = missingFeature(call, route, options) ?? route.prepare(matrix, options);
    if (typeof work === "string") objections.add(work);
    else return { route, run: () => ({ method: route.method, ...work() }) as ResultOf<Call> };
  }
  if (objections.size === 0) objections.add(`it takes ${typesOf(candidates)} matrices`);
  const subject = method === "auto" ? `no method of ${call} applies` : `method "${method}" of ${call} does not apply`;
  const remedy = method === "auto" ? "" : '. Leave the method at "auto"';
  throw new HraError(
    "NOT_APPLICABLE",
    `${subject} to this ${matrix.type} matrix: ${[...objections].join("; ")}${remedy}`,
  );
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

function missingFeature<Call extends CallName>(
  call: Call,
  route: Route<Call>,
  options: AnyOptions,
): string | undefined {
  const wanted: Record<Feature, boolean> = {
    vectors: options.vectors === true,
    precision: (options.precision ?? "double") !== "double",
    certify: options.certify === true,
    ordering: options.ordering !== undefined,
  };
  const missing = (Object.keys(wanted) as Feature[]).find(
    (feature) => wanted[feature] && !route.features?.includes(feature),
  );
  if (missing === undefined) return undefined;
  const able = routesFor(call).filter(({ features }) => features?.includes(missing));
  const methods = [...new Set(able.map(({ method }) => method))].join(", ");
  return `drop the option ${missing}${able.length > 0 ? `, which needs method ${methods} and a ${typesOf(able)} matrix` : ""}`;
}
