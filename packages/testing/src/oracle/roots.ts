import { Arithmetic, type Big, big, exactProduct, log2, neg, ONE, shift, ZERO } from "../big.ts";

export type Complex = readonly [real: Big, imag: Big];

/** The bits to which each root is found. */
export const ROOT_BITS = 90;
const MAX_SWEEPS = 3000;
const short = new Arithmetic(128);

/** log₂ of the modulus, within 1/2. */
export const size = ([re, im]: Complex): number => Math.max(log2(re), log2(im));
export const difference = (a: Complex, b: Complex): Complex => [short.sub(a[0], b[0]), short.sub(a[1], b[1])];

/** a·z + b. */
function multiplyAdd(arithmetic: Arithmetic, a: Complex, z: Complex, b: Complex): Complex {
  return [
    arithmetic.add(arithmetic.dot(a, [z[0], neg(z[1])]), b[0]),
    arithmetic.add(arithmetic.dot(a, [z[1], z[0]]), b[1]),
  ];
}

function reciprocal(z: Complex): Complex {
  const scale = short.div(ONE, short.add(exactProduct(z[0], z[0]), exactProduct(z[1], z[1])));
  return [short.mul(z[0], scale), short.mul(neg(z[1]), scale)];
}

/** Points on the circles that the Newton polygon gives for the roots' moduli (Bini 1996). */
export function startingPoints(coefficients: readonly Big[]): Complex[] {
  const heights = coefficients.map(log2);
  const points: Complex[] = [];
  for (let from = 0; from < heights.length - 1; from = points.length) {
    const slopes = heights.map((height, k) => (k > from ? (height - heights[from]) / (k - from) : -Infinity));
    const to = slopes.lastIndexOf(Math.max(...slopes));
    const [octave, radius] = [Math.floor(-slopes[to]), 2 ** (-slopes[to] - Math.floor(-slopes[to]))];
    for (let k = from; k < to; k++) {
      const angle = 0.7 + from + (2 * Math.PI * k) / (to - from);
      points.push([shift(big(radius * Math.cos(angle)), octave), shift(big(radius * Math.sin(angle)), octave)]);
    }
  }
  return points;
}

/**
 * Moves `roots` towards those of a polynomial with no root 0, by the Ehrlich–Aberth iteration. Returns false if `bits`
 * are too few to find them all.
 */
export function improveRoots(coefficients: readonly Big[], roots: Complex[], bits: number): boolean {
  const arithmetic = new Arithmetic(bits);
  const origin: Complex = [ZERO, ZERO];
  const heights = coefficients.map(log2);
  let enough = true;

  function hasSettled(z: Complex, i: number): boolean {
    let [value, slope] = [origin, origin];
    for (let k = coefficients.length - 1; k >= 0; k--) {
      slope = multiplyAdd(arithmetic, slope, z, value);
      value = multiplyAdd(arithmetic, value, z, [coefficients[k], ZERO]);
    }
    const noise = Math.max(...heights.map((height, k) => height + k * (size(z) + 0.5))) + 8 - bits;
    if (Math.max(size(value), noise) - size(slope) < size(z) - ROOT_BITS) return true;
    if (size(value) < noise) {
      enough = false;
      return true;
    }
    const gaps = roots
      .map((other, j) => (j === i ? origin : difference(z, other)))
      .filter((gap) => size(gap) > -Infinity);
    const pull = gaps.map(reciprocal).reduce(difference, multiplyAdd(short, slope, reciprocal(value), origin));
    roots[i] = difference(z, reciprocal(pull));
    return false;
  }

  let moving = roots.map((_, i) => i);
  for (let sweep = 0; moving.length > 0; sweep++) {
    if (sweep === MAX_SWEEPS) throw new RangeError("the oracle's root finder does not converge");
    moving = moving.filter((i) => !hasSettled(roots[i], i));
  }
  return enough;
}
