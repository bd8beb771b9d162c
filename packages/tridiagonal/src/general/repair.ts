import { hypot } from "@hra/core";
import { EPSILON, reportProgress } from "@hra/core/internal";
import { SPECTRAL_BOUND } from "../bands.ts";
import { distance, quotient } from "./complex.ts";
import { logarithmicDerivative, logBound, relativeNoise, tropicalModuli } from "./polynomial.ts";
import { type Root, refine } from "./rayleigh.ts";
import { PIVOT_FLOOR, type Twisted } from "./twisted.ts";

/** A first-order bound is trusted if every other root is this many radii away. */
const ISOLATION = 16;
/** A doubtful root is first moved by at most this share of its size, off the real axis and away from its twin. */
const DISPLACEMENT = 1e-3;
/** The sweeps from the values at hand. */
const FIRST_SWEEPS = 40;
/** Clusters converge only linearly, so a second round may take this many sweeps, or this many rows in all. */
const MAX_SWEEPS = 1000;
const LATER_WORK = 1e8;
/** Successive multiples of the golden angle never line up, so no symmetry of the matrix can trap the iteration. */
const GOLDEN_ANGLE = 2.399963229728653;

/** The roots that did not converge, or that lie too near another to be sure that they are different eigenvalues. */
export function doubtfulRoots(roots: readonly Root[]): Root[] {
  return roots.filter((root) => {
    const reach = ISOLATION * root.radius;
    return roots.some(
      (other) => other !== root && Math.abs(other.re - root.re) < reach && distance(other, root) < reach,
    );
  });
}

function displace(root: Root, by: number, k: number): void {
  root.re += by * Math.cos(GOLDEN_ANGLE * (k + 1));
  root.im += by * Math.sin(GOLDEN_ANGLE * (k + 1));
}

/** Newton's step on p divided by the factors of the other roots. Returns whether the root is still moving. */
function aberthStep(twisted: Twisted, roots: readonly Root[], root: Root): boolean {
  twisted.factor(root);
  const isLostInNoise = relativeNoise(twisted, root) >= 1;
  let { re, im } = logarithmicDerivative(twisted);
  for (const other of roots) {
    if (other.re === root.re && other.im === root.im) continue;
    const repulsion = quotient(1, 0, root.re - other.re, root.im - other.im);
    re -= repulsion.re;
    im -= repulsion.im;
  }
  const step = quotient(1, 0, re, im);
  const size = hypot(step.re, step.im);
  if (isLostInNoise || !Number.isFinite(size)) return false;
  const share = Math.min(1, SPECTRAL_BOUND / size);
  root.re -= share * step.re;
  root.im -= share * step.im;
  return size > 2 * EPSILON * hypot(root.re, root.im);
}

/** Returns the roots that are still moving after `sweeps` sweeps. */
function aberthSweeps(
  twisted: Twisted,
  roots: readonly Root[],
  doubtful: readonly Root[],
  sweeps: number,
): readonly Root[] {
  let moving = doubtful;
  for (let sweep = 0; sweep < sweeps && moving.length > 0; sweep++) {
    reportProgress("Ehrlich–Aberth repair", 1 - moving.length / doubtful.length);
    moving = moving.filter((root) => aberthStep(twisted, roots, root));
  }
  return moving;
}

/** Starts the roots afresh, at those tropical moduli that no other root accounts for. */
function restart(twisted: Twisted, roots: readonly Root[], lost: readonly Root[]): void {
  const logs = tropicalModuli(twisted.bands).map(Math.log);
  for (const root of roots.filter((each) => !lost.includes(each))) {
    const own = Math.log(hypot(root.re, root.im) + PIVOT_FLOOR);
    logs.splice(
      logs.reduce((best, log, k) => (Math.abs(log - own) < Math.abs(logs[best] - own) ? k : best), 0),
      1,
    );
  }
  lost.forEach((root, k) => {
    displace(Object.assign(root, { re: 0, im: 0 }), Math.exp(logs[k]), k);
  });
}

/** Makes each root real, or the exact conjugate of another, whichever moves it less. */
function restoreConjugates(doubtful: readonly Root[]): void {
  const open = [...doubtful].sort((a, b) => Math.abs(a.im) - Math.abs(b.im));
  for (let root = open.pop(); root; root = open.pop()) {
    const mirror = { re: root.re, im: -root.im };
    const nearest = open.reduce(
      (best, other, k) => (distance(other, mirror) < distance(open[best], mirror) ? k : best),
      0,
    );
    if (open.length > 0 && distance(open[nearest], mirror) < Math.abs(root.im))
      Object.assign(open.splice(nearest, 1)[0], mirror);
    else root.im = 0;
  }
}

/**
 * Bounds the errors of roots that are not isolated, with no appeal to first order. With the Weierstrass corrections
 * W[j] = p(z[j]) / Π(z[j] − z[k]), every eigenvalue λ has Σ |W[j]| / |λ − z[j]| ≥ 1. So a circle on which that sum stays
 * below 1 holds as many eigenvalues as roots, and its diameter bounds their distance.
 */
function boundClusters(twisted: Twisted, roots: readonly Root[], doubtful: readonly Root[]): void {
  const isDoubtful = new Set(doubtful);
  const corrections = doubtful.map((root) => {
    twisted.factor(root);
    let log = logBound(twisted, root);
    for (const other of roots) {
      if (other !== root)
        log -= Math.log(Math.max(0, distance(root, other) - (isDoubtful.has(other) ? 0 : other.radius)));
    }
    return Number.isNaN(log) ? Infinity : Math.exp(log);
  });
  doubtful.forEach((root, i) => {
    const distances = doubtful.map((other) => distance(root, other));
    const sumOn = (circle: number): number =>
      corrections.reduce((sum, size, j) => sum + size / Math.abs(distances[j] - circle), 0);
    let circle = Math.max(corrections[i], PIVOT_FLOOR);
    while (circle < SPECTRAL_BOUND && !(sumOn(circle) < 1)) circle *= 1.5;
    root.radius = Math.min(2 * circle, hypot(root.re, root.im) + SPECTRAL_BOUND);
  });
}

/** Refines the roots that have come to rest. Those that stay in a cluster go back to where they were, and are returned. */
function isolate(twisted: Twisted, roots: readonly Root[], settled: readonly Root[]): Root[] {
  // Refinement draws the members of a cluster together, which would spoil their bound.
  const spread = new Map(settled.map((root) => [root, { re: root.re, im: root.im }]));
  for (const root of settled) refine(twisted, root);
  const clustered = doubtfulRoots(roots);
  for (const root of clustered) Object.assign(root, spread.get(root));
  boundClusters(twisted, roots, clustered);
  return clustered;
}

/** Finds the eigenvalues that the doubtful roots stand for, by the Ehrlich–Aberth iteration, and bounds their errors. */
export function repair(twisted: Twisted, roots: readonly Root[], doubtful: readonly Root[]): void {
  const sizeOf = ({ re, im }: Root): number => hypot(re, im);
  doubtful.forEach((root, k) => {
    displace(root, Math.min(ISOLATION * root.radius, DISPLACEMENT * sizeOf(root)) + PIVOT_FLOOR, k);
  });
  const moving = aberthSweeps(twisted, roots, doubtful, FIRST_SWEEPS);
  const clustered = isolate(twisted, roots, doubtful);
  const touched = new Set([...doubtful, ...clustered]);

  const lost = clustered.filter((root) => root.radius >= sizeOf(root));
  if (lost.length > 0) restart(twisted, roots, lost);
  const unfinished = [...new Set([...lost, ...moving])];
  if (unfinished.length > 0) {
    const affordable = Math.floor(LATER_WORK / (roots.length * unfinished.length));
    aberthSweeps(twisted, roots, unfinished, Math.max(FIRST_SWEEPS, Math.min(MAX_SWEEPS, affordable)));
    for (const root of isolate(twisted, roots, [...new Set([...unfinished, ...clustered])])) touched.add(root);
  }

  const bounded = [...touched].map((root) => ({ root, re: root.re, im: root.im }));
  restoreConjugates([...touched]);
  for (const before of bounded) before.root.radius += distance(before.root, before);
}
