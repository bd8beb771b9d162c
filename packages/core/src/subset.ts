import { checkInteger } from "./checks.ts";
import { HraError } from "./errors.ts";

/** Checks the options `smallest` and `largest` against n values, and returns how many values they ask for. */
export function checkSubset({ smallest, largest }: { smallest?: number; largest?: number }, n: number): number {
  if (smallest !== undefined && largest !== undefined) {
    throw new HraError("INVALID_INPUT", "smallest and largest are both set; ask for one end in each call");
  }
  if (smallest !== undefined) return checkInteger("smallest", smallest, 0, n);
  return largest !== undefined ? checkInteger("largest", largest, 0, n) : n;
}
