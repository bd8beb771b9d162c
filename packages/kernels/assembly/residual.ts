// The order of operations is the algorithm: Dekker's product and Knuth's sum, two entries at a time.
import { address } from "./support/heap";

/** The leading 26 bits. */
function headOf(x: v128): v128 {
  const spread = f64x2.mul(f64x2.splat(134217729), x);
  return f64x2.sub(spread, f64x2.sub(spread, x));
}

export function addMultipleExactly(n: i32, alpha: f64, x: i32, high: i32, low: i32): void {
  if (n === 0) return;
  const a = f64x2.splat(alpha);
  const aHead = inline.always(headOf(a));
  const aTail = f64x2.sub(a, aHead);
  let i = 0;
  // The loop tests at its end, so that the engine hoists the splitting of alpha.
  do {
    const isPair = i + 1 < n;
    const b = isPair ? v128.load(address(x + i)) : v128.load64_zero(address(x + i));
    const before = isPair ? v128.load(address(high + i)) : v128.load64_zero(address(high + i));
    const bHead = inline.always(headOf(b));
    const bTail = f64x2.sub(b, bHead);
    const product = f64x2.mul(a, b);
    let error = f64x2.add(f64x2.sub(f64x2.mul(aHead, bHead), product), f64x2.mul(aHead, bTail));
    error = f64x2.add(f64x2.add(error, f64x2.mul(aTail, bHead)), f64x2.mul(aTail, bTail));
    const sum = f64x2.add(before, product);
    const part = f64x2.sub(sum, before);
    error = f64x2.add(error, f64x2.add(f64x2.sub(before, f64x2.sub(sum, part)), f64x2.sub(product, part)));
    if (isPair) {
      v128.store(address(high + i), sum);
      v128.store(address(low + i), f64x2.add(v128.load(address(low + i)), error));
    } else {
      store<f64>(address(high + i), f64x2.extract_lane(sum, 0));
      store<f64>(address(low + i), load<f64>(address(low + i)) + f64x2.extract_lane(error, 0));
    }
    i += 2;
  } while (i < n);
}
