import { addColumns, dotColumns } from "./reflector";
import { address, laneSum } from "./support/heap";

// Four columns at a time stay in the first-level cache between their two uses.

function timesPlus(factor: v128, x: v128, sum: v128): v128 {
  return f64x2.add(sum, f64x2.mul(factor, x));
}

/** Given x = Aᵀu for a few columns: x ← beta·x + z, and w ← w + A·x. */
function finishColumns(m: i32, n: i32, beta: f64, a: i32, stride: i32, z: i32, x: i32, w: i32): void {
  for (let j = 0; j < n; j++) store<f64>(address(x + j), beta * load<f64>(address(x + j)) + load<f64>(address(z + j)));
  addColumns(m, n, 1, a, stride, x, 1, w);
}

export function gemvt(m: i32, n: i32, beta: f64, a: i32, stride: i32, u: i32, z: i32, x: i32, w: i32): void {
  for (let j = 0; j < n; j += 4) {
    dotColumns(m, min(4, n - j), a + j * stride, stride, u, x + j);
    finishColumns(m, min(4, n - j), beta, a + j * stride, stride, z + j, x + j, w);
  }
}

/** Subtracts P·Qᵀ from two columns of A, then stores their products with u at x. */
function updatePair(m: i32, a: i32, stride: i32, p: i32, q: i32, qStride: i32, u: i32, x: i32): void {
  const a0 = address(a);
  const a1 = address(a + stride);
  const p0 = address(p);
  const p1 = address(p + stride);
  const pu = address(u);
  const q00 = v128.load64_splat(address(q));
  const q10 = v128.load64_splat(address(q + 1));
  const q01 = v128.load64_splat(address(q + qStride));
  const q11 = v128.load64_splat(address(q + qStride + 1));
  let s0 = f64x2.splat(0);
  let s1 = s0;
  for (let i: usize = 0, end = address(m); i < end; i += 16) {
    const left = v128.load(p0 + i);
    const right = v128.load(p1 + i);
    const c0 = f64x2.sub(v128.load(a0 + i), timesPlus(q01, right, f64x2.mul(q00, left)));
    const c1 = f64x2.sub(v128.load(a1 + i), timesPlus(q11, right, f64x2.mul(q10, left)));
    const pair = v128.load(pu + i);
    v128.store(a0 + i, c0);
    v128.store(a1 + i, c1);
    s0 = timesPlus(pair, c0, s0);
    s1 = timesPlus(pair, c1, s1);
  }
  store<f64>(address(x), laneSum(s0));
  store<f64>(address(x + 1), laneSum(s1));
}

export function gemver(
  m: i32,
  n: i32,
  beta: f64,
  a: i32,
  stride: i32,
  u: i32,
  z: i32,
  x: i32,
  w: i32,
  p: i32,
  q: i32,
  qStride: i32,
): void {
  const even = n & ~1;
  for (let j = 0; j < even; j += 4) {
    const width = min(4, even - j);
    for (let k = j; k < j + width; k += 2) updatePair(m, a + k * stride, stride, p, q + k, qStride, u, x + k);
    finishColumns(m, width, beta, a + j * stride, stride, z + j, x + j, w);
  }
  if (even < n) {
    addColumns(m, 2, -1, p, stride, q + even, qStride, a + even * stride);
    gemvt(m, 1, beta, a + even * stride, stride, u, z + even, x + even, w);
  }
}

/** Readies a row for its update: takes the multiple of the previous entry out, and returns the new leading entry. */
function leadingEntry(place: usize, gain: f64, weight: f64): v128 {
  const entry = load<f64>(place) - gain * load<f64>(place - 8);
  store<f64>(place, entry);
  return f64x2.splat(entry - weight);
}

export function reflectRows(
  rows: i32,
  n: i32,
  a: i32,
  stride: i32,
  lead: i32,
  tau: f64,
  v: i32,
  gain: f64,
  x: i32,
): void {
  const step = address(stride);
  const end = address(n);
  const offset = address(lead);
  const pv = address(v);
  const px = address(x);
  for (let row = 0; row < rows; row += 4) {
    const a0 = address(a + row * stride);
    const a1 = a0 + step;
    const a2 = a1 + step;
    const a3 = a2 + step;
    let w0 = f64x2.splat(0);
    let w1 = w0;
    let w2 = w0;
    let w3 = w0;
    for (let i: usize = 0; i < end; i += 16) {
      const pair = v128.load(pv + i);
      w0 = timesPlus(pair, v128.load(a0 + i), w0);
      w1 = timesPlus(pair, v128.load(a1 + i), w1);
      w2 = timesPlus(pair, v128.load(a2 + i), w2);
      w3 = timesPlus(pair, v128.load(a3 + i), w3);
    }
    w0 = f64x2.splat(tau * laneSum(w0));
    w1 = f64x2.splat(tau * laneSum(w1));
    w2 = f64x2.splat(tau * laneSum(w2));
    w3 = f64x2.splat(tau * laneSum(w3));
    const l0 = leadingEntry(a0 + offset, gain, f64x2.extract_lane(w0, 0));
    const l1 = leadingEntry(a1 + offset, gain, f64x2.extract_lane(w1, 0));
    const l2 = leadingEntry(a2 + offset, gain, f64x2.extract_lane(w2, 0));
    const l3 = leadingEntry(a3 + offset, gain, f64x2.extract_lane(w3, 0));
    // With the test at the bottom, V8 keeps the eight factors out of the loop.
    let i: usize = 0;
    do {
      const pair = v128.load(pv + i);
      const c0 = f64x2.sub(v128.load(a0 + i), f64x2.mul(w0, pair));
      const c1 = f64x2.sub(v128.load(a1 + i), f64x2.mul(w1, pair));
      v128.store(a0 + i, c0);
      v128.store(a1 + i, c1);
      const first = timesPlus(l1, c1, f64x2.mul(l0, c0));
      const c2 = f64x2.sub(v128.load(a2 + i), f64x2.mul(w2, pair));
      const c3 = f64x2.sub(v128.load(a3 + i), f64x2.mul(w3, pair));
      v128.store(a2 + i, c2);
      v128.store(a3 + i, c3);
      const second = timesPlus(l3, c3, f64x2.mul(l2, c2));
      v128.store(px + i, f64x2.add(v128.load(px + i), f64x2.add(first, second)));
      i += 16;
    } while (i < end);
  }
}
