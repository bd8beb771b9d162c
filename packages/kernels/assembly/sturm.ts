import { address } from "./support/heap";

// The rows are the outer loop and the shifts the inner one, so that no division waits for the one before it.

const PIVOT_FLOOR: f64 = 9.332636185032189e-302; // 2⁻¹⁰⁰⁰
const NUDGE: f64 = 3.469446951953614e-18; // 2⁻⁵⁸

export function countBelow(n: i32, rows: i32, m: i32, lanes: i32, bias: f64): void {
  const first = address(lanes);
  const end = first + (m as usize) * 24;
  const one = f64x2.splat(1);
  const zero = f64x2.splat(0);
  const floor = f64x2.splat(PIVOT_FLOOR);
  const lean = f64x2.splat(bias);
  for (let row = address(rows); n > 0; n--, row += 24) {
    const diag = v128.load64_splat(row);
    const lower = v128.load64_splat(row, 8);
    const upper = v128.load64_splat(row, 16);
    for (let pair = first; pair < end; pair += 48) {
      const shifted = f64x2.sub(diag, v128.load(pair));
      const coupling = f64x2.mul(lower, f64x2.div(upper, v128.load(pair, 16)));
      const size = f64x2.add(f64x2.abs(shifted), f64x2.abs(coupling));
      const pivot = f64x2.add(f64x2.sub(shifted, coupling), f64x2.mul(lean, size));
      const safe = v128.bitselect(floor, pivot, f64x2.lt(f64x2.abs(pivot), floor));
      v128.store(pair, safe, 16);
      v128.store(pair, f64x2.add(v128.load(pair, 32), v128.and(f64x2.lt(safe, zero), one)), 32);
    }
  }
}

export function differentiate(n: i32, rows: i32, m: i32, lanes: i32): void {
  const first = address(lanes);
  const end = first + (m as usize) * 48;
  const one = f64x2.splat(1);
  const floor = f64x2.splat(PIVOT_FLOOR);
  const nudge = f64x2.splat(NUDGE);
  for (let row = address(rows); n > 0; n--, row += 24) {
    const diag = v128.load64_splat(row);
    const lower = v128.load64_splat(row, 8);
    const upper = v128.load64_splat(row, 16);
    for (let pair = first; pair < end; pair += 96) {
      const shifted = f64x2.sub(diag, v128.load(pair));
      const coupling = f64x2.mul(lower, f64x2.mul(upper, v128.load(pair, 16)));
      const size = f64x2.add(f64x2.abs(shifted), f64x2.abs(coupling));
      const pivot = f64x2.add(f64x2.sub(shifted, coupling), f64x2.add(f64x2.mul(nudge, size), floor));
      const reciprocal = f64x2.div(one, pivot);
      const ratio = f64x2.mul(coupling, reciprocal);
      const byShift = f64x2.add(reciprocal, f64x2.mul(ratio, v128.load(pair, 32)));
      const byBias = f64x2.add(f64x2.mul(size, reciprocal), f64x2.mul(ratio, v128.load(pair, 48)));
      v128.store(pair, reciprocal, 16);
      v128.store(pair, byShift, 32);
      v128.store(pair, byBias, 48);
      v128.store(pair, f64x2.add(v128.load(pair, 64), byShift), 64);
      v128.store(pair, f64x2.add(v128.load(pair, 80), byBias), 80);
    }
  }
}
