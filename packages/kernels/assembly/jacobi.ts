import { address, laneSum } from "./support/heap";

// The loops test at their ends, as the engine hoists the splats out of no others.

/** Mixes two entries of x and of y, and returns the new ones of x. */
function mixPair(px: usize, py: usize, intoX: v128, intoY: v128): v128 {
  const x = v128.load(px);
  const y = v128.load(py);
  const mixed = f64x2.add(x, f64x2.mul(intoX, y));
  v128.store(px, mixed);
  v128.store(py, f64x2.add(y, f64x2.mul(intoY, x)));
  return mixed;
}

/** Mixes one entry of x and of y, and returns the new one of x. */
function mixOne(px: usize, py: usize, intoX: f64, intoY: f64): f64 {
  const x = load<f64>(px);
  const y = load<f64>(py);
  store<f64>(px, x + intoX * y);
  store<f64>(py, y + intoY * x);
  return x + intoX * y;
}

export function mix(n: i32, intoX: f64, intoY: f64, x: i32, y: i32): void {
  let px = address(x);
  let py = address(y);
  const a = f64x2.splat(intoX);
  const b = f64x2.splat(intoY);
  if (n >= 8) {
    do {
      inline.always(mixPair(px, py, a, b));
      inline.always(mixPair(px + 16, py + 16, a, b));
      inline.always(mixPair(px + 32, py + 32, a, b));
      inline.always(mixPair(px + 48, py + 48, a, b));
      n -= 8;
      px += 64;
      py += 64;
    } while (n >= 8);
  }
  for (; n > 0; n--, px += 8, py += 8) inline.always(mixOne(px, py, intoX, intoY));
}

export function mixAndDot(n: i32, intoX: f64, intoY: f64, x: i32, y: i32, z: i32): f64 {
  let px = address(x);
  let py = address(y);
  let pz = address(z);
  const a = f64x2.splat(intoX);
  const b = f64x2.splat(intoY);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  if (n >= 8) {
    do {
      s0 = f64x2.add(s0, f64x2.mul(inline.always(mixPair(px, py, a, b)), v128.load(pz)));
      s1 = f64x2.add(s1, f64x2.mul(inline.always(mixPair(px + 16, py + 16, a, b)), v128.load(pz, 16)));
      s0 = f64x2.add(s0, f64x2.mul(inline.always(mixPair(px + 32, py + 32, a, b)), v128.load(pz, 32)));
      s1 = f64x2.add(s1, f64x2.mul(inline.always(mixPair(px + 48, py + 48, a, b)), v128.load(pz, 48)));
      n -= 8;
      px += 64;
      py += 64;
      pz += 64;
    } while (n >= 8);
  }
  let sum = laneSum(f64x2.add(s0, s1));
  for (; n > 0; n--, px += 8, py += 8, pz += 8) sum += inline.always(mixOne(px, py, intoX, intoY)) * load<f64>(pz);
  return sum;
}
