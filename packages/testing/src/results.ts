import { Arithmetic, type Big, big, exactSum, log2, neg, shift, ZERO } from "./big.ts";

type Scalar = number | string | Big;

/** Any result of the front door. */
export interface AnyResult {
  readonly nodes?: ArrayLike<number>;
  readonly weights?: ArrayLike<number>;
  readonly logWeights?: ArrayLike<number>;
  readonly values?: ArrayLike<number>;
  readonly imag?: ArrayLike<number>;
  readonly low?: ArrayLike<number>;
  readonly logValues?: ArrayLike<number>;
  readonly x?: ArrayLike<number>;
  readonly matrix?: { toArray(): number[][] };
  readonly value?: number;
  readonly sign?: number;
  readonly log?: number;
}

/** The true numbers of a result, in its order; a matrix row by row. */
export interface TrueNumbers {
  readonly real: readonly Scalar[];
  readonly imag?: readonly Scalar[];
  /** Of a Gauss rule, whose nodes are `real`. They are always measured relatively. */
  readonly weights?: readonly Scalar[];
}

/** A computed number, and the relative error that its form excuses: that of a rounded logarithm. */
interface Reading {
  readonly real: Big;
  readonly imag: Big;
  readonly excused: number;
}

const SMALLEST_NORMAL = 2 ** -1022;
const arithmetic = new Arithmetic(64);

const log2Modulus = (real: Big, imag: Big): number => log2(arithmetic.dot([real, imag], [real, imag])) / 2;

function fromLogarithm(log: number, isNegative: boolean): Reading {
  const octave = Math.floor(log / Math.LN2);
  const size = shift(big(Math.exp(log - octave * Math.LN2)), octave);
  return { real: isNegative ? neg(size) : size, imag: ZERO, excused: 4 * Number.EPSILON * Math.abs(log) };
}

/** Nothing for a number that is not finite and has no logarithm. */
function readingsOf(result: AnyResult): (Reading | undefined)[] {
  const numbers = result.values ??
    result.nodes ??
    result.x ??
    result.matrix?.toArray().flat() ?? [result.value ?? Number.NaN];
  return Array.from(numbers, (value, i) => {
    const [log, imag] = [result.logValues?.[i] ?? result.log ?? Number.NaN, result.imag?.[i] ?? 0];
    const isNormal = Math.abs(value) >= SMALLEST_NORMAL && Number.isFinite(value);
    if (!isNormal && imag === 0 && Number.isFinite(log))
      return fromLogarithm(log, (result.sign ?? value + 1 / value) < 0);
    if (!Number.isFinite(value) || !Number.isFinite(imag)) return undefined;
    return { real: exactSum(big(value), big(result.low?.[i] ?? 0)), imag: big(imag), excused: 0 };
  });
}

/**
 * The error of a result in either measure. A value outside the normal range is read from its logarithm. Each true
 * complex value takes the nearest computed one that is still free, as rounding can reorder them.
 */
export function resultError(result: AnyResult, truth: TrueNumbers, measure: string): number {
  if (truth.weights) {
    const weights = { values: result.weights, logValues: result.logWeights };
    const nodeError = resultError(result, { real: truth.real }, measure);
    return Math.max(nodeError, resultError(weights, { real: truth.weights }, "relative"));
  }
  if (Number(truth.real[0]) === Infinity) return result.value === Infinity && result.log === undefined ? 0 : 1;
  const free = readingsOf(result).filter((reading) => reading !== undefined);
  if (free.length !== truth.real.length) return Infinity;
  const truths = truth.real.map((real, i) => [big(real), big(truth.imag?.[i] ?? 0)]);
  const isComplex = result.imag !== undefined || truths.some(([, imag]) => imag.mantissa !== 0n);
  const largest = truths.reduce((most, [real, imag]) => Math.max(most, log2Modulus(real, imag)), -Infinity);
  return truths.reduce((worst, [real, imag], i) => {
    const gaps = (isComplex ? free : [free[i]]).map((reading) =>
      log2Modulus(exactSum(reading.real, neg(real)), exactSum(reading.imag, neg(imag))),
    );
    const gap = Math.min(...gaps);
    const { excused } = isComplex ? free.splice(gaps.indexOf(gap), 1)[0] : free[i];
    if (gap === -Infinity) return worst;
    const error = 2 ** (gap - (measure === "relative" ? log2Modulus(real, imag) : largest));
    // The logarithms above cost the error its last few digits, which must not tip a comparison.
    return Math.max(worst, error * (1 - 1e-9) - excused);
  }, 0);
}

/** The largest error of Gauss weights: relative in the normal range, and of their logarithms as |error| / max(1, |true|). */
export function weightError(
  rule: { readonly weights: ArrayLike<number>; readonly logWeights: ArrayLike<number> },
  logs: readonly Scalar[],
): number {
  return logs.reduce<number>((worst, text, i) => {
    const log = Number(text);
    const plain = log > Math.log(SMALLEST_NORMAL) ? Math.abs(rule.weights[i] / Math.exp(log) - 1) : 0;
    return Math.max(worst, Math.max(plain, Math.abs(rule.logWeights[i] - log)) / Math.max(1, Math.abs(log)));
  }, 0);
}
