import { HraError, type Solution } from "@hra/core";
import { maxAbs, scaleByPowerOfTwo, UNIT_ROUNDOFF } from "@hra/core/internal";
import type { Elimination, FastMethod, FastOptions } from "./fast-solver.ts";
import type { Reference } from "./inverse.ts";
import { outOfRange, shareOf, toSolution } from "./results.ts";
import type { Scaled } from "./wides.ts";

/** A nonsingular system that the fast solvers can take, with a second solution by which theirs is judged. */
export interface Problem {
  readonly reference: Reference;
  /** Nothing, where the elimination overflowed. */
  solve(options: Elimination): Scaled | undefined;
}

/**
 * A solution within this share of the reference's error bound is as good as the reference, whose true error is
 * typically no smaller.
 */
const AGREEMENT = 1 / 32;

/** The largest distance between entries, in the reference's scale. */
function distanceFrom(reference: Reference, candidate: Scaled | undefined): number {
  if (!candidate) return Infinity;
  const values = scaleByPowerOfTwo(candidate.values.slice(), candidate.exponent - reference.exponent);
  return maxAbs(values.map((value, i) => value - reference.values[i]));
}

/** The bound can be all but exact, so it gets a margin over its own rounding. */
function errorOf(reference: Reference, candidate: Scaled): number {
  const error = maxAbs(reference.errors);
  return shareOf(distanceFrom(reference, candidate) + error, maxAbs(reference.values), error) * 1.01;
}

/** Runs the fast solver that the options name, or else the best, and bounds its error by way of the reference. */
export function solveFast(problem: Problem, options: FastOptions): Solution {
  const { reference, solve } = problem;
  const { method = "quasi-cauchy", ordering } = options;
  if (!options.method && !ordering) {
    const { x, accuracy } = solveBest(problem);
    return { x, accuracy };
  }
  const found = method === "explicit-inverse" ? reference : solve({ method, ordering });
  if (!found) throw outOfRange("the fast elimination", 'methods "rrd" and "explicit-inverse" carry exponents');
  return toSolution(found, errorOf(reference, found));
}

/** The other solver's answer; nothing where that overflows, which a wrong answer may do alone. */
function attempt(other: () => Solution): Solution | undefined {
  try {
    return other();
  } catch (error) {
    if (error instanceof HraError && error.code === "NOT_APPLICABLE") return undefined;
    throw error;
  }
}

/**
 * Runs the quasi-Cauchy solver. If that falls short of what the problem allows, it asks `byRrd`, if given, and keeps
 * the better answer; and if both are further from the reference than its own error, it keeps the reference.
 */
export function solveBest(
  { reference, solve }: Problem,
  byRrd?: () => Solution,
): Solution & { readonly method: FastMethod | "rrd" } {
  const fast = solve({ method: "quasi-cauchy" });
  const [distance, error] = [distanceFrom(reference, fast), maxAbs(reference.errors)];
  const isGood = distance <= AGREEMENT * error + 8 * UNIT_ROUNDOFF * maxAbs(reference.values);
  const second = isGood || !byRrd ? undefined : attempt(byRrd);
  const scaled = second && { values: second.x, exponent: 0 };
  if (second && scaled && distanceFrom(reference, scaled) < Math.min(distance, error)) {
    const estimate = Math.min(second.accuracy.estimate, errorOf(reference, scaled));
    return { x: second.x, accuracy: { measure: "normwise", estimate }, method: "rrd" };
  }
  const kept = fast && distance <= error ? fast : reference;
  return { ...toSolution(kept, errorOf(reference, kept)), method: kept === fast ? "quasi-cauchy" : "explicit-inverse" };
}
