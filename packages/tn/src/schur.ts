import { type MeasuredDeterminant, type Wide, wide } from "@hra/core";
import {
  bitLength,
  checkChoice,
  checkInteger,
  checkLimit,
  checkOptions,
  checkVector,
  invalid,
  ratioToWide,
  toDeterminant,
  toDyadic,
  UNIT_ROUNDOFF,
} from "@hra/core/internal";
import { notApplicable } from "./build/plan.ts";
import { WideArray } from "./wide/array.ts";
import { Register } from "./wide/register.ts";

/** The most partitions inside λ, times the square of the number of its parts. */
const MAX_TABLE = 10_000_000;
const MAX_SUBPARTITIONS = 500_000;
const MAX_BRANCHING_WORK = 1e9;
/** In products of two 64-bit words. */
const MAX_EXACT_WORK = 1e11;
const MAX_PART = 1000;

/** The options of {@link schurFunction}. */
export interface SchurOptions {
  /** `"jacobi-trudi"`, the default, is exact for any x. `"branching"` stays in doubles, and needs x ≥ 0. */
  readonly method?: "jacobi-trudi" | "branching";
}

const sumOf = (parts: readonly number[]): number => parts.reduce((sum, part) => sum + part, 0);

/** Fraction-free elimination (Bareiss 1968). Overwrites the rows. */
function exactDeterminant(rows: bigint[][]): bigint {
  let [sign, previous] = [1n, 1n];
  for (let k = 0; k < rows.length; k++) {
    const chosen = rows.findIndex((row, i) => i >= k && row[k] !== 0n);
    if (chosen < 0) return 0n;
    if (chosen !== k) [rows[k], rows[chosen], sign] = [rows[chosen], rows[k], -sign];
    const pivot = rows[k][k];
    for (const row of rows.slice(k + 1)) {
      for (let j = k + 1; j < rows.length; j++) row[j] = (pivot * row[j] - row[k] * rows[k][j]) / previous;
    }
    previous = pivot;
  }
  return sign * previous;
}

/** The complete symmetric polynomials h_0…h_degree, or the elementary ones, which have no variable twice. */
function symmetricPolynomials(variables: readonly bigint[], degree: number, isElementary: boolean): bigint[] {
  const sums = Array.from({ length: degree + 1 }, (_, k): bigint => (k === 0 ? 1n : 0n));
  for (const variable of variables) {
    if (isElementary) for (let k = degree; k > 0; k--) sums[k] += variable * sums[k - 1];
    else for (let k = 1; k <= degree; k++) sums[k] += variable * sums[k - 1];
  }
  return sums;
}

/** The smaller of two equal determinants: det(h_{λ_i − i + j}), and its dual det(e_{λ′_i − i + j}) for the conjugate λ′. */
function byJacobiTrudi(parts: readonly number[], x: Float64Array): Wide {
  const dyadics = Array.from(x, toDyadic).filter(({ integer }) => integer !== 0n);
  if (parts.length > dyadics.length) return wide(0);
  if (parts.length === 0) return wide(1);
  const scale = dyadics.reduce((least, { exponent }) => Math.min(least, exponent), Infinity);
  const integers = dyadics.map(({ integer, exponent }) => integer << BigInt(exponent - scale));
  const isDual = parts[0] <= parts.length;
  const shape = isDual ? Array.from({ length: parts[0] }, (_, i) => parts.filter((part) => part > i).length) : parts;
  const [weight, degree] = [sumOf(parts), parts[0] + parts.length - 1];

  // A sum of the variables has this many words; a polynomial has its degree times as many.
  const words = (integers.reduce((most, integer) => Math.max(most, bitLength(integer)), 1) + Math.log2(x.length)) / 64;
  const productWork = (a: number, b: number): number => (a * words + 5) * (b * words + 5);
  const work =
    x.length * degree * productWork(degree, 1) + ((shape.length ** 3 - 1) / 10) * productWork(weight, weight);
  checkLimit("the work of this Schur function", Math.round(work), MAX_EXACT_WORK, 'try method "branching"');

  const sums = symmetricPolynomials(integers, degree, isDual);
  const value = exactDeterminant(shape.map((part, i) => shape.map((_, j) => sums[part - i + j] ?? 0n)));
  if (value === 0n) return wide(0);
  const { mantissa, exponent } = ratioToWide(value, 1n);
  return { mantissa, exponent: exponent + scale * weight };
}

/** All partitions inside this one, padded with zeros to its length, in lexicographic order. */
function subpartitions(parts: readonly number[]): number[][] {
  const most = Math.min(MAX_SUBPARTITIONS, Math.floor(MAX_TABLE / parts.length ** 2));
  return parts.reduce(
    (heads: number[][], part) => {
      const choices = (head: number[]): number => Math.min(part, head.at(-1) ?? part) + 1;
      const count = sumOf(heads.map(choices));
      checkLimit("the number of subpartitions", count, most, 'use method "jacobi-trudi"');
      return heads.flatMap((head) => Array.from({ length: choices(head) }, (_, next) => [...head, next]));
    },
    [[]],
  );
}

/** Each variable adds a horizontal strip to every shape μ ⊆ λ. A table over all μ lets it do so one box at a time. */
function byBranching(parts: readonly number[], x: Float64Array): Wide {
  const negative = x.findIndex((variable) => variable < 0);
  if (negative >= 0) throw notApplicable(`x[${negative}] is negative; use method "jacobi-trudi"`);
  if (parts.length > x.length) return wide(0);
  const shapes = subpartitions(parts);
  checkLimit("the work of this Schur function", shapes.length * parts.length * x.length, MAX_BRANCHING_WORK);
  const places = new Map(shapes.map((shape, k) => [shape.join(), k]));
  const withoutBox = parts.map((_, row) =>
    Int32Array.from(shapes, (shape) => places.get(shape.map((part, i) => (i === row ? part - 1 : part)).join()) ?? -1),
  );
  // The last row goes first, so that a row grows only under boxes that were there before this variable.
  withoutBox.reverse();
  const table = WideArray.filled(shapes.length, 0);
  table.set(0, 1);
  const term = new Register();
  for (const variable of x) {
    for (const smaller of withoutBox) {
      for (let k = 0; k < smaller.length; k++) {
        if (smaller[k] >= 0) term.load(table, smaller[k]).times(variable).plusAt(table, k).store(table, k);
      }
    }
  }
  return table.wideAt(shapes.length - 1);
}

/**
 * The Schur function s_λ(x), for a partition λ: integers that do not increase, from 1000 down to 0.
 *
 * The Jacobi–Trudi determinant or its dual is evaluated exactly and rounded once, in O(min(λ₁, number of parts)³)
 * operations on integers of O(|λ|) words. Branching has a relative error of at most (|λ| + n·(number of parts))·ε, and
 * takes O(n) steps for each row of each partition inside λ, of which there may be 500,000, or fewer past four parts.
 * Demmel and Koev (2005), (3.8) and (3.10).
 */
export function schurFunction(
  partition: ArrayLike<number>,
  x: ArrayLike<number>,
  options: SchurOptions = {},
): MeasuredDeterminant {
  checkOptions(options, ["method"]);
  const method = checkChoice("method", options.method ?? "jacobi-trudi", ["jacobi-trudi", "branching"]);
  const given = checkVector("partition", partition);
  given.forEach((part, i) => {
    checkInteger(`partition[${i}]`, part, 0);
    if (part > given[i - 1]) throw invalid(`partition[${i}]`, part, `at most partition[${i - 1}]`);
  });
  const parts = Array.from(given.filter((part) => part > 0));
  checkLimit("the largest part, or the number of parts,", Math.max(parts[0] ?? 0, parts.length), MAX_PART);
  const variables = checkVector("x", x);
  const isExact = method === "jacobi-trudi";
  const roundings = isExact ? 1 : 2 * (sumOf(parts) + variables.length * parts.length);
  return {
    ...toDeterminant(isExact ? byJacobiTrudi(parts, variables) : byBranching(parts, variables)),
    accuracy: { measure: "relative", estimate: roundings * UNIT_ROUNDOFF },
  };
}
