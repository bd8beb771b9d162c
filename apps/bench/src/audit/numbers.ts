import type { Random } from "@hra/testing";

/** How the numbers of one problem are drawn. */
export interface Style {
  readonly pattern: (typeof PATTERNS)[number];
  readonly signs: "positive" | "mixed";
  /** The decades that a grading spans. */
  readonly decades: number;
  /** A factor on all numbers. */
  readonly scale: number;
}

const PATTERNS = ["uniform", "up", "down", "shuffled", "clustered", "integers", "zeros", "subnormal"] as const;

/** A random style. Where entries are powers or products of the numbers, `reach` < 1 narrows the range of exponents. */
export function drawStyle(random: Random, reach: number): Style {
  const pattern = random.pick([...PATTERNS, "uniform", "up", "down", "shuffled"] as const);
  const decades = reach * random.pick([3, 8, 20, 60, 150, 300, 600]);
  const room =
    pattern === "up" || pattern === "down" || pattern === "shuffled" ? 300 * reach - decades / 2 : 300 * reach;
  return {
    pattern: pattern === "subnormal" && reach < 0.5 ? "zeros" : pattern,
    signs: random.pick(["positive", "mixed"]),
    decades,
    scale: 10 ** Math.round(room * random.pick([0, 0, 0, 0, -1, 1, random.uniform(-1, 1)])),
  };
}

function drawSizes(random: Random, n: number, { pattern, decades, scale }: Style): number[] {
  const plain = random.vector(n, 0.05, 1);
  const graded = plain.map((x, i) => x * 10 ** (decades * (i / Math.max(1, n - 1) - 0.5)) * scale);
  const centres = random.vector(3, 0.1, 1);
  const closeness = 2 ** -random.integer(10, 52);
  switch (pattern) {
    case "uniform":
      return plain.map((x) => x * scale);
    case "up":
      return graded;
    case "down":
      return graded.reverse();
    case "shuffled":
      return random.shuffled(graded);
    case "clustered":
      return plain.map((_, i) => random.pick(centres) * (1 + i * closeness) * scale);
    case "integers":
      return plain.map(() => random.integer(0, 4) * 2 ** Math.round(Math.log2(scale)));
    case "zeros":
      return plain.map((x) => (random.uniform() < 0.25 ? 0 : x * scale));
    case "subnormal":
      return plain.map((x) => x * (random.uniform() < 0.3 ? 10 ** -random.integer(308, 321) : Math.min(1, scale)));
  }
}

/** n numbers in a style. */
export function drawNumbers(random: Random, n: number, style: Style): number[] {
  return drawSizes(random, n, style).map((x) => (style.signs === "mixed" && random.uniform() < 0.5 ? 0 - x : x));
}

/** An order from 0 to 40; small ones, where the oracle is quick and the corner cases are, come most often. */
export function drawOrder(random: Random): number {
  const share = random.uniform();
  if (share < 0.1) return random.integer(0, 2);
  if (share < 0.75) return random.integer(3, 8);
  return share < 0.96 ? random.integer(9, 18) : random.integer(19, 40);
}
