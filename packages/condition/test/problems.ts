import fc from "fast-check";

/** Small integers, which make singular matrices and zero pivots, among numbers of any size. */
const entries = (span: number) =>
  fc.oneof(
    fc.constantFrom(0, 1, -1, 2),
    fc
      .tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: -span, max: span }))
      .map(([digits, exponent]) => (digits / 1000) * 2 ** exponent),
  );

/** Six vectors of one length. */
const vectors = fc
  .tuple(fc.integer({ min: 1, max: 7 }), fc.constantFrom(0, 40, 1000))
  .chain(([n, span]) =>
    fc.array(fc.array(entries(span), { minLength: n, maxLength: n }), { minLength: 6, maxLength: 6 }),
  );

export const tridiagonalSystems = vectors.map(([lower, diag, upper, b]) => ({
  A: { type: "tridiagonal" as const, lower: lower.slice(1), diag, upper: upper.slice(1) },
  b,
}));

export const semiseparableSystems = vectors.map(([diag, p, q, u, v, b]) => ({
  A: { type: "semiseparable" as const, diag, p, q, u, v },
  b,
}));

export const norms = fc.constantFrom<1 | "inf">(1, "inf");

export function toeplitz(
  n: number,
  lower: number,
  diag: number,
  upper: number,
): [Float64Array, Float64Array, Float64Array] {
  return [new Float64Array(n - 1).fill(lower), new Float64Array(n).fill(diag), new Float64Array(n - 1).fill(upper)];
}

/** The second difference with free ends, whose rows sum to zero. */
export function neumann(n: number, unit = 1): [Float64Array, Float64Array, Float64Array] {
  const bands = toeplitz(n, -unit, 2 * unit, -unit);
  bands[1][0] = unit;
  bands[1][n - 1] = unit;
  return bands;
}
