import { address } from "./support/heap";

/** Whether `least` is above `floor` and `most` below `ceiling`, in both lanes. A NaN is neither. */
function fits(least: v128, most: v128, floor: v128, ceiling: v128): bool {
  return i64x2.all_true(v128.and(f64x2.gt(least, floor), f64x2.lt(most, ceiling)));
}

// Each kernel takes two bulges at a time, and one alone where there is a zero, the end of the range or no partner.

export function crossUpper(u: i32, x: i32, y: i32, scale: i32, first: i32, last: i32, tiny: f64, huge: f64): i32 {
  const floor = f64x2.splat(tiny);
  const ceiling = f64x2.splat(huge);
  for (let j = first; j <= last; j++) {
    let pu = address(u + j);
    let px = address(x + j);
    let py = address(y + j);
    let ps = address(scale + j);
    let done = v128.load64_splat(py - 8);
    for (; j < last; j += 2, pu += 16, px += 16, py += 16, ps += 16) {
      const scaled = f64x2.mul(v128.load(pu), v128.load(py, 8));
      const old = v128.load(py);
      const grown = f64x2.add(old, f64x2.mul(scaled, v128.load(px)));
      const previous = f64x2.mul(f64x2.shuffle(done, grown, 1, 2), v128.load(ps));
      const entry = f64x2.div(f64x2.mul(scaled, previous), f64x2.mul(old, grown));
      if (!fits(f64x2.pmin(entry, scaled), entry, floor, ceiling)) break;
      v128.store(pu, entry);
      v128.store(py, grown);
      done = grown;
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
    for (; j > first; j -= 2, pl -= 16, px -= 16) {
      const before = v128.load(pl - 8);
      const old = v128.load(px);
      const sum = f64x2.add(before, old);
      const ratio = f64x2.div(f64x2.shuffle(sum, done, 1, 2), sum);
      const entry = f64x2.mul(ratio, before);
      const bulge = f64x2.mul(ratio, old);
      if (!fits(f64x2.pmin(ratio, f64x2.pmin(entry, bulge)), ratio, floor, ceiling)) break;
      v128.store(pl, entry);
      v128.store(px, bulge);
      done = sum;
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
