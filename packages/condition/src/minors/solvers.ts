// Determinant, condition number, solution and inverse from the adjugate, each to the last digit or so.
import {
  type Condition,
  HraError,
  type Inverse,
  Matrix,
  type MeasuredDeterminant,
  type Solution,
  type Wide,
  wide,
  wideDivide,
  wideMultiply,
} from "@hra/core";
import { checkLimit, reportProgress, toDeterminant } from "@hra/core/internal";
import type { Structured } from "../input.ts";
import { measuredCondition, singularCondition, unknownCondition } from "../results.ts";
import { entryOf, largestOf, Narrowing, tabulate, type WideVector } from "../wide-vector.ts";
import { adjugateOf, determinantOf } from "./adjugate.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { doubleWords } from "./double-word.ts";
import { generatorsOf, rowSums, type Triangle, times } from "./quasiseparable.ts";
import { type Run, type Settled, settle } from "./settle.ts";

/** The largest order at which the adjugate's generators are stored, at about 250 bytes a row. */
export const MAX_ORDER_OF_ADJUGATE = 2_000_000;
const MAX_ORDER_OF_INVERSE = 10_000;

type WideTriangle = Record<keyof Triangle<unknown>, WideVector>;

function rounded<T>(arithmetic: Arithmetic<T>, n: number, entry: (k: number) => T): WideVector {
  return tabulate(n, (k) => arithmetic.round(entry(k)));
}

export function determinantByMinors(matrix: Structured): MeasuredDeterminant {
  const settled = settle(matrix, (arithmetic, generators) => ({
    determinant: arithmetic.round(determinantOf(arithmetic, generators)),
    numerators: tabulate(0, () => wide(0)),
  }));
  return {
    ...toDeterminant(settled?.fine.determinant ?? wide(0)),
    accuracy: settled?.accuracy() ?? { measure: "relative", estimate: 0 },
  };
}

/** ‖A‖∞. */
export function normOf(matrix: Structured): Wide {
  const sums = rowSums(doubleWords, generatorsOf(doubleWords, matrix));
  return largestOf(rounded(doubleWords, matrix.diag.length, sums.get));
}

/** The condition number in the ∞-norm. */
export function conditionByMinors(matrix: Structured): Condition {
  const settled = settle(matrix, (arithmetic, generators) => {
    const { determinant, adjugate } = adjugateOf(arithmetic, generators);
    const numerators = rounded(arithmetic, adjugate.n, rowSums(arithmetic, adjugate).get);
    return { determinant: arithmetic.round(determinant), numerators };
  });
  if (settled === undefined) return singularCondition();
  const { determinant, numerators } = settled.fine;
  if (determinant.mantissa === 0) return unknownCondition();
  const value = wideDivide(wideMultiply(normOf(matrix), largestOf(numerators)), determinant);
  return measuredCondition(value, settled.accuracy(() => []).estimate);
}

function nonsingular<Result extends Run>(settled: Settled<Result> | undefined): Settled<Result> {
  if (settled === undefined) throw new HraError("SINGULAR", "the matrix is singular; svd gives its null vectors");
  if (settled.fine.determinant.mantissa !== 0) return settled;
  throw new HraError("NO_CONVERGENCE", "the matrix is closer to singular than the precision at this order can resolve");
}

export function solveByMinors(matrix: Structured, b: Float64Array): Solution {
  checkLimit("the order of a semiseparable or ill-conditioned matrix", b.length, MAX_ORDER_OF_ADJUGATE);
  const { fine, accuracy } = nonsingular(
    settle(matrix, (arithmetic, generators) => {
      const { determinant, adjugate } = adjugateOf(arithmetic, generators);
      const product = times(arithmetic, adjugate, (k) => arithmetic.of(b[k]));
      return { determinant: arithmetic.round(determinant), numerators: rounded(arithmetic, b.length, product.get) };
    }),
  );
  const narrowing = new Narrowing();
  const { mantissa, exponent } = fine.determinant;
  const x = fine.numerators.mantissas.map((top, k) =>
    narrowing.round(top / mantissa, fine.numerators.exponents[k] - exponent),
  );
  return { x, accuracy: narrowing.accuracy(accuracy()) };
}

export function inverseByMinors(matrix: Structured): Inverse {
  const n = matrix.diag.length;
  checkLimit("the order of the inverse", n, MAX_ORDER_OF_INVERSE, "solve gives a column of it in linear time");
  const { fine, accuracy } = nonsingular(
    settle(matrix, (arithmetic, generators) => {
      const { determinant, adjugate } = adjugateOf(arithmetic, generators);
      const [lower, upper] = [adjugate.lower, adjugate.upper].map(({ row, carry, column }) => ({
        row: rounded(arithmetic, n, row),
        carry: rounded(arithmetic, n, carry),
        column: rounded(arithmetic, n, column),
      }));
      const numerators = rounded(arithmetic, n, rowSums(arithmetic, adjugate).get);
      const diagonal = rounded(arithmetic, n, adjugate.diagonal);
      return { determinant: arithmetic.round(determinant), numerators, diagonal, lower, upper };
    }),
  );
  const inverse = new Matrix(n, n);
  const narrowing = new Narrowing();
  for (let j = 0; j < n; j++) {
    const { mantissa, exponent } = wideDivide(entryOf(fine.diagonal, j), fine.determinant);
    inverse.set(j, j, narrowing.round(mantissa, exponent));
    fillColumn(inverse.column(j), j, 1, fine.lower, fine.determinant, narrowing);
    fillColumn(inverse.column(j), j, -1, fine.upper, fine.determinant, narrowing);
    reportProgress("columns of the inverse", (j + 1) / n);
  }
  const { measure, estimate } = accuracy(({ diagonal, lower, upper }) => [
    diagonal,
    ...Object.values(lower),
    ...Object.values(upper),
  ]);
  // An entry is a product of up to n generators, and the largest is at least 1/n of the largest row sum.
  const error = (n + 1) * estimate;
  return { matrix: inverse, accuracy: narrowing.accuracy({ measure, estimate: error }) };
}

/** Column j of the inverse, from the diagonal outward in the direction `step`. */
function fillColumn(
  entries: Float64Array,
  j: number,
  step: 1 | -1,
  { row, carry, column }: WideTriangle,
  determinant: Wide,
  narrowing: Narrowing,
): void {
  let { mantissa, exponent } = wideDivide(entryOf(column, j), determinant);
  for (let i = j + step; i >= 0 && i < entries.length && mantissa !== 0; i += step) {
    entries[i] = narrowing.round(mantissa * row.mantissas[i], exponent + row.exponents[i]);
    mantissa *= carry.mantissas[i];
    exponent += carry.exponents[i];
    if (Math.abs(mantissa) > 1e100) ({ mantissa, exponent } = wide(mantissa, exponent));
  }
}
