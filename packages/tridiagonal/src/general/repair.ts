import { hypot } from "@hra/core";
import { SPECTRAL_BOUND } from "../bands.ts";
import { aberthSweeps, displace, leastSpread } from "./aberth.ts";
import { type Complex, distance, indexOfNearest } from "./complex.ts";
import { logBound, relativeNoise, tropicalModuli } from "./polynomial.ts";
import { type Root, refine } from "./rayleigh.ts";
import { PIVOT_FLOOR, type Twisted } from "./twisted.ts";

/** A first-order bound is trusted if every other root is this many radii away. */
const ISOLATION = 16;
/** A doubtful root is first moved by at most this share of its size, off the real axis and away from its twin. */
const DISPLACEMENT = 1e-3;
/** The sweeps from the values at hand. */
const FIRST_SWEEPS = 40;
/** Clusters converge only linearly, so a later round may take this many sweeps, or this many rows in all. */
const MAX_SWEEPS = 400;
const WORK_PER_ROUND = 5e7;
const MAX_ROUNDS = 6;

/** The roots that did not converge, or that lie too near another to be sure that they are different eigenvalues. */
export function doubtfulRoots(roots: readonly Root[]): Root[] {
  const sorted = [...roots].sort((a, b) => a.re - b.re);
  const crowds = (k: number, step: number): boolean => {
    const root = sorted[k];
    const reach = ISOLATION * root.radius;
    for (let j = k + step; j >= 0 && j < sorted.length && Math.abs(sorted[j].re - root.re) < reach; j += step) {
      if (Math.abs(sorted[j].im - root.im) < reach) return true;
    }
    return false;
  };
  return sorted.filter((_, k) => crowds(k, -1) || crowds(k, 1));
}

/** Starts the roots afresh, at those tropical moduli that no other root accounts for. */
function restart(twisted: Twisted, roots: readonly Root[], lost: readonly Root[]): void {
  const onLogScale = (modulus: number): Complex => ({ re: Math.log(modulus + PIVOT_FLOOR), im: 0 });
  const logs = tropicalModuli(twisted.bands).map(onLogScale);
  for (const { re, im } of roots.filter((root) => !lost.includes(root))) {
    logs.splice(indexOfNearest(logs, onLogScale(hypot(re, im))), 1);
  }
  lost.forEach((root, k) => {
    displace(Object.assign(root, { re: 0, im: 0 }), Math.exp(logs[k].re), k);
  });
}

/** Makes each root real, or the exact conjugate of another, whichever moves it less. */
function restoreConjugates(roots: readonly Root[]): void {
  const move = (root: Root, to: Complex): void => {
    root.radius += distance(root, to);
    Object.assign(root, to);
  };
  const open = roots.filter(({ im }) => im !== 0).sort((a, b) => Math.abs(a.im) - Math.abs(b.im));
  for (let root = open.pop(); root; root = open.pop()) {
    const mirror = { re: root.re, im: -root.im };
    const k = indexOfNearest(open, mirror);
    if (k >= 0 && distance(open[k], mirror) < Math.abs(root.im)) move(open.splice(k, 1)[0], mirror);
    else move(root, { re: root.re, im: 0 });
  }
}

/**
 * Bounds the errors of roots that are not isolated, with no appeal to first order. With the Weierstrass corrections
 * W[j] = p(z[j]) / Π(z[j] − z[k]), every eigenvalue λ has Σ |W[j]| / |λ − z[j]| ≥ 1. So a circle on which that sum stays
 * below 1 holds as many eigenvalues as roots, and its diameter bounds their distance. Returns each |W[j]|.
 */
function boundClusters(twisted: Twisted, roots: readonly Root[], doubtful: readonly Root[]): number[] {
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
  return corrections;
}

/** Refines the roots that have come to rest, and bounds those that stay in a cluster. Returns these, with their |W|. */
function isolate(twisted: Twisted, roots: readonly Root[], settled: readonly Root[]): Map<Root, number> {
  // Refinement draws the members of a cluster together, which would spoil their bound.
  const spread = new Map(settled.map((root) => [root, { re: root.re, im: root.im }]));
  for (const root of settled) refine(twisted, root);
  const clustered = doubtfulRoots(roots);
  for (const root of clustered) Object.assign(root, spread.get(root));
  const corrections = boundClusters(twisted, roots, clustered);
  return new Map(clustered.map((root, k) => [root, corrections[k]]));
}

/** Whether a root with this Weierstrass correction is further from an eigenvalue than rounding errors explain. */
function isAstray(twisted: Twisted, root: Root, correction: number, count: number): boolean {
  twisted.factor(root);
  return correction > leastSpread(root, count) && !(relativeNoise(twisted, root) >= 1);
}

/**
 * Finds the eigenvalues that the doubtful roots stand for, by rounds of the Ehrlich–Aberth iteration, and bounds their
 * errors. Roots that have no digit after the first round start afresh.
 */
export function repair(twisted: Twisted, roots: readonly Root[], doubtful: readonly Root[]): void {
  let free = doubtful;
  for (let round = 0; round < MAX_ROUNDS && free.length > 0; round++) {
    for (const [k, root] of free.entries()) {
      const by = round === 0 ? Math.min(ISOLATION * root.radius, DISPLACEMENT * hypot(root.re, root.im)) : 0;
      displace(root, by + leastSpread(root, free.length) + PIVOT_FLOOR, k);
    }
    const affordable = Math.min(MAX_SWEEPS, WORK_PER_ROUND / (roots.length * free.length));
    aberthSweeps(twisted, roots, free, round === 0 ? FIRST_SWEEPS : Math.max(FIRST_SWEEPS, affordable));
    const corrections = [...isolate(twisted, roots, free)];
    const count = corrections.length;

    const lost = corrections
      .filter(([{ re, im }, size]) => round === 0 && 4 * count * size >= hypot(re, im))
      .map(([root]) => root);
    const astray = corrections.filter(([root, size]) => isAstray(twisted, root, size, count)).map(([root]) => root);
    if (lost.length > 0) restart(twisted, roots, lost);
    free = [...new Set([...lost, ...astray])];
  }
  restoreConjugates(roots);
}
