import { type Solution, sumError } from "@hra/core";
import { EPSILON, exponentOf, maxAbs, scaledProductError, UNIT_ROUNDOFF } from "@hra/core/internal";
import { scaleFor, type Tridiagonal, transposedTridiagonal } from "./input.ts";
import { conditionByPivots } from "./pivots.ts";
import { forwardError } from "./results.ts";
import { Narrowing } from "./wide-vector.ts";

/** The normwise backward error of one solve; the growth factor is at most 2. */
const BACKWARD_ERROR = 8 * EPSILON;
/** Refinement is used only if each step is sure to shrink the error by this factor. */
const SLOWEST_RATE = 0.25;
const MAX_REFINEMENTS = 30;

/** P·A = L·U: the three bands of U, and the multiplier and the exchange, if any, of each step. */
interface Factors {
  readonly pivots: Float64Array;
  readonly first: Float64Array;
  readonly second: Float64Array;
  readonly multipliers: Float64Array;
  readonly exchanged: Uint8Array;
}

/**
 * Gaussian elimination with partial pivoting, refined with residuals in twice the precision until the solution is right
 * to the last digit of its largest entry. Returns nothing if the matrix is too ill-conditioned for that.
 */
export function solveByElimination(matrix: Tridiagonal, b: Float64Array): Solution | undefined {
  const rate = forwardError(BACKWARD_ERROR * conditionByPivots(transposedTridiagonal(matrix)).value);
  if (rate > SLOWEST_RATE) return undefined;
  const scale = scaleFor(matrix.lower, matrix.diag, matrix.upper);
  const rhsScale = scaleFor(b);
  const factors = factor(matrix, scale);
  const x = new Float64Array(b.length);
  const correction = new Float64Array(b.length);
  let error = Infinity;
  for (let step = 0; step <= MAX_REFINEMENTS && error > UNIT_ROUNDOFF; step++) {
    computeResidual(matrix, scale, x, b, rhsScale, correction);
    substitute(factors, correction);
    for (let i = 0; i < x.length; i++) x[i] += correction[i];
    error = (2 * rate * maxAbs(correction)) / (maxAbs(x) || 1);
  }
  const narrowing = new Narrowing();
  const exponent = exponentOf(scale) - exponentOf(rhsScale);
  for (let i = 0; i < x.length; i++) x[i] = narrowing.round(x[i], exponent);
  return { x, accuracy: narrowing.accuracy({ measure: "normwise", estimate: error + EPSILON }) };
}

function factor({ lower, diag, upper }: Tridiagonal, scale: number): Factors {
  const n = diag.length;
  const [pivots, first, second, multipliers] = Array.from({ length: 4 }, () => new Float64Array(n));
  const exchanged = new Uint8Array(n);
  let pivot = scale * diag[0];
  let beside = n > 1 ? scale * upper[0] : 0;
  for (let i = 0; i < n - 1; i++) {
    const below = scale * lower[i];
    const next = scale * diag[i + 1];
    const beyond = i < n - 2 ? scale * upper[i + 1] : 0;
    const exchange = Math.abs(below) > Math.abs(pivot);
    exchanged[i] = Number(exchange);
    pivots[i] = exchange ? below : pivot;
    first[i] = exchange ? next : beside;
    second[i] = exchange ? beyond : 0;
    multipliers[i] = (exchange ? pivot : below) / pivots[i];
    pivot = (exchange ? beside : next) - multipliers[i] * first[i];
    beside = exchange ? -multipliers[i] * beyond : beyond;
  }
  pivots[n - 1] = pivot;
  return { pivots, first, second, multipliers, exchanged };
}

function substitute({ pivots, first, second, multipliers, exchanged }: Factors, x: Float64Array): void {
  for (let i = 0; i < x.length - 1; i++) {
    const kept = x[i + exchanged[i]];
    x[i + 1] = x[i + 1 - exchanged[i]] - multipliers[i] * kept;
    x[i] = kept;
  }
  for (let i = x.length - 1, next = 0, afterNext = 0; i >= 0; i--) {
    x[i] = (x[i] - second[i] * afterNext - first[i] * next) / pivots[i];
    afterNext = next;
    next = x[i];
  }
}

/** rhsScale·b − scale·A·x, as if computed in twice the precision. */
function computeResidual(
  { lower, diag, upper }: Tridiagonal,
  scale: number,
  x: Float64Array,
  b: Float64Array,
  rhsScale: number,
  into: Float64Array,
): void {
  const n = x.length;
  for (let i = 0; i < n; i++) {
    let sum = rhsScale * b[i];
    let lost = 0;
    for (let j = Math.max(0, i - 1); j <= i + 1 && j < n; j++) {
      const entry = -scale * (j < i ? lower[j] : j === i ? diag[i] : upper[i]);
      const product = entry * x[j];
      const next = sum + product;
      lost += scaledProductError(entry, x[j], product) + sumError(sum, product, next);
      sum = next;
    }
    into[i] = sum + lost;
  }
}
