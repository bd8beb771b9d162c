import { type DoubleDouble, sumError } from "@hra/core";
import { exponentOf, orderedSumError, powerOfTwo, scaledProductError, timesPowerOfTwo } from "@hra/core/internal";
import type { Chain } from "./chain.ts";

// Pivots are measured in the shift's own power of two, so these limits are relative ones.
/** Stands for a pivot that cancels altogether; far below the rounding errors of double-double. */
const LEAST_PIVOT = 1e-36;
/** A larger pivot moves its size into an exponent of its own. */
const LARGEST_PIVOT = 1e120;
/** Below 2^this a squared link is negligible beside the shift, whatever pivot divides it. */
const LEAST_EXPONENT = -300;
/** Above 2^this the shift is negligible beside a squared link, whatever pivot divides it. */
const LARGEST_EXPONENT = 600;
/** At a vector's largest entry both pivots are below 2n, so no twist is sought at larger ones than this. */
const LARGEST_PIVOT_AT_TWIST = 1e18;

/** The pivots of σI − T from one end: pivot i is `(high[i] + low[i]) · 2^exponent[i]`. */
interface Pivots {
  readonly high: Float64Array;
  readonly low: Float64Array;
  readonly exponent: Float64Array;
}

/** What one solve with a twisted factorization finds; the vector itself is left in `vector`. */
export interface Twist {
  /** The number of singular values above the shift. */
  readonly above: number;
  /** γ in (σI − T)z = γ·e, where e is the column of the identity at the twist, and z is 1 there. */
  readonly gamma: number;
  /** zᵀz. */
  readonly squaredNorm: number;
}

/**
 * Twisted factorizations of σI − T for a Golub–Kahan form T, after Fernando (1997) and Dhillon and Parlett (2004), in
 * double-double arithmetic with unbounded exponents. Each is exact for links that differ from T's by about 2⁻¹⁰⁴,
 * relatively. A shift σ is given as `shift · 2^scale`, with `shift` near 1.
 */
export class TwistedFactorization {
  /** The vector z of the last solve. */
  readonly vector: Float64Array;
  private readonly chain: Chain;
  private readonly downward: Pivots;
  private readonly upward: Pivots;

  constructor(chain: Chain) {
    const array = (): Float64Array => new Float64Array(chain.nodes);
    this.chain = chain;
    this.vector = array();
    this.downward = { high: array(), low: array(), exponent: array() };
    this.upward = { high: array(), low: array(), exponent: array() };
  }

  /** The number of singular values above the shift. */
  countAbove(shift: DoubleDouble, scale: number): number {
    return eliminate(this.chain, shift, scale, 1, this.downward);
  }

  /** One step of inverse iteration, from the best column of the identity. */
  solve(shift: DoubleDouble, scale: number): Twist {
    const { chain, downward, upward, vector } = this;
    const above = eliminate(chain, shift, scale, 1, downward);
    eliminate(chain, shift, scale, -1, upward);
    const { node, gamma } = bestTwist(downward, upward, shift);
    vector[node] = 1;
    const squaredNorm =
      1 + substitute(chain, scale, downward, node, -1, vector) + substitute(chain, scale, upward, node, 1, vector);
    return { above, gamma, squaredNorm };
  }
}

/** Runs p ← σ − link²/p along the whole chain in the direction `step`, and counts the negative pivots. */
function eliminate(chain: Chain, shift: DoubleDouble, scale: number, step: 1 | -1, pivots: Pivots): number {
  const { nodes, exponent: linkExponent, squareHigh, squareLow } = chain;
  const { high: highs, low: lows, exponent: exponents } = pivots;
  const { high: shiftHigh, low: shiftLow } = shift;
  let node = step > 0 ? 0 : nodes - 1;
  let high = shiftHigh;
  let low = shiftLow;
  let exponent = 0;
  let negatives = 0;
  highs[node] = high;
  lows[node] = low;
  exponents[node] = 0;
  for (let link = step > 0 ? 0 : nodes - 2, left = nodes - 1; left > 0; link += step, left--) {
    const power = 2 * (linkExponent[link] - scale) - exponent;
    const dominates = power > LARGEST_EXPONENT;
    const factor = powerOfTwo(dominates ? LARGEST_EXPONENT : Math.max(power, LEAST_EXPONENT));
    exponent = dominates ? power - LARGEST_EXPONENT : 0;

    // A double-double division and subtraction, written out: this loop is most of the cost of a vector.
    const square = squareHigh[link] * factor;
    const quotient = square / high;
    const product = quotient * high;
    const remainder = square - product - scaledProductError(quotient, high, product);
    const quotientLow = (remainder + (squareLow[link] * factor - quotient * low)) * (1 / high);
    const difference = shiftHigh - quotient;
    const rest = sumError(shiftHigh, -quotient, difference) + shiftLow - quotientLow;
    high = difference + rest;
    low = orderedSumError(difference, rest, high);

    const size = Math.abs(high);
    if (size < LEAST_PIVOT) {
      high = LEAST_PIVOT;
      low = 0;
    } else if (size > LARGEST_PIVOT || dominates) {
      const own = exponentOf(high);
      high *= powerOfTwo(-own);
      low *= powerOfTwo(-own);
      exponent += own;
    }
    negatives += Number(high < 0);
    node += step;
    highs[node] = high;
    lows[node] = low;
    exponents[node] = exponent;
  }
  return negatives;
}

/** The node where γ, the sum of both pivots less the shift, is least: there the vector has about its largest entry. */
function bestTwist(downward: Pivots, upward: Pivots, shift: DoubleDouble): { node: number; gamma: number } {
  let node = 0;
  let gamma = Number.MAX_VALUE;
  for (let i = 0; i < downward.high.length; i++) {
    const first = downward.high[i];
    const second = upward.high[i];
    if (downward.exponent[i] + upward.exponent[i] > 0 || Math.abs(first) > LARGEST_PIVOT_AT_TWIST) continue;
    const sum = first + second;
    const candidate = sum - shift.high + (sumError(first, second, sum) + downward.low[i] + upward.low[i] - shift.low);
    if (Math.abs(candidate) < Math.abs(gamma)) {
      node = i;
      gamma = candidate;
    }
  }
  return { node, gamma };
}

/**
 * Fills z from the twist outward by z ← z·link/pivot, and returns the sum of the squares. The running entry keeps an
 * exponent of its own, since an entry far below the double range can be followed by a large one.
 */
function substitute(chain: Chain, scale: number, pivots: Pivots, twist: number, step: 1 | -1, z: Float64Array): number {
  const { nodes, mantissa: linkMantissa, exponent: linkExponent } = chain;
  const { high, exponent: pivotExponent } = pivots;
  let mantissa = 1;
  let exponent = 0;
  let sum = 0;
  for (let node = twist + step; node >= 0 && node < nodes; node += step) {
    const link = step > 0 ? node - 1 : node;
    mantissa *= linkMantissa[link] / high[node];
    exponent += linkExponent[link] - scale - pivotExponent[node];
    if (mantissa !== 0 && !(Math.abs(mantissa) < 1e15 && Math.abs(mantissa) > 1e-15)) {
      const own = exponentOf(mantissa);
      mantissa *= powerOfTwo(-own);
      exponent += own;
    }
    const entry = exponent < -1130 ? 0 : timesPowerOfTwo(mantissa, exponent);
    z[node] = entry;
    sum += entry * entry;
  }
  return sum;
}
