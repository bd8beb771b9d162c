import { Random } from "@hra/testing";

export interface Problem {
  diag: number[];
  upper: number[];
}

const random = new Random(3);

export function fromBands(n: number, diag: (k: number) => number, upper = diag): Problem {
  const band = (length: number, entry: (k: number) => number) => Array.from({ length }, (_, k) => entry(k));
  return { diag: band(n, diag), upper: band(Math.max(0, n - 1), upper) };
}

export function rowsOf({ diag, upper }: Problem): number[][] {
  return diag.map((_, i) => diag.map((entry, j) => (j === i ? entry : j === i + 1 ? upper[i] : 0)));
}

const always = (entry: number) => () => entry;

export const PROBLEMS: [string, Problem][] = Object.entries({
  "order 1": { diag: [-3], upper: [] },
  "the zero matrix": fromBands(4, always(0)),
  "the identity": fromBands(9, always(1), always(0)),
  "mixed signs": fromBands(17, () => random.uniform(-1, 1)),
  "zeros on both bands": { diag: [1, 0, -2, 0, 0, 3, 1, 0], upper: [2, 1, 0, 1, -1, 0, 5] },
  "grading upward": fromBands(12, (k) => 1e9 ** k),
  "a cluster narrower than a rounding": fromBands(12, always(1), always(1e-17)),
  "a cluster a few roundings wide": fromBands(12, (k) => 1 + (k % 3) * 2 ** -52, always(3e-16)),
  "glued copies": fromBands(
    15,
    (k) => 1 + Math.abs((k % 5) - 2),
    (k) => (k % 5 === 4 ? 1e-14 : 1),
  ),
  "a value below the double range": fromBands(8, always(1), always(2 ** 200)),
  "entries across the double range": fromBands(6, () => random.uniform(-1, 1) * 2 ** random.integer(-1000, 1000)),
  "entries near overflow": fromBands(5, () => random.uniform(1e307, 8e307)),
});
