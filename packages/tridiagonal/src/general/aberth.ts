import { hypot } from "@hra/core";
import { EPSILON, reportProgress } from "@hra/core/internal";
import { SPECTRAL_BOUND } from "../bands.ts";
import { type Complex, distance, quotient } from "./complex.ts";
import { logarithmicDerivative, logBound, relativeNoise } from "./polynomial.ts";
import type { Twisted } from "./twisted.ts";

/** Successive multiples of the golden angle never line up, so no symmetry of the matrix can trap the iteration. */
const GOLDEN_ANGLE = 2.399963229728653;
const SWEEPS_BETWEEN_RELOCATIONS = 6;
/** Points that close in on one cluster stand about three of their steps apart. Those within this many are neighbours. */
const NEIGHBOUR_STEPS = 8;
const MAX_CENTRING_STEPS = 12;

/** The radius of the smallest circle around z on which doubles keep m points well apart. */
export function leastSpread(z: Complex, m: number): number {
  return 2 * m * EPSILON * hypot(z.re, z.im);
}

/** Moves z by the given distance, in the k-th of a sequence of directions that never repeats. */
export function displace(z: Complex, by: number, k: number): void {
  z.re += by * Math.cos(GOLDEN_ANGLE * (k + 1));
  z.im += by * Math.sin(GOLDEN_ANGLE * (k + 1));
}

/** Newton's correction at the z last factored, for p divided by the factors of the `others` that differ from z. */
function deflatedCorrection(twisted: Twisted, z: Complex, others: readonly Complex[]): Complex {
  let { re, im } = logarithmicDerivative(twisted);
  for (const other of others) {
    const gapRe = z.re - other.re;
    const gapIm = z.im - other.im;
    const square = gapRe * gapRe + gapIm * gapIm;
    if (square > 1e-290) {
      re -= gapRe / square;
      im += gapIm / square;
    } else if (gapRe !== 0 || gapIm !== 0) {
      const repulsion = quotient(1, 0, gapRe, gapIm);
      re -= repulsion.re;
      im -= repulsion.im;
    }
  }
  return quotient(1, 0, re, im);
}

/** Moves one point, and returns the length of its step; 0 once it has come to rest. */
function aberthStep(twisted: Twisted, points: readonly Complex[], z: Complex): number {
  twisted.factor(z);
  if (relativeNoise(twisted, z) >= 1) return 0;
  const step = deflatedCorrection(twisted, z, points);
  const size = hypot(step.re, step.im);
  if (!Number.isFinite(size)) return 0;
  const share = Math.min(1, SPECTRAL_BOUND / size);
  z.re -= share * step.re;
  z.im -= share * step.im;
  return size > 2 * EPSILON * hypot(z.re, z.im) ? size : 0;
}

/** The groups of points that are linked by chains of neighbours, given each point's last step. */
function swarmsOf(steps: ReadonlyMap<Complex, number>): Complex[][] {
  const open = new Map(steps);
  const swarms: Complex[][] = [];
  for (const seed of open.keys()) {
    const swarm = [seed];
    open.delete(seed);
    for (const member of swarm) {
      const own = steps.get(member) ?? 0;
      for (const [other, step] of open) {
        if (distance(member, other) < NEIGHBOUR_STEPS * Math.min(own, step) && open.delete(other)) swarm.push(other);
      }
    }
    swarms.push(swarm);
  }
  return swarms;
}

/**
 * A swarm of m points shrinks or grows by only 2/m a sweep. Newton's method for an m-fold root finds the centre
 * at once, and |p| there gives the cluster's radius. If the swarm's is much different, it is set down there.
 */
function relocate(twisted: Twisted, points: readonly Complex[], swarm: readonly Complex[]): void {
  const m = swarm.length;
  const members = new Set(swarm);
  const others = points.filter((z) => !members.has(z));
  const mean = (part: (z: Complex) => number): number => swarm.reduce((sum, z) => sum + part(z), 0) / m;
  let centre = { re: mean((z) => z.re), im: mean((z) => z.im) };
  const spread = Math.exp(mean((z) => Math.log(distance(z, centre))));
  let best = { centre, radius: Infinity };
  for (let step = 0; step < MAX_CENTRING_STEPS; step++) {
    twisted.factor(centre);
    const log = others.reduce((rest, z) => rest - Math.log(distance(z, centre)), logBound(twisted, centre));
    const radius = Math.max(Math.exp(log / m), leastSpread(centre, m));
    if (!(radius < best.radius)) break;
    best = { centre, radius };
    const correction = deflatedCorrection(twisted, centre, others);
    centre = { re: centre.re - m * correction.re, im: centre.im - m * correction.im };
  }
  if (!(4 * best.radius < spread || (best.radius > 64 * spread && best.radius < SPECTRAL_BOUND))) return;
  for (const [k, z] of swarm.entries()) displace(Object.assign(z, best.centre), best.radius, k);
}

/**
 * The Ehrlich–Aberth iteration on the characteristic polynomial, with `points` standing for all of its roots and only
 * the `free` ones moving. Returns those that still move after the last sweep.
 */
export function aberthSweeps<Point extends Complex>(
  twisted: Twisted,
  points: readonly Point[],
  free: readonly Point[],
  sweeps: number,
): readonly Point[] {
  let moving = free;
  for (let sweep = 1; sweep <= sweeps && moving.length > 0; sweep++) {
    reportProgress("Ehrlich–Aberth repair", 1 - moving.length / free.length);
    const steps = new Map(moving.map((z) => [z, aberthStep(twisted, points, z)]));
    moving = moving.filter((z) => steps.get(z) !== 0);
    if (sweep % SWEEPS_BETWEEN_RELOCATIONS !== 0 || sweep > sweeps / 2) continue;
    for (const swarm of swarmsOf(steps)) if (swarm.length > 2) relocate(twisted, points, swarm);
  }
  return moving;
}
