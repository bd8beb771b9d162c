import { maxAbs, scaleByPowerOfTwo, UNIT_ROUNDOFF } from "@hra/core/internal";
import type { FastOptions } from "./fast-solver.ts";
import type { Reference } from "./inverse.ts";
import { outOfRange, type Scaled, type Solution, shareOf, toSolution } from "./scaled.ts";

/** A nonsingular system that the fast solvers can take, with a second solution by which theirs is judged. */
export interface Problem {
  readonly reference: Reference;
  /** Nothing, where the elimination overflowed. */
  solve(options: FastOptions): Scaled | undefined;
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

function errorOf(reference: Reference, candidate: Scaled): number {
  const { values, error } = reference;
  return shareOf(distanceFrom(reference, candidate) + error, maxAbs(values), error) * (1 + 4 * UNIT_ROUNDOFF);
}

function judged(reference: Reference, candidate: Scaled | undefined): Solution {
  if (!candidate) throw outOfRange("the fast elimination", 'method "rrd" carries exponents');
  return toSolution(candidate, errorOf(reference, candidate));
}

/** Runs a fast solver, and bounds its error by its distance from the reference. */
export function solveFast(problem: Problem, options: FastOptions): Solution {
  return judged(problem.reference, problem.solve(options));
}

/** Runs the quasi-Cauchy solver; if that falls short of what the problem allows, runs `slow` too and keeps the better. */
export function solveBest(problem: Problem, slow: () => Solution): Solution & { readonly isFast: boolean } {
  const { reference } = problem;
  const fast = problem.solve({});
  const distance = distanceFrom(reference, fast);
  if (distance > AGREEMENT * reference.error) {
    const { x, accuracy } = slow();
    const other = { values: x, exponent: 0 };
    if (distanceFrom(reference, other) <= distance) {
      const estimate = Math.min(accuracy.estimate, errorOf(reference, other));
      return { x, accuracy: { measure: "normwise", estimate }, isFast: false };
    }
  }
  return { ...judged(reference, fast), isFast: true };
}
