import { address, laneSum } from "./support/heap";
import { addMultiple, dot } from "./vector";

export function dotColumns(m: i32, n: i32, a: i32, stride: i32, x: i32, y: i32): void {
  const step = address(stride);
  let j = 0;
  // Four columns share each load of x.
  for (; j + 4 <= n; j += 4) {
    let px = address(x);
    let p0 = address(a + j * stride);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (const end = px + address(m & ~1); px < end; px += 16, p0 += 16) {
      const pair = v128.load(px);
      s0 = f64x2.add(s0, f64x2.mul(pair, v128.load(p0)));
      s1 = f64x2.add(s1, f64x2.mul(pair, v128.load(p0 + step)));
      s2 = f64x2.add(s2, f64x2.mul(pair, v128.load(p0 + 2 * step)));
      s3 = f64x2.add(s3, f64x2.mul(pair, v128.load(p0 + 3 * step)));
    }
    if (m & 1) {
      const last = v128.load64_zero(px);
      s0 = f64x2.add(s0, f64x2.mul(last, v128.load64_zero(p0)));
      s1 = f64x2.add(s1, f64x2.mul(last, v128.load64_zero(p0 + step)));
      s2 = f64x2.add(s2, f64x2.mul(last, v128.load64_zero(p0 + 2 * step)));
      s3 = f64x2.add(s3, f64x2.mul(last, v128.load64_zero(p0 + 3 * step)));
    }
    const py = address(y + j);
    store<f64>(py, laneSum(s0));
    store<f64>(py, laneSum(s1), 8);
    store<f64>(py, laneSum(s2), 16);
    store<f64>(py, laneSum(s3), 24);
  }
  for (; j < n; j++) store<f64>(address(y + j), dot(m, a + j * stride, x));
}

export function addColumns(m: i32, n: i32, alpha: f64, a: i32, stride: i32, x: i32, xStep: i32, y: i32): void {
  const step = address(stride);
  let j = 0;
  // Four columns share each load and store of y. The loop tests at its end, so that the engine hoists the factors.
  for (; j + 4 <= n && m >= 2; j += 4) {
    const f0 = f64x2.splat(alpha * load<f64>(address(x + j * xStep)));
    const f1 = f64x2.splat(alpha * load<f64>(address(x + (j + 1) * xStep)));
    const f2 = f64x2.splat(alpha * load<f64>(address(x + (j + 2) * xStep)));
    const f3 = f64x2.splat(alpha * load<f64>(address(x + (j + 3) * xStep)));
    let py = address(y);
    let p0 = address(a + j * stride);
    const end = py + address(m & ~1);
    do {
      const first = f64x2.add(f64x2.mul(f0, v128.load(p0)), f64x2.mul(f1, v128.load(p0 + step)));
      const second = f64x2.add(f64x2.mul(f2, v128.load(p0 + 2 * step)), f64x2.mul(f3, v128.load(p0 + 3 * step)));
      v128.store(py, f64x2.add(v128.load(py), f64x2.add(first, second)));
      py += 16;
      p0 += 16;
    } while (py < end);
    if (m & 1) {
      const first = f64x2.add(f64x2.mul(f0, v128.load64_zero(p0)), f64x2.mul(f1, v128.load64_zero(p0 + step)));
      const third = f64x2.mul(f2, v128.load64_zero(p0 + 2 * step));
      const second = f64x2.add(third, f64x2.mul(f3, v128.load64_zero(p0 + 3 * step)));
      store<f64>(py, load<f64>(py) + f64x2.extract_lane(f64x2.add(first, second), 0));
    }
  }
  for (; j < n; j++) addMultiple(m, alpha * load<f64>(address(x + j * xStep)), a + j * stride, y);
}

export function reflect(m: i32, n: i32, tau: f64, v: i32, a: i32, stride: i32): void {
  for (; n > 0; n--, a += stride) {
    const head = load<f64>(address(a));
    const weight = tau * (head + dot(m - 1, v + 1, a + 1));
    store<f64>(address(a), head - weight);
    addMultiple(m - 1, -weight, v + 1, a + 1);
  }
}

export function divide(n: i32, divisor: f64, x: i32): void {
  let px = address(x);
  const both = f64x2.splat(divisor);
  for (; n >= 2; n -= 2, px += 16) v128.store(px, f64x2.div(v128.load(px), both));
  if (n > 0) store<f64>(px, load<f64>(px) / divisor);
}
