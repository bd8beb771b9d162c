import { address, laneSum } from "./support/heap";

// Four columns at a time share each load of the vector, and stay in the first-level cache between two uses.

function timesPlus(factor: v128, x: v128, sum: v128): v128 {
  return f64x2.add(sum, f64x2.mul(factor, x));
}

function addAt(place: usize, term: f64): void {
  store<f64>(place, load<f64>(place) + term);
}

export function gemv(m: i32, n: i32, alpha: f64, a: i32, stride: i32, x: i32, y: i32): void {
  const step = address(stride);
  const end = address(m & ~1);
  const py = address(y);
  let j = 0;
  for (; j + 4 <= n; j += 4) {
    const a0 = address(a + j * stride);
    const a1 = a0 + step;
    const a2 = a1 + step;
    const a3 = a2 + step;
    const px = address(x + j);
    const x0 = f64x2.splat(alpha * load<f64>(px));
    const x1 = f64x2.splat(alpha * load<f64>(px, 8));
    const x2 = f64x2.splat(alpha * load<f64>(px, 16));
    const x3 = f64x2.splat(alpha * load<f64>(px, 24));
    for (let i: usize = 0; i < end; i += 16) {
      const first = timesPlus(x1, v128.load(a1 + i), f64x2.mul(x0, v128.load(a0 + i)));
      const second = timesPlus(x3, v128.load(a3 + i), f64x2.mul(x2, v128.load(a2 + i)));
      v128.store(py + i, f64x2.add(v128.load(py + i), f64x2.add(first, second)));
    }
  }
  for (; j < n; j++) {
    const column = address(a + j * stride);
    const factor = f64x2.splat(alpha * load<f64>(address(x + j)));
    for (let i: usize = 0; i < end; i += 16) {
      v128.store(py + i, timesPlus(factor, v128.load(column + i), v128.load(py + i)));
    }
  }
  for (j = 0; m & 1 && j < n; j++) {
    addAt(py + end, alpha * load<f64>(address(x + j)) * load<f64>(address(a + j * stride) + end));
  }
}

export function gemvTransposed(m: i32, n: i32, alpha: f64, a: i32, stride: i32, x: i32, y: i32): void {
  const end = address(m & ~1);
  const px = address(x);
  for (let j = 0; j < n; j += 4) {
    // Past the last column, the last is read again and its sum dropped.
    const a0 = address(a + j * stride);
    const a1 = address(a + min(j + 1, n - 1) * stride);
    const a2 = address(a + min(j + 2, n - 1) * stride);
    const a3 = address(a + min(j + 3, n - 1) * stride);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let i: usize = 0; i < end; i += 16) {
      const pair = v128.load(px + i);
      s0 = timesPlus(pair, v128.load(a0 + i), s0);
      s1 = timesPlus(pair, v128.load(a1 + i), s1);
      s2 = timesPlus(pair, v128.load(a2 + i), s2);
      s3 = timesPlus(pair, v128.load(a3 + i), s3);
    }
    if (m & 1) {
      const last = v128.load64_zero(px + end);
      s0 = timesPlus(last, v128.load64_zero(a0 + end), s0);
      s1 = timesPlus(last, v128.load64_zero(a1 + end), s1);
      s2 = timesPlus(last, v128.load64_zero(a2 + end), s2);
      s3 = timesPlus(last, v128.load64_zero(a3 + end), s3);
    }
    const py = address(y + j);
    addAt(py, alpha * laneSum(s0));
    if (j + 1 < n) addAt(py + 8, alpha * laneSum(s1));
    if (j + 2 < n) addAt(py + 16, alpha * laneSum(s2));
    if (j + 3 < n) addAt(py + 24, alpha * laneSum(s3));
  }
}

export function gemvt(m: i32, n: i32, beta: f64, a: i32, stride: i32, u: i32, x: i32, w: i32): void {
  for (let j = 0; j < n; j += 4) {
    gemvTransposed(m, min(4, n - j), beta, a + j * stride, stride, u, x + j);
    gemv(m, min(4, n - j), 1, a + j * stride, stride, x + j, w);
  }
}

/** Subtracts P·Qᵀ from two columns of A, then adds beta times their products with u to x. */
function updatePair(m: i32, beta: f64, a: i32, stride: i32, p: i32, q: i32, qStride: i32, u: i32, x: i32): void {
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
  addAt(address(x), beta * laneSum(s0));
  addAt(address(x + 1), beta * laneSum(s1));
}

export function gemver(
  m: i32,
  n: i32,
  beta: f64,
  a: i32,
  stride: i32,
  u: i32,
  x: i32,
  w: i32,
  p: i32,
  q: i32,
  qStride: i32,
): void {
  for (let j = 0; j < n; j += 4) {
    const width = min(4, n - j);
    for (let k = j; k < j + width; k += 2) updatePair(m, beta, a + k * stride, stride, p, q + k, qStride, u, x + k);
    gemv(m, width, 1, a + j * stride, stride, x + j, w);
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
    for (let i: usize = 0; i < end; i += 16) {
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
    }
  }
}
