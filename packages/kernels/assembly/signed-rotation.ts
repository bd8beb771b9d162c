import { mix, mixAndDot } from "./jacobi";
import { address } from "./support/heap";
import { dot } from "./vector";

function scalar(place: i32): f64 {
  return load<f64>(address(place));
}

/** The parts meet at an even index, to keep the loads aligned. This puts right an odd last positive entry. */
function storeProduct(product: f64, positives: i32, x: i32, z: i32, scalars: i32): void {
  const odd = positives & 1 ? 2 * scalar(x + positives - 1) * scalar(z + positives - 1) : 0;
  store<f64>(address(scalars), product + odd);
}

export function signedDot(n: i32, positives: i32, x: i32, z: i32, scalars: i32): void {
  const split = positives & ~1;
  storeProduct(dot(split, x, z) - dot(n - split, x + split, z + split), positives, x, z, scalars);
}

export function rotate(n: i32, positives: i32, x: i32, y: i32, z: i32, scalars: i32): void {
  const split = positives & ~1;
  const head = mixAndDot(split, scalar(scalars + 1), scalar(scalars + 2), x, y, z);
  const tail = mixAndDot(n - split, scalar(scalars + 1), scalar(scalars + 2), x + split, y + split, z + split);
  storeProduct(head - tail, positives, x, z, scalars);
}

export function follow(n: i32, x: i32, y: i32, scalars: i32): void {
  mix(n, scalar(scalars + 1), scalar(scalars + 2), x, y);
}
