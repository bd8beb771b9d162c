import { norm2 } from "./vectors.ts";

/** Scales a nonzero x to length 1 in place, and returns it. */
export function normalize(x: Float64Array): Float64Array {
  const length = norm2(x);
  for (let i = 0; i < x.length; i++) x[i] /= length;
  return x;
}
