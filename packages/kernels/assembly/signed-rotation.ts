import { mix, mixAndDot } from "./jacobi";
import { address } from "./support/heap";
import { dot } from "./vector";

function scalar(place: i32): f64 {
  return load<f64>(address(place));
}

export function signedDot(n: i32, p: i32, x: i32, z: i32, scalars: i32): void {
  store<f64>(address(scalars), inline.always(dot(p, x, z)) - inline.always(dot(n - p, x + p, z + p)));
}

export function rotate(n: i32, p: i32, x: i32, y: i32, z: i32, scalars: i32): void {
  const intoX = scalar(scalars + 1);
  const intoY = scalar(scalars + 2);
  const head = inline.always(mixAndDot(p, intoX, intoY, x, y, z));
  store<f64>(address(scalars), head - inline.always(mixAndDot(n - p, intoX, intoY, x + p, y + p, z + p)));
}

export function follow(n: i32, x: i32, y: i32, scalars: i32): void {
  mix(n, scalar(scalars + 1), scalar(scalars + 2), x, y);
}
