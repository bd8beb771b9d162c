import { checkLimit } from "@hra/core/internal";
import type { Subset } from "../subset.ts";
import type { SymmetricOptions } from "./options.ts";

/** The largest order of a symmetrizable matrix. */
export const MAX_ORDER = 2_000_000;
/** Limits on the order times the number of values: in doubles, and in extended numbers. */
const MAX_WORK = 1e10;
const MAX_SHARP_WORK = 1e8;
/** Bisection is the faster method for fewer than one value in this many. */
const BISECTION_SHARE = 12;

/** The faster method for the values that the options ask of a matrix of order n. */
export function fasterMethod(n: number, { smallest, largest }: Subset): "dqds" | "bisection" {
  return (smallest ?? largest ?? n) * BISECTION_SHARE < n ? "bisection" : "dqds";
}

/** Throws `TOO_LARGE` unless `count` values of a matrix of order n can be had with these options. */
export function checkWork(n: number, count: number, { method, vectors, precision }: SymmetricOptions): void {
  const work = "the order times the number of values";
  const remedy = 'ask for fewer values with smallest or largest, and the method "bisection"';
  checkLimit(work, n * (method === "bisection" ? count : n), MAX_WORK, remedy);
  if (vectors || precision === "high") checkLimit(work, n * count, MAX_SHARP_WORK, remedy);
}
