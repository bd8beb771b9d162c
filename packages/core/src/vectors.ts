import { exponentOf, timesPowerOfTwo } from "./floating-point.ts";

/** The largest |x[i]| for start ≤ i < end; 0 for none. */
export function maxAbs(x: ArrayLike<number>, start = 0, end: number = x.length): number {
  let largest = 0;
  for (let i = start; i < end; i++) {
    const size = Math.abs(x[i]);
    if (size > largest) largest = size;
  }
  return largest;
}

/** The 2-norm of x[start..end), without needless overflow or underflow. */
export function norm2(x: ArrayLike<number>, start = 0, end: number = x.length): number {
  let sum = 0;
  for (let i = start; i < end; i++) sum += x[i] * x[i];
  if (sum > 1e-280 && sum < 1e300) return Math.sqrt(sum);

  const exponent = exponentOf(maxAbs(x, start, end));
  sum = 0;
  for (let i = start; i < end; i++) sum += timesPowerOfTwo(x[i], -exponent) ** 2;
  return timesPowerOfTwo(Math.sqrt(sum), exponent);
}

/** Multiplies x by 2^exponent in place, and returns it. */
export function scaleByPowerOfTwo(x: Float64Array, exponent: number): Float64Array {
  if (Math.abs(exponent) <= 1022) {
    const factor = timesPowerOfTwo(1, exponent);
    for (let i = 0; i < x.length; i++) x[i] *= factor;
  } else {
    for (let i = 0; i < x.length; i++) x[i] = timesPowerOfTwo(x[i], exponent);
  }
  return x;
}
