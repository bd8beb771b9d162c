import { address } from "./support/heap";

// Pair j holds sweeps j and j + depth/2, so that each pair's output is the next one's input. The first pair, which
// takes the shift and drops negligible pivots, stays in registers; the others keep their d and e in `state`.
export function fusedSweeps(
  n: i32,
  depth: i32,
  q: i32,
  e: i32,
  nextQ: i32,
  nextE: i32,
  state: i32,
  shift: f64,
  negligible: f64,
  floor: f64,
): i32 {
  const fromQ = address(q);
  const fromE = address(e);
  const toQ = address(nextQ + 1 - depth);
  const toE = address(nextE + 1 - depth);
  const firstPair = address(state);
  const lastPair = address(state + 2 * depth - 8);
  const floors = f64x2.splat(floor);
  const shifts = f64x2(shift, 0);
  const negligibles = f64x2(0, negligible);
  const lead = f64x2.splat(8.25460204899477e267);
  for (let pair = firstPair; pair <= lastPair; pair += 32) {
    v128.store(pair, lead);
    v128.store(pair, floors, 16);
  }
  let pivot = f64x2.replace_lane(lead, 0, load<f64>(fromQ) - shift);
  let eOut = floors;
  const end = address(n);
  for (let at: usize = 0; at < end + address(depth - 1); at += 8) {
    if (f64x2.extract_lane(pivot, 0) < 0) {
      if (at < end) return (at >> 3) as i32;
    }
    pivot = v128.and(pivot, f64x2.lt(negligibles, pivot));
    const qOfLastPair = f64x2.add(v128.load(lastPair), v128.load(lastPair, 16));
    const eIn = f64x2.pmax(v128.shuffle<f64>(v128.load64_zero(fromE + at), eOut, 0, 2), floors);
    let qOut = f64x2.add(pivot, eIn);
    let ratio = f64x2.div(v128.shuffle<f64>(v128.load64_zero(fromQ + at, 8), qOfLastPair, 0, 2), qOut);
    pivot = f64x2.sub(f64x2.mul(pivot, ratio), shifts);
    eOut = f64x2.mul(eIn, ratio);
    let pair = firstPair;
    do {
      const d = v128.load(pair);
      const coupling = v128.load(pair, 16);
      v128.store(pair, f64x2.pmax(eOut, floors), 16);
      const sum = f64x2.add(d, coupling);
      ratio = f64x2.div(qOut, sum);
      v128.store(pair, f64x2.mul(d, ratio));
      eOut = f64x2.mul(coupling, ratio);
      qOut = sum;
      pair += 32;
    } while (pair <= lastPair);
    v128.store64_lane(toQ + at, qOut, 1);
    v128.store64_lane(toE + at, eOut, 1);
  }
  return n;
}
