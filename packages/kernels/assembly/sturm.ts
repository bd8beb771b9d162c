import { address } from "./support/heap";

// The rows are the outer loop and the shifts the inner one, and each step ends with the division that the next row
// needs. So nothing waits for a quotient, and the loops run at the pace of the divider.

const LARGEST_QUOTIENT: f64 = 1.0715086071862673e301; // 2¹⁰⁰⁰
const NUDGE: f64 = 3.469446951953614e-18; // 2⁻⁵⁸

/** Both lanes set to these bits. Tied to an argument n ≥ 0, it stays in a register; a constant is rebuilt at each use. */
function held(bits: i64, n: i32): v128 {
  return i64x2.splat(bits | ((n >> 31) as i64));
}

export function countBelow(n: i32, rows: i32, m: i32, lanes: i32, bias: f64): void {
  const first = address(lanes);
  const end = first + (m as usize) * 24;
  const magnitude = held(i64.MAX_VALUE, m);
  const ceiling = held(reinterpret<i64>(LARGEST_QUOTIENT), m);
  const floor = held(reinterpret<i64>(-LARGEST_QUOTIENT), m);
  const lean = f64x2.splat(bias);
  for (let row = address(rows); n > 0; n--, row += 24) {
    const diag = v128.load64_splat(row);
    const lower = v128.load64_splat(row, 8);
    const upper = v128.load64_splat(row, 16);
    for (let pair = first; pair < end; pair += 48) {
      const shifted = f64x2.sub(diag, v128.load(pair));
      const coupling = f64x2.mul(lower, f64x2.pmax(floor, f64x2.pmin(ceiling, v128.load(pair, 16))));
      const size = f64x2.add(v128.and(shifted, magnitude), v128.and(coupling, magnitude));
      const pivot = f64x2.add(f64x2.sub(shifted, coupling), f64x2.mul(lean, size));
      v128.store(pair, f64x2.div(upper, pivot), 16);
      v128.store(pair, i64x2.add(v128.load(pair, 32), i64x2.shr_u(pivot, 63)), 32);
    }
  }
  // The sign bits were summed as integers.
  for (let pair = first; pair < end; pair += 48) {
    store<f64>(pair, load<i32>(pair, 32) as f64, 32);
    store<f64>(pair, load<i32>(pair, 40) as f64, 40);
  }
}

export function differentiate(n: i32, rows: i32, m: i32, lanes: i32): void {
  const first = address(lanes);
  const end = first + (m as usize) * 48;
  const magnitude = held(i64.MAX_VALUE, m);
  const one = held(reinterpret<i64>(1.0), m);
  const nudge = held(reinterpret<i64>(NUDGE), m);
  let upper = one;
  for (let row = address(rows); n >= 0; n--, row += 24) {
    const diag = v128.load64_splat(row);
    const lower = v128.load64_splat(row, 8);

    for (let pair = first; pair < end; pair += 96) {
      const reciprocal = v128.load(pair, 16);
      const byShift = f64x2.mul(v128.load(pair, 32), reciprocal);
      const byBias = f64x2.mul(v128.load(pair, 48), reciprocal);
      v128.store(pair, f64x2.add(v128.load(pair, 64), byShift), 64);
      v128.store(pair, f64x2.add(v128.load(pair, 80), byBias), 80);
      const shifted = f64x2.sub(diag, v128.load(pair));
      const coupling = f64x2.mul(lower, f64x2.mul(upper, reciprocal));
      const size = f64x2.add(v128.and(shifted, magnitude), v128.and(coupling, magnitude));
      v128.store(pair, f64x2.add(one, f64x2.mul(coupling, byShift)), 32);
      v128.store(pair, f64x2.add(size, f64x2.mul(coupling, byBias)), 48);
      v128.store(pair, f64x2.div(one, f64x2.add(f64x2.sub(shifted, coupling), f64x2.mul(nudge, size))), 16);
    }
    upper = v128.load64_splat(row, 16);
  }
}
