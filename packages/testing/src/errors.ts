import { Arithmetic, abs, type Big, big, compare, exactSum, isZero, neg, toNumber, ZERO } from "./big.ts";

type Scalar = number | string | Big;
/** One value or a list. A decimal string or a big number is compared as it is, not rounded first. */
export type Truth = Scalar | ArrayLike<Scalar>;
export type Computed = Truth;

const arithmetic = new Arithmetic(64);

function listOf(values: Truth): Scalar[] {
  return typeof values === "object" && "length" in values ? Array.from(values) : [values];
}

const isFiniteScalar = (x: Scalar): boolean => typeof x === "object" || !/Infinity|NaN/.test(String(x));

/** The largest error over the entries, each divided by `sizeOf` its truth. Infinity for NaN or a wrong length. */
function largestError(computed: Computed, truth: Truth, sizeOf: (truth: Big) => Big): number {
  const [values, truths] = [listOf(computed), listOf(truth)];
  if (values.length !== truths.length) return Infinity;
  return truths.reduce<number>((largest, expected, i) => {
    if (!isFiniteScalar(expected) || !isFiniteScalar(values[i]))
      return values[i] === Number(expected) ? largest : Infinity;
    const distance = abs(exactSum(big(values[i]), neg(big(expected))));
    if (isZero(distance)) return largest;
    const size = sizeOf(big(expected));
    return isZero(size) ? Infinity : Math.max(largest, toNumber(arithmetic.div(distance, size)));
  }, 0);
}

/** The largest |computed − true| / |true|. A true 0 must be returned as 0. */
export function relativeError(computed: Computed, truth: Truth): number {
  return largestError(computed, truth, abs);
}

/** The largest |computed − true| over the largest |true|. */
export function normwiseError(computed: Computed, truth: Truth): number {
  const sizes = listOf(truth)
    .filter(isFiniteScalar)
    .map((x) => abs(big(x)));
  const largest = sizes.reduce((most, size) => (compare(size, most) > 0 ? size : most), ZERO);
  return largestError(computed, truth, () => largest);
}

/** The values `high[i] + low[i]`, exactly. */
export function withLowWords(high: ArrayLike<number>, low: ArrayLike<number>): Big[] {
  return Array.from(high, (value, i) => exactSum(big(value), big(low[i])));
}
