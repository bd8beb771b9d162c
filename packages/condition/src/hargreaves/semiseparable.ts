// Hargreaves (2006), §3, in the paper's letters: A = diag(z) + tril(q·pᵀ) + triu(x·yᵀ, 1).
import { givens, type Wide } from "@hra/core";
import { exponentOf, maxAbs, scaleByPowerOfTwo } from "@hra/core/internal";
import type { Semiseparable } from "../input.ts";

type Generators = Record<"z" | "p" | "q" | "x" | "y", Float64Array>;

/** R = Q₂ᵀQ₁ᵀA: τ on its diagonal and a·bᵀ + f·yᵀ above, with the rotations (φ, ψ) of Q₂ and the sums μ of Q₁. */
type Factors = Record<"mu" | "a" | "b" | "f" | "tau" | "phi" | "psi", Float64Array>;

/** (3.2) to (3.5), for the leading block of order n. */
function factor({ z, p, q, x, y }: Generators, n: number): Factors {
  const [mu, a, b, f, tau, phi, psi] = Array.from({ length: 7 }, () => new Float64Array(n + 1));
  for (let i = n - 1; i >= 0; i--) mu[i] = mu[i + 1] + q[i] * q[i];
  a[0] = 1;
  for (let i = 0, sum = 0; i < n; i++) {
    b[i] = sum * y[i] + p[i] * mu[i] + z[i] * q[i];
    a[i + 1] = q[i];
    f[i + 1] = -sum * q[i] - mu[i] * x[i];
    sum += q[i] * x[i];
  }
  const rotation = givens(1, 0);
  const rotate = (vector: Float64Array, i: number): void => {
    const top = vector[i];
    vector[i] = phi[i] * top + psi[i] * vector[i + 1];
    vector[i + 1] = phi[i] * vector[i + 1] - psi[i] * top;
  };
  for (let i = 0; i < n - 1; i++) {
    givens(a[i] * b[i] + f[i] * y[i], -z[i] * mu[i + 1], rotation);
    phi[i] = rotation.c;
    psi[i] = rotation.s;
    tau[i] = rotation.r;
    rotate(a, i);
    rotate(f, i);
  }
  phi[n - 1] = 1;
  tau[n - 1] = a[n - 1] * b[n - 1] + f[n - 1] * y[n - 1];
  return { mu, a, b, f, tau, phi, psi };
}

/** The column sums of A⁻¹ strictly below the diagonal, and the sizes on it: (3.6) and (3.9) to (3.12). */
function lowerTriangleOfInverse(generators: Generators): { sums: Float64Array; diagonal: Float64Array } {
  const { z, q, y } = generators;
  const sums = new Float64Array(z.length);
  const diagonal = z.map((entry) => 1 / Math.abs(entry));
  // Where q ends in zeros the matrix is triangular, and only the block before them needs factors.
  let n = z.length;
  while (n > 0 && q[n - 1] === 0) n--;
  if (n === 0) return { sums, diagonal };

  const { mu, a, b, f, tau, phi, psi } = factor(generators, n);
  const e = new Float64Array(n);
  e[0] = 1;
  for (let i = 1; i < n; i++) e[i] = phi[i - 1] * q[i - 1] - psi[i - 1] * e[i - 1];
  for (let i = n - 1, alongB = 0, alongY = 0, nested = 0; i >= 0; i--) {
    const restOfRow = a[i] * alongB + f[i] * alongY;
    const w = (phi[i] + psi[i] * restOfRow) / tau[i];
    const columnFactor = -psi[i] * e[i] * q[i] - phi[i] * mu[i + 1];
    sums[i] = nested * Math.abs(columnFactor);
    diagonal[i] = Math.abs((e[i] * phi[i] * q[i] - psi[i] * mu[i + 1] - columnFactor * restOfRow) / tau[i]);
    nested = Math.abs(w) + Math.abs(psi[i]) * nested;
    alongB = w * b[i] - psi[i] * alongB;
    alongY = w * y[i] - psi[i] * alongY;
  }
  return { sums, diagonal };
}

/** The paper's generators of 2^−exponent·A, with q near 1 in size, since it is squared. */
function inPaperForm({ diag, p, q, u, v }: Semiseparable, exponent: number): Generators {
  const balanced = (row: Float64Array, column: Float64Array): Float64Array[] => {
    const own = exponentOf(maxAbs(row));
    return [scaleByPowerOfTwo(row.slice(), -own), scaleByPowerOfTwo(column.slice(), own - exponent)];
  };
  const [[rows, columns], [x, y]] = [balanced(p, q), balanced(u, v)];
  const z = scaleByPowerOfTwo(diag.slice(), -exponent).map((entry, i) => entry - rows[i] * columns[i]);
  return { z, p: columns, q: rows, x, y };
}

/** The condition number in the 1-norm by Algorithm 3.1, given ‖A‖₁. Not finite where the algorithm breaks down. */
export function conditionByTwoStageQr(matrix: Semiseparable, norm: Wide): number {
  const { diag, p, q, u, v } = matrix;
  const back = (vector: Float64Array): Float64Array => vector.slice().reverse();
  const reversed = { diag: back(diag), p: back(u), q: back(v), u: back(p), v: back(q) };
  const below = lowerTriangleOfInverse(inPaperForm(matrix, norm.exponent));
  const above = lowerTriangleOfInverse(inPaperForm(reversed, norm.exponent)).sums.reverse();
  const largest = above.reduce((most, sum, j) => Math.max(most, sum + below.diagonal[j] + below.sums[j]), 0);
  return norm.mantissa * largest;
}
