import {
  borrowVector,
  checkChoice,
  checkLimit,
  checkOptions,
  exponentOf,
  invalid,
  isArrayLike,
  maxAbs,
  powerOfTwo,
} from "@hra/core/internal";

const MAX_ORDER = 20_000_000;

/** The three bands of a tridiagonal matrix. They may be the caller's own arrays, so they are never written to. */
export interface Tridiagonal {
  readonly lower: Float64Array;
  readonly diag: Float64Array;
  readonly upper: Float64Array;
}

/** A diagonal plus semiseparable matrix. All five vectors have the same length. */
export interface SemiseparableGenerators {
  /** The diagonal. */
  readonly diag: ArrayLike<number>;
  /** Entry (i, j) below the diagonal is `p[i] * q[j]`. */
  readonly p: ArrayLike<number>;
  /** The column factors below the diagonal. */
  readonly q: ArrayLike<number>;
  /** Entry (i, j) above the diagonal is `u[i] * v[j]`. */
  readonly u: ArrayLike<number>;
  /** The column factors above the diagonal. */
  readonly v: ArrayLike<number>;
}

/** Checked generators, never written to. */
export type Semiseparable = Record<keyof SemiseparableGenerators, Float64Array>;

/** A matrix of either kind. */
export type Structured = Tridiagonal | Semiseparable;

/** The choice of norm. */
export interface NormOptions {
  /** 1, the default, or `"inf"`. */
  readonly norm?: 1 | "inf";
}

/** A checked diagonal, which sets the order. */
export function borrowDiagonal(diag: unknown): Float64Array {
  if (isArrayLike(diag)) checkLimit("the length of diag", diag.length, MAX_ORDER);
  return borrowVector("diag", diag);
}

/** A checked band beside `diag`. */
export function borrowBand(name: string, value: unknown, diag: Float64Array): Float64Array {
  return borrowVector(name, value, Math.max(0, diag.length - 1));
}

export function checkTridiagonal(lower: unknown, diag: unknown, upper: unknown): Tridiagonal {
  const checked = borrowDiagonal(diag);
  return { lower: borrowBand("lower", lower, checked), diag: checked, upper: borrowBand("upper", upper, checked) };
}

export function checkSemiseparable(generators: SemiseparableGenerators): Semiseparable {
  if (typeof generators !== "object" || generators === null) {
    throw invalid("generators", generators, "an object with diag, p, q, u and v");
  }
  const diag = borrowDiagonal(generators.diag);
  const [p, q, u, v] = (["p", "q", "u", "v"] as const).map((name) => borrowVector(name, generators[name], diag.length));
  return { diag, p, q, u, v };
}

/** Checks options that hold a norm, and perhaps the `others`. */
export function checkNorm(options: NormOptions, others: readonly string[] = []): 1 | "inf" {
  checkOptions(options, ["norm", ...others]);
  return checkChoice("norm", options.norm ?? 1, [1, "inf"]);
}

export function transposedTridiagonal({ lower, diag, upper }: Tridiagonal): Tridiagonal {
  return { lower: upper, diag, upper: lower };
}

export function transposedSemiseparable({ diag, p, q, u, v }: Semiseparable): Semiseparable {
  return { diag, p: v, q: u, u: q, v: p };
}

/** A power of two that brings the largest entry of the vectors near 1. */
export function scaleFor(...vectors: Float64Array[]): number {
  const exponent = exponentOf(Math.max(...vectors.map((vector) => maxAbs(vector))));
  return powerOfTwo(Math.max(-1022, Math.min(1022, -exponent)));
}
