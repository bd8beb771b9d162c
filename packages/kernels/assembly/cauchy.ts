import { address, laneSum } from "./support/heap";

// The SIMD loops test at their ends, as the engine hoists the splats out of no others.

function splatAt(place: i32): v128 {
  return v128.load64_splat(address(place));
}

export function timesGaps(n: i32, a: i32, nodes: i32, pole: i32): void {
  let pa = address(a);
  let ps = address(nodes);
  const p = splatAt(pole);
  if (n >= 2) {
    do {
      v128.store(pa, f64x2.mul(v128.load(pa), f64x2.sub(v128.load(ps), p)));
      n -= 2;
      pa += 16;
      ps += 16;
    } while (n >= 2);
  }
  if (n > 0) store<f64>(pa, load<f64>(pa) * (load<f64>(ps) - f64x2.extract_lane(p, 0)));
}

export function overGaps(n: i32, a: i32, nodes: i32, pole: i32): void {
  let pa = address(a);
  let ps = address(nodes);
  const p = splatAt(pole);
  if (n >= 2) {
    do {
      v128.store(pa, f64x2.div(v128.load(pa), f64x2.sub(v128.load(ps), p)));
      n -= 2;
      pa += 16;
      ps += 16;
    } while (n >= 2);
  }
  if (n > 0) store<f64>(pa, load<f64>(pa) / (load<f64>(ps) - f64x2.extract_lane(p, 0)));
}

export function exchangeGaps(n: i32, a: i32, nodes: i32, root: i32, offset: i32, pole: i32): void {
  let pa = address(a);
  let ps = address(nodes);
  const r = splatAt(root);
  const c = splatAt(offset);
  const p = splatAt(pole);
  if (n >= 2) {
    do {
      const s = v128.load(ps);
      v128.store(pa, f64x2.div(f64x2.sub(f64x2.mul(v128.load(pa), f64x2.sub(s, r)), c), f64x2.sub(s, p)));
      n -= 2;
      pa += 16;
      ps += 16;
    } while (n >= 2);
  }
  if (n === 0) return;
  const numerator = load<f64>(pa) * (load<f64>(ps) - f64x2.extract_lane(r, 0)) - f64x2.extract_lane(c, 0);
  store<f64>(pa, numerator / (load<f64>(ps) - f64x2.extract_lane(p, 0)));
}

/** In each lane, the largest size among the 8 doubles at pa. */
function largestOfEight(pa: usize): v128 {
  const first = f64x2.pmax(f64x2.abs(v128.load(pa)), f64x2.abs(v128.load(pa, 16)));
  return f64x2.pmax(first, f64x2.pmax(f64x2.abs(v128.load(pa, 32)), f64x2.abs(v128.load(pa, 48))));
}

export function largest(n: i32, a: i32): i32 {
  let best = 0;
  let size: f64 = -1;
  for (let j = 0; j < n; j += 16) {
    if (j + 16 <= n) {
      const pa = address(a + j);
      const most = f64x2.pmax(inline.always(largestOfEight(pa)), inline.always(largestOfEight(pa + 64)));
      if (!v128.any_true(f64x2.gt(most, f64x2.splat(size)))) continue;
    }
    for (let k = j; k < min(n, j + 16); k++) {
      const entry = abs(load<f64>(address(a + k)));
      if (entry > size) {
        size = entry;
        best = k;
      }
    }
  }
  return best;
}

/** In each lane, the product of four of the gaps from `node` to the eight nodes at ps. */
function eightGaps(node: v128, ps: usize): v128 {
  const first = f64x2.mul(f64x2.sub(node, v128.load(ps)), f64x2.sub(node, v128.load(ps, 16)));
  return f64x2.mul(first, f64x2.mul(f64x2.sub(node, v128.load(ps, 32)), f64x2.sub(node, v128.load(ps, 48))));
}

export function gapProduct(n: i32, t: f64, nodes: i32, result: i32): void {
  let ps = address(nodes);
  const node = f64x2.splat(t);
  const one = f64x2.splat(1);
  const exponentBits = i64x2.shl(i64x2.splat(0x7ff), 52);
  let product = one;
  let exponents = i64x2.splat(0);
  let bias = 0;
  if (n >= 16) {
    do {
      product = f64x2.mul(
        product,
        f64x2.mul(inline.always(eightGaps(node, ps)), inline.always(eightGaps(node, ps + 64))),
      );
      exponents = i64x2.add(exponents, i64x2.shr_u(v128.and(product, exponentBits), 52));
      product = v128.or(v128.andnot(product, exponentBits), one);
      n -= 16;
      ps += 128;
      bias += 2 * 1023;
    } while (n >= 16);
  }
  for (; n > 0; n--, ps += 8) {
    const gap = t - load<f64>(ps);
    product = f64x2.mul(product, n & 1 ? f64x2(gap, 1) : f64x2(1, gap));
  }
  store<f64>(address(result), (i64x2.extract_lane(exponents, 0) + i64x2.extract_lane(exponents, 1) - bias) as f64);
  v128.store(address(result + 1), product);
}

export function gapSum(n: i32, t: f64, nodes: i32, weights: i32, result: i32): void {
  let ps = address(nodes);
  let pw = address(weights);
  const node = f64x2.splat(t);
  let sum = f64x2.splat(0);
  let size = sum;
  // Two terms share a division, which is what the loop waits for.
  if (n >= 4) {
    do {
      const gap0 = f64x2.sub(node, v128.load(ps));
      const gap1 = f64x2.sub(node, v128.load(ps, 16));
      const inverse = f64x2.div(f64x2.splat(1), f64x2.mul(gap0, gap1));
      const term0 = f64x2.mul(v128.load(pw), f64x2.mul(gap1, inverse));
      const term1 = f64x2.mul(v128.load(pw, 16), f64x2.mul(gap0, inverse));
      sum = f64x2.add(sum, f64x2.add(term0, term1));
      size = f64x2.add(size, f64x2.add(f64x2.abs(term0), f64x2.abs(term1)));
      n -= 4;
      ps += 32;
      pw += 32;
    } while (n >= 4);
  }
  for (; n > 0; n--, ps += 8, pw += 8) {
    const term = f64x2(load<f64>(pw) / (t - load<f64>(ps)), 0);
    sum = f64x2.add(sum, term);
    size = f64x2.add(size, f64x2.abs(term));
  }
  store<f64>(address(result), laneSum(sum));
  store<f64>(address(result), laneSum(size), 8);
}
