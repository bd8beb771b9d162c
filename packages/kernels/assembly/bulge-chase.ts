import { address } from "./support/heap";

/**
 * Whether `least` is above `floor` and `total` below `ceiling`, in both lanes. A NaN in any term shows in the total.
 */
function fits(least: v128, total: v128, floor: v128, ceiling: v128): bool {
  return i64x2.all_true(v128.and(f64x2.gt(least, floor), f64x2.lt(total, ceiling)));
}

// Each kernel takes four bulges at a time, as two pairs, and one alone at a zero, at the edge of the range, or at the
// end.

export function crossUpper(u: i32, x: i32, y: i32, scale: i32, first: i32, last: i32, tiny: f64, huge: f64): i32 {
  const floor = f64x2.splat(tiny);
  const ceiling = f64x2.splat(huge);
  for (let j = first; j <= last; j++) {
    let pu = address(u + j);
    let px = address(x + j);
    let py = address(y + j);
    let ps = address(scale + j);
    let done = v128.load64_splat(py - 8);
    for (; j + 2 < last; j += 4, pu += 32, px += 32, py += 32, ps += 32) {
      const scaled0 = f64x2.mul(v128.load(pu), v128.load(py, 8));
      const scaled1 = f64x2.mul(v128.load(pu, 16), v128.load(py, 24));
      const old0 = v128.load(py);
      const old1 = v128.load(py, 16);
      const grown0 = f64x2.add(old0, f64x2.mul(scaled0, v128.load(px)));
      const grown1 = f64x2.add(old1, f64x2.mul(scaled1, v128.load(px, 16)));
      const previous0 = f64x2.mul(f64x2.shuffle(done, grown0, 1, 2), v128.load(ps));
      const previous1 = f64x2.mul(f64x2.shuffle(grown0, grown1, 1, 2), v128.load(ps, 16));
      const entry0 = f64x2.div(f64x2.mul(scaled0, previous0), f64x2.mul(old0, grown0));
      const entry1 = f64x2.div(f64x2.mul(scaled1, previous1), f64x2.mul(old1, grown1));
      const least = f64x2.pmin(f64x2.pmin(entry0, scaled0), f64x2.pmin(entry1, scaled1));
      if (!fits(least, f64x2.add(entry0, entry1), floor, ceiling)) break;
      v128.store(pu, entry0);
      v128.store(pu, entry1, 16);
      v128.store(py, grown0);
      v128.store(py, grown1, 16);
      done = grown1;
    }
    if (j > last) break;
    const scaled = load<f64>(pu) * load<f64>(py, 8);
    if (scaled === 0) continue;
    const grown = load<f64>(py) + scaled * load<f64>(px);
    const entry = (scaled * (f64x2.extract_lane(done, 1) * load<f64>(ps))) / (load<f64>(py) * grown);
    if (!(scaled > tiny && entry > tiny && entry < huge)) return j;
    store<f64>(pu, entry);
    store<f64>(py, grown);
  }
  return last + 1;
}

export function crossLower(l: i32, x: i32, first: i32, last: i32, tiny: f64, huge: f64): i32 {
  const floor = f64x2.splat(tiny);
  const ceiling = f64x2.splat(huge);
  for (let j = last; j >= first; j--) {
    // These point at bulge j − 1.
    let pl = address(l + j - 1);
    let px = address(x + j - 1);
    let done = v128.load64_splat(pl, 8);
    for (; j - 2 > first; j -= 4, pl -= 32, px -= 32) {
      const lowest = pl - 24;
      const before0 = v128.load(lowest);
      const before1 = v128.load(lowest, 16);
      const old0 = v128.load(px - 16);
      const old1 = v128.load(px - 16, 16);
      const sum0 = f64x2.add(before0, old0);
      const sum1 = f64x2.add(before1, old1);
      const ratio0 = f64x2.div(f64x2.shuffle(sum0, sum1, 1, 2), sum0);
      const ratio1 = f64x2.div(f64x2.shuffle(sum1, done, 1, 2), sum1);
      const entry0 = f64x2.mul(ratio0, before0);
      const entry1 = f64x2.mul(ratio1, before1);
      const bulge0 = f64x2.mul(ratio0, old0);
      const bulge1 = f64x2.mul(ratio1, old1);
      const least0 = f64x2.pmin(ratio0, f64x2.pmin(entry0, bulge0));
      const least1 = f64x2.pmin(ratio1, f64x2.pmin(entry1, bulge1));
      if (!fits(f64x2.pmin(least0, least1), f64x2.add(ratio0, ratio1), floor, ceiling)) break;
      v128.store(lowest, entry0, 8);
      v128.store(lowest, entry1, 24);
      v128.store(px - 16, bulge0);
      v128.store(px - 16, bulge1, 16);
      done = sum0;
    }
    const current = f64x2.extract_lane(done, 0);
    store<f64>(pl, current, 8);
    if (j < first) break;
    const old = load<f64>(px, 8);
    if (old === 0) continue;
    const before = load<f64>(pl);
    const sum = before + old;
    const ratio = current / sum;
    const entry = ratio * before;
    const bulge = ratio * old;
    const isSafe = ratio > tiny && ratio < huge && bulge > tiny && (entry > tiny || before === 0);
    if (!isSafe && (current !== 0 || !(sum < huge))) return j;
    store<f64>(pl, sum);
    store<f64>(pl, entry, 8);
    store<f64>(px, bulge, 8);
  }
  return first - 1;
}
