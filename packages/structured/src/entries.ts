import {
  dd,
  ddAdd,
  ddMultiply,
  ddSubtract,
  type Matrix,
  type Wide,
  wide,
  wideAdd,
  wideDivide,
  wideMultiply,
  wideToNumber,
} from "@hra/core";
import { extended, extPower, extToWide, timesPowerOfTwo, UNIT_ROUNDOFF } from "@hra/core/internal";
import type { Checked } from "./check.ts";
import { sizeOf } from "./shape.ts";

/** How to compute a matrix's entries. They are wide numbers, so that no intermediate overflows or underflows. */
export interface EntryRule {
  /** Column j. */
  column(j: number): Wide[];
  /** Each entry is within this many roundings of the truth, relatively… */
  readonly roundings: number;
  /** …plus this much, for entries that can cancel; known once all columns are computed. */
  cancellation?(): number;
}

const ZERO: Wide = { mantissa: 0, exponent: 0 };
const ONE: Wide = { mantissa: 1, exponent: 0 };

/** The rule for a matrix whose entries are not stored. Columns must be asked for in order. */
export function entryRule(matrix: Exclude<Checked, { type: "dense" | "bidiagonal" | "tridiagonal" }>): EntryRule {
  const [nrows, ncols] = sizeOf(matrix);
  const byEntry = (roundings: number, entry: (i: number, j: number) => Wide): EntryRule => ({
    roundings,
    column: (j) => Array.from({ length: nrows }, (_, i) => entry(i, j)),
  });
  switch (matrix.type) {
    case "cauchy": {
      const { x, y, rowScale, colScale } = matrix;
      return byEntry(3, (i, j) => wideDivide(product(rowScale?.[i] ?? 1, colScale?.[j] ?? 1), sum(x[i], y[j])));
    }
    case "vandermonde":
      return byEntry(2, (i, j) => power(matrix.nodes[i], j));
    case "symmetric-vandermonde":
      return byEntry(2, (i, j) => power(matrix.a, i * j));
    case "generalized-vandermonde":
      return byEntry(2, (i, j) => power(matrix.nodes[i], matrix.exponents[j]));
    case "cauchy-vandermonde": {
      const { nodes, y } = matrix;
      return byEntry(2, (i, j) =>
        j < y.length ? wideDivide(ONE, sum(nodes[i], y[j])) : power(nodes[i], j - y.length),
      );
    }
    case "semiseparable": {
      const { diag, p, q, u, v } = matrix;
      return byEntry(1, (i, j) => (i === j ? wide(diag[i]) : i > j ? product(p[i], q[j]) : product(u[i], v[j])));
    }
    case "bernstein-vandermonde":
      return bernsteinRule(matrix.nodes, ncols - 1);
    case "chebyshev-vandermonde":
      return chebyshevRule(matrix.nodes);
    case "tn":
      return { roundings: 2 * (nrows + ncols), column: (j) => factorProductColumn(matrix, j) };
    case "symmetric-rrd":
      return rrdRule({ ...matrix, type: "rrd", Y: matrix.X });
    case "rrd":
      return rrdRule(matrix);
  }
}

const product = (a: number, b: number): Wide => wideMultiply(wide(a), wide(b));
const sum = (a: number, b: number): Wide => wideAdd(wide(a), wide(b));

/** (x + xLow)^k by repeated squaring in double-double, so within two roundings; 0⁰ is 1. */
function power(x: number, k: number, xLow = 0): Wide {
  return extToWide(extPower(extended(x, 0, xLow), k));
}

function bernsteinRule(nodes: Float64Array, degree: number): EntryRule {
  let binomial = ONE;
  return {
    roundings: 2 * degree + 6,
    column(j) {
      if (j > 0) binomial = wideDivide(wideMultiply(binomial, wide(degree - j + 1)), wide(j));
      return Array.from(nodes, (x) => {
        const complement = dd(1, -x);
        return wideMultiply(binomial, wideMultiply(power(complement.high, degree - j, complement.low), power(x, j)));
      });
    },
  };
}

/** The three-term recurrence in double-double; on [−1, 1] its error grows at most as j². */
function chebyshevRule(nodes: Float64Array): EntryRule {
  let previous = Array.from(nodes, (x) => dd(x)); // T₋₁ = T₁
  let current = Array.from(nodes, () => dd(1));
  return {
    roundings: 2,
    cancellation: () => 16 * (nodes.length * UNIT_ROUNDOFF) ** 2,
    column(j) {
      if (j > 0) {
        const next = current.map((t, i) => {
          const half = ddMultiply(dd(nodes[i]), t);
          return ddAdd(half, ddSubtract(half, previous[i]));
        });
        [previous, current] = [current, next];
      }
      return current.map(({ high }) => (Number.isFinite(high) ? wide(high) : wide(1, 1024)));
    },
  };
}

/** Column j of L⁽¹⁾⋯L⁽ᵐ⁻¹⁾ D U⁽ⁿ⁻¹⁾⋯U⁽¹⁾, where each factor holds one diagonal of BD (Koev 2005, section 4). */
function factorProductColumn({ bd }: Checked<"tn">, column: number): Wide[] {
  const { nrows, ncols } = bd;
  const x = Array.from({ length: Math.max(nrows, ncols) }, (_, k) => (k === column ? ONE : ZERO));
  const addMultiple = (to: number, multiplier: number, from: number): void => {
    if (x[from].mantissa !== 0) x[to] = wideAdd(x[to], wideMultiply(wide(multiplier), x[from]));
  };
  for (let offset = column; offset >= 1; offset--) {
    for (let j = offset; j <= Math.min(column, nrows - 1 + offset); j++) addMultiple(j - 1, bd.get(j - offset, j), j);
  }
  for (let k = 0; k < Math.min(nrows, ncols); k++) x[k] = wideMultiply(wide(bd.get(k, k)), x[k]);
  for (let offset = 1; offset < nrows; offset++) {
    for (let i = Math.min(nrows - 1, ncols - 1 + offset); i >= offset; i--)
      addMultiple(i, bd.get(i, i - offset), i - 1);
  }
  return x.slice(0, nrows);
}

/** Each entry is a sum in double-double, at the scale of its largest term. */
function rrdRule({ X, d, Y }: Checked<"rrd">): EntryRule {
  const diagonal = Array.from(d, (value) => wide(value));
  const rowOf = (factor: Matrix, i: number): Wide[] => diagonal.map((_, k) => wide(factor.get(i, k)));
  const rowsOfX = Array.from({ length: X.nrows }, (_, i) => rowOf(X, i));
  let cancellation = 0;

  function entry(x: Wide[], y: Wide[]): Wide {
    const isZero = (k: number): boolean => x[k].mantissa * diagonal[k].mantissa * y[k].mantissa === 0;
    const exponentAt = (k: number): number => x[k].exponent + diagonal[k].exponent + y[k].exponent;
    const top = d.reduce((most, _, k) => (isZero(k) ? most : Math.max(most, exponentAt(k))), -Infinity);
    if (top === -Infinity) return ZERO;
    let total = dd(0);
    for (let k = 0; k < d.length; k++) {
      if (isZero(k)) continue;
      // x·y comes first, so that a symmetric decomposition gives an exactly symmetric matrix.
      const outer = ddMultiply(dd(x[k].mantissa), dd(y[k].mantissa));
      total = ddAdd(total, ddMultiply(outer, dd(timesPowerOfTwo(diagonal[k].mantissa, exponentAt(k) - top))));
    }
    const bound = wide(80 * (d.length * UNIT_ROUNDOFF) ** 2, top);
    // A bound below one rounding of the entry is already counted among the roundings.
    if (bound.exponent >= wide(total.high, top).exponent - 53 || total.high === 0) {
      cancellation = Math.max(cancellation, wideToNumber(bound), Number.MIN_VALUE);
    }
    return wide(total.high, top);
  }

  return {
    roundings: 2,
    cancellation: () => cancellation,
    column(j) {
      const y = rowOf(Y, j);
      return rowsOfX.map((x) => entry(x, y));
    },
  };
}
