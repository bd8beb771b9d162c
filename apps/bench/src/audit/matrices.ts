import type { Description } from "@hra/linalg";
import type { Random } from "@hra/testing";
import { drawNumbers, drawStyle, type Style } from "./numbers.ts";

/** What a generator is asked for. Types that are always square take `n`. */
export interface Request {
  readonly random: Random;
  readonly m: number;
  readonly n: number;
  /** Whether the matrix should be of a kind whose eigenvalues we compute. */
  readonly forEig: boolean;
}

type Rows = number[][];

const scaled = (rows: Rows, left: readonly number[], right: readonly number[]): Rows =>
  rows.map((row, i) => row.map((entry, j) => entry * left[i] * right[j]));
const mirrored = (rows: Rows): Rows => rows.map((row, i) => row.map((entry, j) => (j > i ? rows[j][i] : entry)));
const ascending = (numbers: readonly number[]): number[] => [...numbers].sort((a, b) => a - b);
const positive = (style: Style): Style => ({ ...style, signs: "positive" });
const gram = (rows: Rows): Rows => rows.map((x) => rows.map((y) => x.reduce((sum, entry, k) => sum + entry * y[k], 0)));

function drawRows(random: Random, m: number, n: number, style: Style): Rows {
  const numbers = drawNumbers(random, m * n, style);
  return Array.from({ length: m }, (_, i) => numbers.slice(i * n, (i + 1) * n));
}

/** A matrix to be scaled: well conditioned, of low rank exactly or nearly, triangular, or totally nonnegative. */
function drawCore({ random, m, n }: Request): Rows {
  const rows = random.rows(m, n);
  const thin = (length: number): Rows => random.rows(length, n >> 1, -3, 3).map((row) => row.map(Math.round));
  const [left, right, noise] = [thin(m), thin(n), random.pick([0, 0, 1e-12, 1e-6])];
  const entryRules: ((i: number, j: number) => number)[] = [
    (i, j) => rows[i][j],
    (i, j) => rows[i][j],
    (i, j) => rows[i][j] + (i === j ? n : 0),
    (i, j) => left[i].reduce((sum, x, k) => sum + x * right[j][k], noise * rows[i][j]),
    (i, j) => (j >= i ? rows[i][j] : 0),
    (i, j) => Math.min(i, j) + 1,
    (i, j) => 1 / (i + j + 1),
  ];
  const entry = random.pick(entryRules);
  return rows.map((row, i) => row.map((_, j) => entry(i, j)));
}

function dense(request: Request): Description {
  const { random, m, n, forEig } = request;
  const sides = forEig ? "both" : random.pick(["rows", "columns", "both", "none"]);
  const style = drawStyle(random, sides === "both" ? 0.5 : 1);
  const factors = (length: number, side: string): number[] =>
    sides === side || sides === "both" ? drawNumbers(random, length, style) : Array(length).fill(1);
  const [left, core] = [factors(m, "rows"), drawCore(request)];
  if (forEig) return { type: "dense", rows: mirrored(scaled(random.pick([core, gram(core)]), left, left)) };
  const rows = sides === "none" ? drawRows(random, m, n, style) : scaled(core, left, factors(n, "columns"));
  return { type: "dense", rows };
}

function bidiagonal({ random, n }: Request): Description {
  const style = drawStyle(random, 1);
  const [diag, off] = [
    drawNumbers(random, n, style),
    drawNumbers(random, n - 1, random.pick([style, style, drawStyle(random, 1)])),
  ];
  return { type: "bidiagonal", diag, [random.pick(["upper", "lower"])]: off };
}

function tridiagonal({ random, n }: Request): Description {
  const style = drawStyle(random, 1);
  const offStyle = random.pick([style, style, { ...style, scale: style.scale * 10 ** -random.integer(1, 12) }]);
  const [lower, other] = [drawNumbers(random, n - 1, offStyle), drawNumbers(random, n - 1, offStyle)];
  const diag = drawNumbers(random, n, style);
  const dominant = diag.map((_, i) => Math.abs(lower[i - 1] ?? 0) + Math.abs(lower[i] ?? 0));
  return {
    type: "tridiagonal",
    lower,
    diag: random.pick([diag, diag, diag, dominant, diag.map(() => 0)]),
    upper: random.pick([lower, lower, other, other, lower.map((x) => 0 - x)]),
  };
}

function cauchy({ random, m, n, forEig }: Request): Description {
  const style = drawStyle(random, 0.5);
  const order = (nodes: number[]): number[] => (style.signs === "positive" && n % 2 === 0 ? ascending(nodes) : nodes);
  const [x, y] = [order(drawNumbers(random, m, style)), order(drawNumbers(random, n, style))];
  const scaleStyle = drawStyle(random, 0.25);
  const [rowScale, colScale] = [drawNumbers(random, m, scaleStyle), drawNumbers(random, n, scaleStyle)];
  const isSymmetric = forEig && random.uniform() < 0.7;
  const scales = random.uniform() < 0.4 ? { rowScale, colScale: isSymmetric ? rowScale : colScale } : {};
  return { type: "cauchy", x, y: isSymmetric ? x : y, ...scales };
}

/** Nodes that will be raised to about this power. */
function drawNodes({ random, m, forEig }: Request, power: number): number[] {
  const style = drawStyle(random, Math.min(1, 2 / (power + 1)));
  return forEig ? ascending(drawNumbers(random, m, positive(style))) : drawNumbers(random, m, style);
}

/** Nodes mostly inside (−1, 1), or inside (0, 1). */
function drawUnitNodes(request: Request, signs: Style["signs"]): number[] {
  const { random, m, n, forEig } = request;
  if (random.uniform() < 0.15) return drawNodes(request, n);
  const nodes = drawNumbers(random, m, { ...drawStyle(random, Math.min(1, 2 / (n + 1))), signs, scale: 1 });
  const inside = nodes.map((x) => (Math.abs(x) > 1 ? Math.sign(x) - 1 / x : x));
  return forEig ? ascending(inside) : inside;
}

function generalizedVandermonde(request: Request): Description {
  const { random, m, n } = request;
  const raises = ascending(Array.from({ length: n }, () => random.pick([0, 0, 0, 1, 2, 3])));
  const nodes = drawNodes({ ...request, m }, n + 3).map((x) => (n % 4 === 0 ? x : Math.abs(x)));
  return { type: "generalized-vandermonde", nodes, exponents: raises.map((raise, j) => j + raise) };
}

function cauchyVandermonde(request: Request): Description {
  const { random, n } = request;
  const square = { ...request, m: n };
  const y = drawNodes({ ...square, m: random.integer(0, n) }, n).map(Math.abs);
  return { type: "cauchy-vandermonde", nodes: drawNodes(square, n), y };
}

function totallyNonnegative({ random, m, n }: Request): Description {
  const style = positive(drawStyle(random, Math.min(1, 1 / (n + 1))));
  const rows = drawRows(random, m, n, style);
  const bd = rows.map((row, i) => row.map((entry, j) => (i === j ? entry || 1 : entry)));
  return { type: "tn", bd: m === n && random.uniform() < 0.3 ? mirrored(bd) : bd };
}

function factored(request: Request, isSymmetric: boolean): Description {
  const { random, m, n } = request;
  const rank = random.uniform() < 0.75 ? Math.min(m, n) : random.integer(Math.min(1, m, n), Math.min(m, n));
  const factor = (length: number): Rows =>
    random.uniform() < 0.8 ? random.rows(length, rank) : drawCore({ ...request, m: length, n: rank });
  const d = drawNumbers(random, rank, drawStyle(random, 1));
  return isSymmetric ? { type: "symmetric-rrd", X: factor(n), d } : { type: "rrd", X: factor(m), d, Y: factor(n) };
}

function semiseparable({ random, n, forEig }: Request): Description {
  const style = drawStyle(random, 0.5);
  const [p, q, u, v] = [0, 1, 2, 3].map(() => drawNumbers(random, n, style));
  const rest = forEig ? { u: q, v: p } : { u, v };
  const diag = drawNumbers(random, n, { ...style, scale: style.scale ** 2 });
  return { type: "semiseparable", diag, p, q: n % 2 === 0 ? q.reverse() : q, ...rest };
}

/** A generator of hard matrices for each type. */
export const GENERATORS: Record<Description["type"], (request: Request) => Description> = {
  dense,
  bidiagonal,
  tridiagonal,
  cauchy,
  vandermonde: (request) => ({ type: "vandermonde", nodes: drawNodes(request, request.n), cols: request.n }),
  "symmetric-vandermonde": ({ random, n }) => {
    const sizes = [random.uniform(0, 2), random.uniform(0, 4), 1 + 10 ** -random.integer(1, 15), random.integer(0, 2)];
    return { type: "symmetric-vandermonde", a: random.pick(sizes) * random.pick([-1, 1]) + 0, n };
  },
  "generalized-vandermonde": generalizedVandermonde,
  "bernstein-vandermonde": (request) => ({
    type: "bernstein-vandermonde",
    nodes: drawUnitNodes(request, "positive"),
    degree: request.n > 0 ? request.n - 1 : undefined,
  }),
  "chebyshev-vandermonde": (request) => ({ type: "chebyshev-vandermonde", nodes: drawUnitNodes(request, "mixed") }),
  "cauchy-vandermonde": cauchyVandermonde,
  tn: totallyNonnegative,
  "symmetric-rrd": (request) => factored(request, true),
  rrd: (request) => factored(request, request.forEig && request.n % 2 === 0),
  semiseparable,
};
