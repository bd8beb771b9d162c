import type { MatrixLike } from "@hra/core";

// Each description is generic in how it holds its vectors (V) and its arrays of rows (M): users pass any array-likes,
// while a checked description holds a Float64Array and a Matrix. Indices start at 0.

/** A matrix given entry by entry. */
export interface Dense<M = MatrixLike> {
  /** Names the structure. */
  readonly type: "dense";
  /** Entry (i, j) is `rows[i][j]`. */
  readonly rows: M;
}

/** A square bidiagonal matrix. It has `upper` or `lower`, not both. */
export interface Bidiagonal<V = ArrayLike<number>> {
  /** Names the structure. */
  readonly type: "bidiagonal";
  /** The n diagonal entries. */
  readonly diag: V;
  /** The n − 1 entries (i, i + 1). */
  readonly upper?: V;
  /** The n − 1 entries (i + 1, i). */
  readonly lower?: V;
}

/** A square tridiagonal matrix. */
export interface Tridiagonal<V = ArrayLike<number>> {
  /** Names the structure. */
  readonly type: "tridiagonal";
  /** The n − 1 entries (i + 1, i). */
  readonly lower: V;
  /** The n diagonal entries. */
  readonly diag: V;
  /** The n − 1 entries (i, i + 1). */
  readonly upper: V;
}

/** The matrix with entries rowScale[i] · colScale[j] / (x[i] + y[j]). */
export interface Cauchy<V = ArrayLike<number>> {
  /** Names the structure. */
  readonly type: "cauchy";
  /** One node for each row. */
  readonly x: V;
  /** One node for each column. No x[i] + y[j] may be 0. */
  readonly y: V;
  /** One factor for each row; all 1 by default. */
  readonly rowScale?: V;
  /** One factor for each column; all 1 by default. */
  readonly colScale?: V;
}

/** The matrix with entries nodes[i]^j. */
export interface Vandermonde<V = ArrayLike<number>> {
  /** Names the structure. */
  readonly type: "vandermonde";
  /** One node for each row, in any order. */
  readonly nodes: V;
  /** The number of columns; by default the matrix is square. */
  readonly cols?: number;
}

/** The symmetric matrix with entries a^(i·j). */
export interface SymmetricVandermonde {
  /** Names the structure. */
  readonly type: "symmetric-vandermonde";
  /** The base. */
  readonly a: number;
  /** The order. */
  readonly n: number;
}

/** The matrix with entries nodes[i]^exponents[j]. */
export interface GeneralizedVandermonde<V = ArrayLike<number>> {
  /** Names the structure. */
  readonly type: "generalized-vandermonde";
  /** One node for each row, in any order. */
  readonly nodes: V;
  /** One exponent for each column: increasing integers, from 0 up. */
  readonly exponents: V;
}

/** The Bernstein basis at the nodes: entries C(degree, j) (1 − nodes[i])^(degree − j) nodes[i]^j. */
export interface BernsteinVandermonde<V = ArrayLike<number>> {
  /** Names the structure. */
  readonly type: "bernstein-vandermonde";
  /** One node for each row, in any order. */
  readonly nodes: V;
  /** One less than the number of columns; by default the matrix is square. */
  readonly degree?: number;
}

/** The Chebyshev polynomials at the nodes: the square matrix with entries T_j(nodes[i]). */
export interface ChebyshevVandermonde<V = ArrayLike<number>> {
  /** Names the structure. */
  readonly type: "chebyshev-vandermonde";
  /** One node for each row, in any order. */
  readonly nodes: V;
}

/** The square matrix with k columns 1 / (nodes[i] + y[j]), followed by the powers nodes[i]^(j − k). */
export interface CauchyVandermonde<V = ArrayLike<number>> {
  /** Names the structure. */
  readonly type: "cauchy-vandermonde";
  /** One node for each row, in any order. */
  readonly nodes: V;
  /** The k negated poles. No nodes[i] + y[j] may be 0. */
  readonly y: V;
}

/** A totally nonnegative matrix, as the product of its bidiagonal factors (Koev 2005, section 4). */
export interface TotallyNonnegative<M = MatrixLike> {
  /** Names the structure. */
  readonly type: "tn";
  /** The array BD(A): positive pivots on its diagonal, nonnegative multipliers off it. It may be rectangular. */
  readonly bd: M;
}

/** The symmetric matrix X · diag(d) · Xᵀ. */
export interface SymmetricRrd<V = ArrayLike<number>, M = MatrixLike> {
  /** Names the structure. */
  readonly type: "symmetric-rrd";
  /** The factor, with a column for each entry of d; the better conditioned, the more accurate the results. */
  readonly X: M;
  /** The diagonal, of any signs and sizes. */
  readonly d: V;
}

/** The matrix X · diag(d) · Yᵀ. */
export interface Rrd<V = ArrayLike<number>, M = MatrixLike> {
  /** Names the structure. */
  readonly type: "rrd";
  /** The left factor, with a column for each entry of d. */
  readonly X: M;
  /** The diagonal, of any signs and sizes. */
  readonly d: V;
  /** The right factor, with a column for each entry of d. */
  readonly Y: M;
}

/** A diagonal plus semiseparable matrix: p[i]·q[j] below the diagonal and u[i]·v[j] above it. */
export interface Semiseparable<V = ArrayLike<number>> {
  /** Names the structure. */
  readonly type: "semiseparable";
  /** The n diagonal entries. */
  readonly diag: V;
  /** The n row generators of the lower triangle. */
  readonly p: V;
  /** The n column generators of the lower triangle. */
  readonly q: V;
  /** The n row generators of the upper triangle. */
  readonly u: V;
  /** The n column generators of the upper triangle. */
  readonly v: V;
}

/** A matrix as plain data, told apart by `type`. */
export type Description<V = ArrayLike<number>, M = MatrixLike> =
  | Dense<M>
  | Bidiagonal<V>
  | Tridiagonal<V>
  | Cauchy<V>
  | Vandermonde<V>
  | SymmetricVandermonde
  | GeneralizedVandermonde<V>
  | BernsteinVandermonde<V>
  | ChebyshevVandermonde<V>
  | CauchyVandermonde<V>
  | TotallyNonnegative<M>
  | SymmetricRrd<V, M>
  | Rrd<V, M>
  | Semiseparable<V>;

/** Whatever is taken as a matrix: a description, or a dense matrix in any of its usual forms. */
export type MatrixInput = Description | MatrixLike;
