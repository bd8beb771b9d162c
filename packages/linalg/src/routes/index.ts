import type { CallName, Route, Routes } from "../route.ts";
import { bidiagonalRoutes } from "./bidiagonal.ts";
import { cauchyRoutes } from "./cauchy.ts";
import { conditionRoutes } from "./condition.ts";
import { denseRoutes } from "./dense.ts";
import { rrdRoutes } from "./rrd.ts";
import { tnRoutes } from "./tn.ts";
import { tridiagonalRoutes } from "./tridiagonal.ts";

/** From the most specialised to the route of last resort: the order in which `auto` asks. */
const AREAS: readonly Routes[] = [
  bidiagonalRoutes,
  tridiagonalRoutes,
  conditionRoutes,
  tnRoutes,
  cauchyRoutes,
  rrdRoutes,
  denseRoutes,
];

const gathered: { [Call in CallName]?: unknown } = {};

/** Every route for a call, in order of preference. The list is kept, as making it costs more than a 4×4 SVD. */
export function routesFor<Call extends CallName>(call: Call): readonly Route<Call>[] {
  gathered[call] ??= AREAS.flatMap((area): readonly Route<Call>[] => area[call] ?? []);
  return gathered[call] as Route<Call>[];
}
