import { address, laneSum } from "./support/heap";

// V8 moves invariants, such as a division, out of a loop only if the test is at its bottom.

export function rotateCorrected(n: i32, x: i32, y: i32, yStride: i32, c: f64, s: f64): void {
  let px = address(x);
  let py = address(y);
  const step = address(yStride);
  // Past 45°, a quarter turn comes first, and what is left is again a small rotation.
  const turned = abs(s) > c;
  const sign = f64x2.splat(copysign(1.0, s));
  const sine = f64x2.splat(turned ? -copysign(c, s) : s);
  const halfTangent = f64x2.div(sine, f64x2.splat(1 + max(c, abs(s))));
  if (n === 0) return;
  do {
    let first = n > 1 ? v128.load(px) : v128.load64_zero(px);
    let second = v128.load64_zero(py);
    if (n > 1) second = v128.load64_lane(py + step, second, 1);
    if (turned) {
      const held = first;
      first = f64x2.mul(sign, second);
      second = f64x2.neg(f64x2.mul(sign, held));
    }
    const newX = f64x2.add(first, f64x2.mul(sine, f64x2.sub(second, f64x2.mul(halfTangent, first))));
    const newY = f64x2.sub(second, f64x2.mul(sine, f64x2.add(first, f64x2.mul(halfTangent, second))));
    v128.store64_lane(py, newY, 0);
    if (n > 1) {
      v128.store(px, newX);
      v128.store64_lane(py + step, newY, 1);
    } else v128.store64_lane(px, newX, 0);
    px += 16;
    py += 2 * step;
    n -= 2;
  } while (n > 0);
}

export function reflectAndRotate(n: i32, weight: f64, u: i32, w: i32, a: i32, c: f64, s: f64, backward: bool): f64 {
  const pu = address(u);
  const pw = address(w);
  const pa = address(a);
  const factor = f64x2.splat(weight);
  const cosine = f64x2.splat(c);
  const secant = f64x2.splat(1 / c);
  const sine = f64x2.splat(s);
  const end = address(n);
  let squares = f64x2.splat(0);
  let i: usize = 0;
  if (n === 0) return 0;
  if (backward) {
    do {
      const column = f64x2.sub(v128.load(pa + i), f64x2.mul(factor, v128.load(pu + i)));
      const before = f64x2.mul(f64x2.sub(v128.load(pw + i), f64x2.mul(sine, column)), secant);
      const rotated = f64x2.sub(f64x2.mul(cosine, column), f64x2.mul(sine, before));
      v128.store(pw + i, before);
      v128.store(pa + i, rotated);
      squares = f64x2.add(squares, f64x2.mul(rotated, rotated));
      i += 16;
    } while (i < end);
  } else {
    do {
      const column = f64x2.sub(v128.load(pa + i), f64x2.mul(factor, v128.load(pu + i)));
      const before = v128.load(pw + i);
      const rotated = f64x2.sub(f64x2.mul(cosine, column), f64x2.mul(sine, before));
      v128.store(pw + i, f64x2.add(f64x2.mul(cosine, before), f64x2.mul(sine, column)));
      v128.store(pa + i, rotated);
      squares = f64x2.add(squares, f64x2.mul(rotated, rotated));
      i += 16;
    } while (i < end);
  }
  return laneSum(squares);
}
