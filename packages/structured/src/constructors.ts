import { Matrix, type MatrixLike } from "@hra/core";
import { checkChoice, checkOptions } from "@hra/core/internal";
import { checkMatrix } from "./check.ts";
import type {
  BernsteinVandermonde,
  Bidiagonal,
  Cauchy,
  CauchyVandermonde,
  ChebyshevVandermonde,
  Dense,
  Description,
  GeneralizedVandermonde,
  MatrixInput,
  Rrd,
  Semiseparable,
  SymmetricRrd,
  SymmetricVandermonde,
  TotallyNonnegative,
  Tridiagonal,
  Vandermonde,
} from "./descriptions.ts";

// Every constructor checks its arguments and copies them into plain arrays, which survive JSON.

/**
 * Checks any matrix argument, and returns its description as plain arrays that survive JSON and `structuredClone`.
 * Throws `INVALID_INPUT`, naming the field and the index at fault. Linear in the size of the description.
 */
export function describe(matrix: MatrixInput): Description<number[], number[][]> {
  const plain = (value: unknown): unknown =>
    value instanceof Matrix ? value.toArray() : value instanceof Float64Array ? Array.from(value) : value;
  const fields = Object.entries(checkMatrix(matrix)).map(([name, value]) => [name, plain(value)]);
  return Object.fromEntries(fields);
}

/** The matrix with these entries. */
export function dense(rows: MatrixLike): Dense<number[][]> {
  return describe({ type: "dense", rows }) as Dense<number[][]>;
}

/** The bidiagonal matrix with this diagonal, and `offDiagonal` just above it (or below, for `side` `"lower"`). */
export function bidiagonal(
  diag: ArrayLike<number>,
  offDiagonal: ArrayLike<number>,
  side: "upper" | "lower" = "upper",
): Bidiagonal<number[]> {
  return describe({
    type: "bidiagonal",
    diag,
    [checkChoice("side", side, ["upper", "lower"])]: offDiagonal,
  }) as Bidiagonal<number[]>;
}

/** The tridiagonal matrix with these three bands. */
export function tridiagonal(
  lower: ArrayLike<number>,
  diag: ArrayLike<number>,
  upper: ArrayLike<number>,
): Tridiagonal<number[]> {
  return describe({ type: "tridiagonal", lower, diag, upper }) as Tridiagonal<number[]>;
}

/** The matrix with entries rowScale[i] · colScale[j] / (x[i] + y[j]). */
export function cauchy(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  scales: Pick<Cauchy, "rowScale" | "colScale"> = {},
): Cauchy<number[]> {
  checkOptions(scales, ["rowScale", "colScale"]);
  return describe({ type: "cauchy", x, y, ...scales }) as Cauchy<number[]>;
}

/** The matrix with entries nodes[i]^j; square unless `cols` is given. */
export function vandermonde(nodes: ArrayLike<number>, cols?: number): Vandermonde<number[]> {
  return describe({ type: "vandermonde", nodes, cols }) as Vandermonde<number[]>;
}

/** The symmetric matrix of order n with entries a^(i·j). */
export function symmetricVandermonde(a: number, n: number): SymmetricVandermonde {
  return describe({ type: "symmetric-vandermonde", a, n }) as SymmetricVandermonde;
}

/** The matrix with entries nodes[i]^exponents[j], for increasing integer exponents from 0 up. */
export function generalizedVandermonde(
  nodes: ArrayLike<number>,
  exponents: ArrayLike<number>,
): GeneralizedVandermonde<number[]> {
  return describe({ type: "generalized-vandermonde", nodes, exponents }) as GeneralizedVandermonde<number[]>;
}

/** The Bernstein basis of the given degree at the nodes; square unless `degree` is given. */
export function bernsteinVandermonde(nodes: ArrayLike<number>, degree?: number): BernsteinVandermonde<number[]> {
  return describe({ type: "bernstein-vandermonde", nodes, degree }) as BernsteinVandermonde<number[]>;
}

/** The square matrix with entries T_j(nodes[i]), the Chebyshev polynomials of the first kind. */
export function chebyshevVandermonde(nodes: ArrayLike<number>): ChebyshevVandermonde<number[]> {
  return describe({ type: "chebyshev-vandermonde", nodes }) as ChebyshevVandermonde<number[]>;
}

/** The square matrix with a column 1 / (nodes[i] + y[j]) for each y[j], followed by the powers of the nodes. */
export function cauchyVandermonde(nodes: ArrayLike<number>, y: ArrayLike<number>): CauchyVandermonde<number[]> {
  return describe({ type: "cauchy-vandermonde", nodes, y }) as CauchyVandermonde<number[]>;
}

/** The totally nonnegative matrix with this bidiagonal decomposition (Koev 2005, section 4). */
export function totallyNonnegative(bd: MatrixLike): TotallyNonnegative<number[][]> {
  return describe({ type: "tn", bd }) as TotallyNonnegative<number[][]>;
}

/** The symmetric matrix X · diag(d) · Xᵀ. */
export function symmetricRrd(X: MatrixLike, d: ArrayLike<number>): SymmetricRrd<number[], number[][]> {
  return describe({ type: "symmetric-rrd", X, d }) as SymmetricRrd<number[], number[][]>;
}

/** The matrix X · diag(d) · Yᵀ. */
export function rrd(X: MatrixLike, d: ArrayLike<number>, Y: MatrixLike): Rrd<number[], number[][]> {
  return describe({ type: "rrd", X, d, Y }) as Rrd<number[], number[][]>;
}

/** The matrix with this diagonal, p[i]·q[j] below it and u[i]·v[j] above it. */
export function semiseparable(
  diag: ArrayLike<number>,
  generators: Pick<Semiseparable, "p" | "q" | "u" | "v">,
): Semiseparable<number[]> {
  checkOptions(generators, ["p", "q", "u", "v"]);
  return describe({ type: "semiseparable", diag, ...generators }) as Semiseparable<number[]>;
}
