import { givens, HraError, type Rotation } from "@hra/core";
import { checkFinite, exponentOf, timesPowerOfTwo } from "@hra/core/internal";

/** The rotation [c s; −s c] that takes (x, y) to (`first`, `second`). */
export interface GeneralizedRotation {
  /** The cosine. */
  readonly c: number;
  /** The sine. */
  readonly s: number;
  /** c·x + s·y. */
  readonly first: number;
  /** c·y − s·x. */
  readonly second: number;
}

/** √(hypotenuse² − leg²) for hypotenuse ≥ leg ≥ 0, to 2 roundings and without overflow or underflow. */
export function otherLeg(hypotenuse: number, leg: number): number {
  if (leg === 0) return hypotenuse;
  // The difference is exact where it cancels; a difference of squares would not be.
  const square = (hypotenuse - leg) * (hypotenuse + leg);
  if (square > 1e-290 && square < 1e300) return Math.sqrt(square);
  const exponent = exponentOf(hypotenuse);
  const [long, short] = [timesPowerOfTwo(hypotenuse, -exponent), timesPowerOfTwo(leg, -exponent)];
  return timesPowerOfTwo(Math.sqrt((long - short) * (long + short)), exponent);
}

/** The rotation that turns the direction of `from` into that of `to`. */
function between(from: Rotation, to: Rotation): { c: number; s: number } {
  return { c: from.c * to.c + from.s * to.s, s: from.s * to.c - from.c * to.s };
}

function checkShift(sigma: number, bound: number, name: string): void {
  if (Math.abs(sigma) <= bound) return;
  throw new HraError("NOT_APPLICABLE", `sigma is ${sigma}; no rotation exists unless |sigma| ≤ ${name} = ${bound}`);
}

/**
 * The rotation that plants `sigma`: it takes (x, y) to (√(x² + y² − sigma²), sigma).
 *
 * It is orthogonal, and gives those two entries, to a few roundings of the length of (x, y); O(1). Throws
 * `NOT_APPLICABLE` if `sigma` exceeds that length. von Matt (1994), Algorithm 2.
 */
export function generalizedGivens(x: number, y: number, sigma: number): GeneralizedRotation {
  checkFinite("sigma", sigma);
  const exponent = exponentOf(Math.max(Math.abs(checkFinite("x", x)), Math.abs(checkFinite("y", y))));
  const from = givens(timesPowerOfTwo(x, -exponent), timesPowerOfTwo(y, -exponent));
  checkShift(sigma, timesPowerOfTwo(from.r, exponent), "√(x² + y²)");
  const planted = timesPowerOfTwo(sigma, -exponent);
  const rest = otherLeg(from.r, Math.min(from.r, Math.abs(planted)));
  return { ...between(from, givens(rest, planted)), first: timesPowerOfTwo(rest, exponent), second: sigma };
}

/**
 * The rotation that moves sigma² from x² to y²: it takes (x, y) to (±√(x² − sigma²), ±√(y² + sigma²)), signs kept.
 *
 * Both entries have relative accuracy, however much larger y is than x, and the rotation is orthogonal to a few
 * roundings; O(1). Throws `NOT_APPLICABLE` if `sigma` exceeds |x|. von Matt (1994), Algorithm 6.
 */
export function differentialGivens(x: number, y: number, sigma: number): GeneralizedRotation {
  checkShift(checkFinite("sigma", sigma), Math.abs(checkFinite("x", x)), "|x|");
  const moved = (exponent: number): [first: number, second: number] => {
    const [a, b, shift] = [x, y, sigma].map((entry) => Math.abs(timesPowerOfTwo(entry, -exponent)));
    return [(x < 0 ? -1 : 1) * otherLeg(a, shift), (y < 0 ? -1 : 1) * givens(b, shift).r];
  };
  // The angle comes from a scaled copy, since the entries themselves may overflow or be subnormal.
  const to = givens(...moved(exponentOf(Math.max(Math.abs(x), Math.abs(checkFinite("y", y))))));
  const [first, second] = moved(0);
  return { ...between(givens(x, y), to), first, second };
}
