import type { BasisOption } from "@hra/cauchy";
import { checkBasis, interpolationForm, power, wideSum } from "@hra/cauchy/internal";
import { dd, ddMultiply, ddSubtract, Matrix } from "@hra/core";
import { checkInteger, checkVector } from "@hra/core/internal";
import { multiply } from "../graded.ts";
import { checkSize, type Rrd } from "../rrd.ts";
import { factorCauchy } from "./cauchy.ts";
import { factorMonomial } from "./monomial.ts";
import { eliminationError } from "./schur.ts";

/** The options of {@link vandermondeRrd}. */
export interface VandermondeOptions extends BasisOption {
  /** The number of columns; by default the matrix is square. */
  readonly cols?: number;
}

/** Entry (k, j) is T_k or U_k at point j. The recurrence loses digits near ±1, so it runs in twice the precision. */
function chebyshevValues(points: Float64Array, isSecondKind: boolean): Matrix {
  const values = new Matrix(points.length, points.length);
  for (const [j, point] of points.entries()) {
    let [previous, current] = [dd(isSecondKind ? 0 : point), dd(1)];
    for (let k = 0; k < points.length; k++) {
      values.set(k, j, current.high);
      [previous, current] = [current, ddSubtract(ddMultiply(dd(2 * point), current), previous)];
    }
  }
  return values;
}

/** The matrix interpolates from a grid, on which the polynomials are well conditioned, to the nodes. */
function factorChebyshev(nodes: Float64Array, n: number, isSecondKind: boolean): Rrd {
  const form = interpolationForm(nodes, n);
  const { X, d, Y, rank, error } = factorCauchy(form);
  const onGrid = chebyshevValues(
    form.y.map((y) => -y),
    isSecondKind,
  );
  return { X, d, Y: multiply(onGrid, Y), rank, error: error + eliminationError(n) / 2 };
}

/**
 * A real rank-revealing decomposition of the Vandermonde or Chebyshev–Vandermonde matrix on any real nodes.
 *
 * d has relative error O(nε) in each entry, and X and Y in each column; the rank is exact. O(mn²), for up to 3000
 * columns. The matrix is taken to Cauchy form (Boros, Kailath and Olshevsky 2002, Proposition 7.1) and factored as by
 * Demmel (1999).
 */
export function vandermondeRrd(nodes: ArrayLike<number>, options: VandermondeOptions = {}): Rrd {
  const basis = checkBasis(options, ["cols"]);
  const x = checkVector("nodes", nodes);
  const n = checkInteger("cols", options.cols ?? x.length, 0);
  checkSize(x.length, n, n);
  if (n === 0) return { X: new Matrix(x.length, 0), d: [], Y: new Matrix(0, 0), rank: 0, error: 0 };
  if (basis !== "monomial") return factorChebyshev(x, n, basis === "chebyshev-u");
  return factorMonomial(
    {
      count: x.length,
      power: (i, t) => power(x[i], t),
      offset: (i, target) => wideSum(x[i], -target),
      gap: (i, k) => wideSum(x[i], -x[k]),
    },
    n,
  );
}
