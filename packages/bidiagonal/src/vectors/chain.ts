import { productError, type Wide } from "@hra/core";

/**
 * An upper bidiagonal matrix as its Golub–Kahan form T: the tridiagonal matrix of order 2n with a zero diagonal and
 * the links a₀, b₀, a₁, … beside it. Its eigenvalues are ±σ, with the eigenvectors (v₀, ±u₀, v₁, ±u₁, …).
 */
export interface Chain {
  /** 2n, the order of T. Link i joins the nodes i and i + 1. */
  readonly nodes: number;
  /** Link i is `mantissa[i] · 2^exponent[i]`. */
  readonly mantissa: Float64Array;
  readonly exponent: Float64Array;
  /** The squares of the mantissas as double-doubles, each disturbed by less than an eighth of a rounding error. */
  readonly squareHigh: Float64Array;
  readonly squareLow: Float64Array;
}

/** 2⁻⁵⁶, the largest relative disturbance of a square. */
const DISTURBANCE = 1.3877787807814457e-17;

/** A number in [−1, 1) that looks random, and differs for each index. */
function scramble(index: number): number {
  let bits = Math.imul(index + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return (bits ^ (bits >>> 15)) / 0x80000000;
}

/**
 * The chain of the matrix of order n with these entries. The disturbance is invisible in double precision, yet it
 * parts equal singular values by far more than double-double arithmetic needs to tell their vectors apart.
 */
export function toChain(n: number, diag: (k: number) => Wide, upper: (k: number) => Wide): Chain {
  const links = Math.max(0, 2 * n - 1);
  const [mantissa, exponent, squareHigh, squareLow] = Array.from({ length: 4 }, () => new Float64Array(links));
  for (let i = 0; i < links; i++) {
    const link = i % 2 === 0 ? diag(i >> 1) : upper(i >> 1);
    const square = link.mantissa * link.mantissa;
    mantissa[i] = link.mantissa;
    exponent[i] = link.mantissa === 0 ? -Infinity : link.exponent;
    squareHigh[i] = square;
    squareLow[i] = productError(link.mantissa, link.mantissa, square) + square * DISTURBANCE * scramble(i);
  }
  return { nodes: 2 * n, mantissa, exponent, squareHigh, squareLow };
}
