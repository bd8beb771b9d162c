import { type Accuracy, type Determinant, type Wide, wide } from "@hra/core";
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

/** A value of a Schur function, which like a determinant may be beyond the double range. */
export interface SchurValue extends Determinant {
  /** How far to trust the value. */
  readonly accuracy: Accuracy;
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

/** det(e_{λ′_i − i + j}), with the elementary symmetric polynomials e and the conjugate partition λ′. */
function byJacobiTrudi(parts: readonly number[], x: Float64Array): Wide {
  const dyadics = Array.from(x, toDyadic);
  const scale = dyadics.reduce((least, { exponent }) => Math.min(least, exponent), 0);
  const integers = dyadics.map(({ integer, exponent }) => integer << BigInt(exponent - scale));
  const [order, weight] = [parts[0] ?? 0, sumOf(parts)];
  const words = (weight * integers.reduce((most, integer) => Math.max(most, bitLength(integer)), 1)) / 64 + 1;
  const work = (order ** 3 / 10 + x.length) * words * (words + 30);
  checkLimit("the work of this Schur function", Math.round(work), MAX_EXACT_WORK, 'try method "branching"');

  const e = Array.from({ length: Math.min(x.length, order + parts.length) + 1 }, (_, k): bigint => (k === 0 ? 1n : 0n));
  for (const variable of integers) for (let k = e.length - 1; k > 0; k--) e[k] += variable * e[k - 1];
  const conjugate = Array.from({ length: order }, (_, i) => parts.filter((part) => part > i).length);
  const value = exactDeterminant(conjugate.map((part, i) => conjugate.map((_, j) => e[part - i + j] ?? 0n)));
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
 * The dual Jacobi–Trudi determinant is evaluated exactly and rounded once, in O(λ₁³) operations on integers of O(|λ|)
 * words. Branching has a relative error of at most (|λ| + n·(number of parts))·ε, and takes O(n) steps for each row of
 * each partition inside λ, of which there may be 500,000, or fewer past four parts. Demmel and Koev (2005), (3.8) and
 * (3.10).
 */
export function schurFunction(
  partition: ArrayLike<number>,
  x: ArrayLike<number>,
  options: SchurOptions = {},
): SchurValue {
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
