import type { Wide } from "@hra/core";

/**
 * An upper bidiagonal matrix as its Golub–Kahan form T: the tridiagonal matrix of order 2n with a zero diagonal and
 * the links a₀, b₀, a₁, … beside it. Its eigenvalues are ±σ, with the eigenvectors (v₀, ±u₀, v₁, ±u₁, …).
 */
export interface Chain {
  /** 2n, the order of T. */
  readonly nodes: number;
  /** The entry that joins the nodes i and i + 1. */
  link(i: number): Wide;
}

/** The chain of the matrix with these bands, whose entries `widen` reads. */
export function toChain<Entry>(diag: ArrayLike<Entry>, upper: ArrayLike<Entry>, widen: (entry: Entry) => Wide): Chain {
  return { nodes: 2 * diag.length, link: (i) => widen((i % 2 === 0 ? diag : upper)[i >> 1]) };
}
