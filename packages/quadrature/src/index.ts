/**
 * Gauss, Radau and Lobatto rules for any weight function, with the tiniest weights right.
 *
 * @module @hra/quadrature
 */
export { gauss } from "./gauss.ts";
export { integrate } from "./integrate.ts";
export type {
  GaussMethod,
  GaussOptions,
  GaussRule,
  GegenbauerWeight,
  HermiteWeight,
  JacobiWeight,
  LaguerreWeight,
  PlainWeight,
  RecurrenceWeight,
  Weight,
} from "./types.ts";
