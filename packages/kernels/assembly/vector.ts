import { address, laneSum } from "./support/heap";

export function dot(n: i32, x: i32, y: i32): f64 {
  let px = address(x);
  let py = address(y);
  // Four sums, so that no addition waits for the one before it.
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (; n >= 8; n -= 8, px += 64, py += 64) {
    s0 = f64x2.add(s0, f64x2.mul(v128.load(px), v128.load(py)));
    s1 = f64x2.add(s1, f64x2.mul(v128.load(px, 16), v128.load(py, 16)));
    s2 = f64x2.add(s2, f64x2.mul(v128.load(px, 32), v128.load(py, 32)));
    s3 = f64x2.add(s3, f64x2.mul(v128.load(px, 48), v128.load(py, 48)));
  }
  let sum = laneSum(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  for (; n > 0; n--, px += 8, py += 8) sum += load<f64>(px) * load<f64>(py);
  return sum;
}

export function addMultiple(n: i32, alpha: f64, x: i32, y: i32): void {
  let px = address(x);
  let py = address(y);
  const factor = f64x2.splat(alpha);
  for (; n >= 8; n -= 8, px += 64, py += 64) {
    v128.store(py, f64x2.add(v128.load(py), f64x2.mul(factor, v128.load(px))));
    v128.store(py, f64x2.add(v128.load(py, 16), f64x2.mul(factor, v128.load(px, 16))), 16);
    v128.store(py, f64x2.add(v128.load(py, 32), f64x2.mul(factor, v128.load(px, 32))), 32);
    v128.store(py, f64x2.add(v128.load(py, 48), f64x2.mul(factor, v128.load(px, 48))), 48);
  }
  for (; n > 0; n--, px += 8, py += 8) store<f64>(py, load<f64>(py) + alpha * load<f64>(px));
}
