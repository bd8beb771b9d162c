import { productError, sumError } from "./error-free.ts";
import { HraError } from "./errors.ts";

/**
 * The sum of the terms, as if computed in twice the precision and then rounded.
 *
 * The error is at most u·|sum| + (nu)²·Σ|terms|, with u = 2⁻⁵³; 7n flops. Ogita, Rump and Oishi (2005), Algorithm 4.4.
 */
export function compensatedSum(terms: ArrayLike<number>): number {
  let sum = 0;
  let correction = 0;
  for (let i = 0; i < terms.length; i++) {
    const next = sum + terms[i];
    correction += sumError(sum, terms[i], next);
    sum = next;
  }
  return Number.isFinite(correction) ? sum + correction : sum;
}

/**
 * The dot product of x and y, as if computed in twice the precision and then rounded.
 *
 * The error is at most u·|xᵀy| + (nu)²·|x|ᵀ|y|, with u = 2⁻⁵³, barring underflow; 25n flops. Ogita, Rump and Oishi
 * (2005), Algorithm 5.3.
 */
export function compensatedDot(x: ArrayLike<number>, y: ArrayLike<number>): number {
  if (x.length !== y.length) {
    throw new HraError("INVALID_INPUT", `x has ${x.length} entries and y has ${y.length}; they must be equally long`);
  }
  let sum = 0;
  let correction = 0;
  for (let i = 0; i < x.length; i++) {
    const product = x[i] * y[i];
    const next = sum + product;
    correction += productError(x[i], y[i], product) + sumError(sum, product, next);
    sum = next;
  }
  return Number.isFinite(correction) ? sum + correction : sum;
}
