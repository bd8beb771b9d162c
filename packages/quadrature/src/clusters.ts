// Nodes of a recurrence that lie too close for double-double to tell their weights apart, redone in long integers.
// The arithmetic is fixed-point, so each rounding acts as a change of one unit in some a[k].
import { type DoubleDouble, dd, type Wide, wide, wideMultiply } from "@hra/core";
import {
  bitLength,
  exponentOf,
  ratioToWide,
  reportProgress,
  timesPowerOfTwo,
  toDyadic,
  UNIT_ROUNDOFF,
} from "@hra/core/internal";
import { DD_ROUNDING, Draft, type Point } from "./draft.ts";

/** A node is located to 2^−this of its distance from the next, which leaves its weight right to the last digit. */
const GAP_BITS = 76n;
/** No bracket is cut below this many units, so that roundings stay small beside its width. */
const LEAST_WIDTH = 1024n;
/** The roundings of one count move a node by less than this many units. */
const SLACK = 4n;
const LEAST_EXPONENT = -1080;
/** The fractional bits of the values of p. */
const VECTOR_BITS = 128;
/** The most divisions, each weighted by its length, to spend on one rule: several seconds. */
const MAX_WORK = 20_000_000;

/** x·2^bits, cut to an integer. */
function toFixedPoint(x: number, bits: number): bigint {
  const { integer, exponent } = toDyadic(x);
  return integer << BigInt(exponent + bits);
}

/** x·2^−bits, to 32 digits. */
function fromFixedPoint(x: bigint, bits: number): DoubleDouble {
  const excess = Math.max(0, bitLength(x) - 128);
  const top = x >> BigInt(excess);
  const [high, low] = [Number(top), Number(top - BigInt(Number(top)))];
  return dd(timesPowerOfTwo(high, excess - bits), timesPowerOfTwo(low, excess - bits));
}

/** A recurrence, whose nodes are wanted times 2^−octaves. `size` is at least each |a[k]| and each √b[k]. */
interface Problem {
  readonly a: Float64Array;
  readonly b: Float64Array;
  readonly mass: number;
  readonly size: number;
  readonly octaves: number;
}

/** Brackets for all the nodes of a recurrence, which bisection narrows on demand. */
class Brackets {
  /** A node x is held as the integer x·2^bits. */
  private bits: number;
  private a: bigint[] = [];
  /** In squared units, exactly. */
  private b: bigint[] = [];
  private lower: bigint[];
  private upper: bigint[];
  private work = 0;
  private readonly problem: Problem;

  constructor(problem: Problem) {
    this.problem = problem;
    const { a, b, size } = problem;
    const weakest = b.reduce((least, entry) => Math.min(least, entry), Infinity);
    this.bits = 192 - (exponentOf(weakest) >> 1);
    const reach = 4n * toFixedPoint(size, this.bits);
    this.lower = Array.from(a, () => -reach);
    this.upper = Array.from(a, () => reach);
    this.addBits(0);
  }

  private addBits(more: number): void {
    this.bits += more;
    this.a = Array.from(this.problem.a, (entry) => toFixedPoint(entry, this.bits));
    this.b = Array.from(this.problem.b, (entry) => toFixedPoint(entry, 2 * this.bits));
    this.lower = this.lower.map((bound) => (bound - SLACK) << BigInt(more));
    this.upper = this.upper.map((bound) => (bound + SLACK) << BigInt(more));
  }

  /** The pivots of J − x from the first row, or for `direction` −1 from the last. None is 0. */
  private pivots(x: bigint, direction: 1 | -1): bigint[] {
    const n = this.a.length;
    const pivots = new Array<bigint>(n);
    for (let passed = 0, k = direction > 0 ? 0 : n - 1; passed < n; passed++, k += direction) {
      const carry = passed === 0 ? 0n : this.b[Math.min(k, k - direction)] / pivots[k - direction];
      pivots[k] = this.a[k] - x - carry || 1n;
    }
    this.work += n * (1 + (bitLength(pivots[0]) / 256) ** 2);
    return pivots;
  }

  private width(i: number): bigint {
    return this.upper[i] - this.lower[i];
  }

  /** The count of negative pivots at x tells each bracket around x its side. */
  private cutAt(x: bigint): void {
    const { lower, upper } = this;
    const below = this.pivots(x, 1).filter((pivot) => pivot < 0n).length;
    for (let j = below; j < lower.length && lower[j] < x; j++) lower[j] = x;
    for (let j = below - 1; j >= 0 && upper[j] > x; j--) upper[j] = x;
  }

  /** The bracket to halve next for node i: its own, a wider one that hides the gap, or none. */
  private nextFor(i: number): number | undefined {
    const width = this.width(i);
    for (const j of [i - 1, i + 1].filter((k) => k >= 0 && k < this.lower.length)) {
      const gap = j < i ? this.lower[i] - this.upper[j] : this.lower[j] - this.upper[i];
      const ownWidth = width > LEAST_WIDTH ? width : LEAST_WIDTH;
      if (ownWidth << GAP_BITS > gap) return this.width(j) > gap && this.width(j) > width ? j : i;
    }
    // A node much nearer to 0 than to its neighbours needs more digits, unless it is below the double range.
    const isRough = width << GAP_BITS > (this.upper[i] < 0n ? -this.upper[i] : this.upper[i]);
    return isRough && bitLength(width) - this.bits > LEAST_EXPONENT ? i : undefined;
  }

  /** Cuts on both sides of a guess, which saves most of the bisection where it is good. */
  private cutAround({ node, nodeError }: Point): void {
    if (!(Math.abs(node.high) + nodeError < Infinity)) return;
    const bits = this.bits + this.problem.octaves;
    const middle = toFixedPoint(node.high, bits) + toFixedPoint(node.low, bits);
    const radius = toFixedPoint(Math.min(1, 2 * nodeError), bits) + LEAST_WIDTH;
    this.cutAt(middle - radius);
    this.cutAt(middle + radius);
  }

  /** Node i and its weight; nothing once the work allowed is spent. */
  resolve(i: number, guess: Point): Point | undefined {
    if (this.work > MAX_WORK) return undefined;
    this.cutAround(guess);
    for (let next = this.nextFor(i); next !== undefined; next = this.nextFor(i)) {
      if (this.work > MAX_WORK) return undefined;
      if (this.width(next) < 2n * LEAST_WIDTH) this.addBits(128);
      this.cutAt((this.lower[next] + this.upper[next]) >> 1n);
    }
    const { mass, octaves } = this.problem;
    const node = fromFixedPoint(this.upper[i], this.bits + octaves);
    const spread = fromFixedPoint(this.width(i) + 2n * SLACK, this.bits + octaves).high;
    // At a point clear of the node the residuals stand above the roundings, so that the least one marks the peak.
    const share = this.shareOfMass(this.upper[i] + LEAST_WIDTH);
    const nodeError = spread + DD_ROUNDING * Math.abs(node.high) + Number.MIN_VALUE;
    return { node, nodeError, weight: wideMultiply(wide(mass), share) };
  }

  /** p[0]² / Σp², by the joined recurrences. */
  private shareOfMass(x: bigint): Wide {
    const [forward, backward] = [this.pivots(x, 1), this.pivots(x, -1)];
    const residuals = forward.map((pivot, k) => pivot + backward[k] - (this.a[k] - x)).map((r) => (r < 0n ? -r : r));
    const peak = residuals.reduce((best, residual, k) => (residual < residuals[best] ? k : best), 0);
    let total = 1n << BigInt(VECTOR_BITS);
    /** Adds the squares from the peak to one end, and returns the last as an integer and an exponent. */
    const unwind = (pivots: bigint[], step: 1 | -1): [square: bigint, exponent: number] => {
      let [square, exponent] = [1n, 0];
      for (let k = peak + step; k >= 0 && k < pivots.length; k += step) {
        const [top, bottom] = [square * this.b[Math.min(k, k - step)], pivots[k] * pivots[k]];
        const shift = VECTOR_BITS + bitLength(bottom) - bitLength(top);
        [square, exponent] = [(top << BigInt(shift)) / bottom, exponent - shift];
        total += square << BigInt(exponent + VECTOR_BITS);
      }
      return [square, exponent];
    };
    unwind(backward, 1);
    const [first, exponent] = unwind(forward, -1);
    const ratio = ratioToWide(first, total);
    return wide(ratio.mantissa, ratio.exponent + exponent + VECTOR_BITS);
  }
}

/**
 * The points of these indices, with weights right to the last digit however close the nodes; nothing if that would take
 * more than several seconds. Each bit that two nodes share costs O(n) divisions.
 */
export function resolveClusters(problem: Problem, indices: readonly number[], guesses: Draft): Point[] | undefined {
  const brackets = new Brackets(problem);
  const points: Point[] = [];
  for (const i of indices) {
    reportProgress("clustered nodes", points.length / indices.length);
    const point = brackets.resolve(i, guesses.get(i));
    if (point === undefined) return undefined;
    points.push(point);
  }
  return points;
}

/** The whole Gauss rule in this way, for coefficients that span too wide a range for double-double. */
export function ruleByBisection(problem: Problem): Draft | undefined {
  const n = problem.a.length;
  const draft = new Draft(n);
  const isSymmetric = problem.a.every((entry) => entry === 0);
  const indices = Array.from(problem.a.keys()).slice(isSymmetric ? n >> 1 : 0);
  const points = resolveClusters(problem, indices, draft);
  if (points === undefined) return undefined;
  for (const [k, point] of points.entries()) draft.set(indices[k], point);
  if (isSymmetric) draft.mirrorUpperHalf();
  draft.weightError = 3 * UNIT_ROUNDOFF;
  return draft;
}
