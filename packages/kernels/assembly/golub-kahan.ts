// The twin in src/golub-kahan.ts explains the layout and the limits.
import { address } from "./support/heap";

const LINK: usize = 32;
const NODE: usize = 48;
const UPWARD: usize = 24;
const LEAST_PIVOT = 1e-36;
const LARGEST_PIVOT = 1e120;
const LEAST_EXPONENT = -300.0;
const LARGEST_EXPONENT = 600.0;
const LARGEST_PIVOT_AT_TWIST = 1e18;
/** 2⁵² + 1023: adding it to an integer leaves that integer's biased exponent in the low bits. */
const BIASED = 4503599627371519.0;

function pair(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

function storePair(first: usize, second: usize, both: v128): void {
  v128.store64_lane(first, both, 0);
  v128.store64_lane(second, both, 1);
}

function powerOfTwo(k: v128): v128 {
  return i64x2.shl(f64x2.add(k, f64x2.splat(BIASED)), 52);
}

function exponentOf(size: v128): v128 {
  return f64x2.sub(v128.or(i64x2.shr_u(size, 52), f64x2.splat(4503599627370496.0)), f64x2.splat(BIASED));
}

/** The leading 26 bits, by Dekker's split. */
function head(x: v128): v128 {
  const split = f64x2.mul(x, f64x2.splat(134217729.0));
  return f64x2.sub(split, f64x2.sub(split, x));
}

/** Lane 0 runs down the chain while lane 1 runs up. */
export function eliminate(nodes: i32, links: i32, pivots: i32, shiftHigh: f64, shiftLow: f64, scale: f64): i32 {
  const sigma = f64x2.splat(shiftHigh);
  const sigmaLow = f64x2.splat(shiftLow);
  const zero = f64x2.splat(0);
  const most = f64x2.splat(LARGEST_EXPONENT);
  let downLink = address(links);
  let upLink = downLink + LINK * (nodes - 2);
  let down = address(pivots);
  let up = down + NODE * (nodes - 1) + UPWARD;
  let high = sigma;
  let low = sigmaLow;
  let exponent = zero;
  let negatives = 0;
  for (; ; downLink += LINK, upLink -= LINK, down += NODE, up -= NODE) {
    storePair(down, up, high);
    storePair(down + 8, up + 8, low);
    storePair(down + 16, up + 16, exponent);
    negatives += i64x2.bitmask(high) & 1;
    if (--nodes === 0) break;

    const half = f64x2.sub(pair(downLink + 8, upLink + 8), f64x2.splat(scale));
    const power = f64x2.sub(f64x2.add(half, half), exponent);
    const factor = powerOfTwo(f64x2.pmin(f64x2.pmax(power, f64x2.splat(LEAST_EXPONENT)), most));
    const square = f64x2.mul(pair(downLink + 16, upLink + 16), factor);
    const squareLow = f64x2.mul(pair(downLink + 24, upLink + 24), factor);

    const quotient = f64x2.div(square, high);
    const quotientHead = inline.always(head(quotient));
    const quotientTail = f64x2.sub(quotient, quotientHead);
    const highHead = inline.always(head(high));
    const highTail = f64x2.sub(high, highHead);
    // Each of these differences is exact.
    let remainder = f64x2.sub(square, f64x2.mul(quotientHead, highHead));
    remainder = f64x2.sub(remainder, f64x2.mul(quotientHead, highTail));
    remainder = f64x2.sub(remainder, f64x2.mul(quotientTail, highHead));
    remainder = f64x2.sub(remainder, f64x2.mul(quotientTail, highTail));
    remainder = f64x2.add(remainder, f64x2.sub(squareLow, f64x2.mul(quotient, low)));
    const quotientLow = f64x2.mul(remainder, f64x2.div(f64x2.splat(1), high));
    const difference = f64x2.sub(sigma, quotient);
    const part = f64x2.sub(difference, sigma);
    const error = f64x2.sub(f64x2.sub(sigma, f64x2.sub(difference, part)), f64x2.add(quotient, part));
    const rest = f64x2.sub(f64x2.add(error, sigmaLow), quotientLow);
    high = f64x2.add(difference, rest);
    low = f64x2.sub(rest, f64x2.sub(high, difference));

    const size = f64x2.abs(high);
    const vanishes = f64x2.lt(size, f64x2.splat(LEAST_PIVOT));
    const isHuge = v128.or(f64x2.gt(size, f64x2.splat(LARGEST_PIVOT)), f64x2.gt(power, most));
    exponent = zero;
    if (v128.any_true(v128.or(vanishes, isHuge))) {
      const own = v128.and(exponentOf(size), isHuge);
      const shrink = powerOfTwo(f64x2.neg(own));
      high = v128.bitselect(f64x2.splat(LEAST_PIVOT), f64x2.mul(high, shrink), vanishes);
      low = v128.andnot(f64x2.mul(low, shrink), vanishes);
      exponent = f64x2.add(own, f64x2.pmax(f64x2.sub(power, most), zero));
    }
  }
  return negatives;
}

export function gammaAt(node: i32, pivots: i32, shiftHigh: f64, shiftLow: f64): f64 {
  const down = address(pivots) + NODE * node;
  const first = load<f64>(down);
  const second = load<f64>(down, UPWARD);
  if (load<f64>(down, 16) + load<f64>(down + UPWARD, 16) > 0 || abs(first) > LARGEST_PIVOT_AT_TWIST) return Infinity;
  const sum = first + second;
  const part = sum - first;
  const error = first - (sum - part) + (second - part);
  return sum - shiftHigh + (error + load<f64>(down, 8) + load<f64>(down + UPWARD, 8) - shiftLow);
}

export function bestTwist(nodes: i32, pivots: i32, shiftHigh: f64, shiftLow: f64): i32 {
  let best = 0;
  let least = Infinity;
  for (let node = 0; node < nodes; node++) {
    const size = abs(inline.always(gammaAt(node, pivots, shiftHigh, shiftLow)));
    if (size < least) {
      least = size;
      best = node;
    }
  }
  return best;
}

export function substitute(nodes: i32, links: i32, pivots: i32, scale: f64, twist: i32, step: i32, z: i32): f64 {
  let link = address(links) + LINK * (step > 0 ? twist : twist - 1);
  let pivot = address(pivots) + NODE * (twist + step) + (step > 0 ? UPWARD : 0);
  let mantissa = 1.0;
  let exponent = 0.0;
  let sum = 0.0;
  for (let node = twist + step; node >= 0 && node < nodes; node += step, link += LINK * step, pivot += NODE * step) {
    const bits = reinterpret<i64>(mantissa * (load<f64>(link) / load<f64>(pivot)));
    mantissa = reinterpret<f64>((bits & ~((0x7ff as i64) << 52)) | ((1023 as i64) << 52));
    exponent += load<f64>(link, 8) - scale - load<f64>(pivot, 16) + (((((bits >> 52) as i32) & 0x7ff) - 1023) as f64);
    const entry = exponent < -1022 ? 0 : mantissa * reinterpret<f64>(reinterpret<i64>(exponent + BIASED) << 52);
    store<f64>(address(z + (node >> 1) + (node & 1) * (nodes >> 1)), entry);
    if (exponent > -100) sum += entry * entry;
  }
  return sum;
}
