// In this file the order of operations is the algorithm: no expression may be simplified.

const SPLITTER = 134217729; // 2²⁷ + 1
const SHRINK = 9.313225746154785e-10; // 2⁻³⁰

/**
 * The rounding error of `sum = a + b`, so that a + b = sum + error exactly.
 *
 * Exact unless an intermediate overflows; 5 flops. Knuth's TwoSum, as in Ogita, Rump and Oishi (2005), Algorithm 3.1.
 */
export function sumError(a: number, b: number, sum: number): number {
  const bPart = sum - a;
  return a - (sum - bPart) + (b - bPart);
}

/** {@link sumError} in 2 flops, given |a| ≥ |b| or a = 0 (Dekker 1971). */
export function orderedSumError(a: number, b: number, sum: number): number {
  return b - (sum - a);
}

/** {@link productError} without its guard, for hot loops on scaled data: |a|, |b| < 2⁹⁹⁶ and |product| < 2¹⁰²³. */
export function scaledProductError(a: number, b: number, product: number): number {
  const aSplit = SPLITTER * a;
  const aHigh = aSplit - (aSplit - a);
  const aLow = a - aHigh;
  const bSplit = SPLITTER * b;
  const bHigh = bSplit - (bSplit - b);
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * The rounding error of `product = a * b`, so that a·b = product + error exactly.
 *
 * Exact for any finite product above 2⁻⁹⁶⁹ in size (below that the error itself underflows); 16 flops. Dekker's (1971)
 * TwoProduct, repeated at a smaller scale where its split overflows.
 */
export function productError(a: number, b: number, product: number): number {
  const error = scaledProductError(a, b, product);
  return Number.isFinite(error) ? error : hugeProductError(a, b, product);
}

function hugeProductError(a: number, b: number, product: number): number {
  const aIsLarger = Math.abs(a) >= Math.abs(b);
  return scaledProductError((aIsLarger ? a : b) * SHRINK, aIsLarger ? b : a, product * SHRINK) / SHRINK;
}

/**
 * The remainder of `quotient = a / b`, so that a = quotient·b + remainder exactly.
 *
 * Exact for |a| above 2⁻⁹⁶⁹ and a normal quotient; 19 flops. The DivRem of Pichat and Vignes (1993).
 */
export function quotientRemainder(a: number, b: number, quotient: number): number {
  const product = quotient * b;
  return a - product - productError(quotient, b, product);
}
