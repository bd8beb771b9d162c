import { address } from "./support/heap";

export function countSteps(step: i32, rows: i32, lanes: i32, q: i32, e: i32, state: i32): i32 {
  const least = f64x2.splat(6.223015277861142e-61);
  const most = f64x2.splat(1.6069380442589903e60);
  const zeros = f64x2.splat(0);
  const ones = f64x2.splat(1);
  const first = address(state);
  const end = address(state + lanes);
  let at = address(state + (step % lanes));
  for (let row = step / lanes; row < rows; row++, at = first) {
    const qHere = v128.load64_splat(address(q + row));
    const eHere = v128.load64_splat(address(e + row));
    do {
      // The four parts of the state are 32 doubles apart.
      const term = v128.load(at);
      const pivot = f64x2.add(qHere, f64x2.mul(term, v128.load(at, 256)));
      const next = f64x2.sub(f64x2.mul(term, f64x2.div(eHere, pivot)), v128.load(at, 512));
      const size = f64x2.abs(next);
      if (i64x2.bitmask(v128.and(f64x2.lt(least, size), f64x2.lt(size, most))) !== 3) {
        return row * lanes + (((at - first) >> 3) as i32);
      }
      v128.store(at, next);
      v128.store(at, f64x2.add(v128.load(at, 768), v128.and(f64x2.lt(pivot, zeros), ones)), 768);
      at += 16;
    } while (at < end);
  }
  return rows * lanes;
}
