// A Vandermonde matrix is C·W, where C is a complex Cauchy matrix on the roots y[j] = exp(iπ(4j + 1) / 2n) of yⁿ = i,
// and W / √n is unitary (Demmel 1999, with the grid turned away from the real line). Complete pivoting needs only the
// moduli of C, so real elimination finds those, and the phases are put in afterwards.
import { Circle, type Polar, polar } from "@hra/cauchy/internal";
import { Matrix, type Wide, wide, wideAdd, wideDivide, wideSubtract, wideToNumber } from "@hra/core";
import { reportProgress } from "@hra/core/internal";
import { vectorKernels, withWorkspace } from "@hra/kernels";
import { multiply } from "../graded.ts";
import type { Rrd } from "../rrd.ts";
import { eliminateCompletely, type Place } from "./schur.ts";

/** Real nodes, by what the factorization needs of them. Each number is right to a few roundings. */
interface Nodes {
  readonly count: number;
  /** x[i]^t. */
  power(i: number, t: number): Wide;
  /** x[i] − target, for a target of −1, 0 or 1. */
  offset(i: number, target: number): Wide;
  /** x[i] − x[k]. */
  gap(i: number, k: number): Wide;
}

type Phase = Pick<Polar, "c" | "s">;

function times(a: Phase, b: Phase): Phase {
  return { c: a.c * b.c - a.s * b.s, s: a.c * b.s + a.s * b.c };
}

function over(a: Phase, b: Phase): Phase {
  return times(a, { c: b.c, s: -b.s });
}

/** The function x[i] − y[j]. Near ±1, where the grid comes close to the nodes, both are measured from there. */
function differences(nodes: Nodes, n: number): (i: number, j: number) => Polar {
  const halves = new Circle(2 * n);
  const offsets = [-1, 0, 1].map((target) => Array.from({ length: nodes.count }, (_, i) => nodes.offset(i, target)));
  return (i, j) => {
    const angle = 4 * j + 1;
    const [cosine, imag] = [halves.cos(2 * angle), -halves.sin(2 * angle)];
    if (cosine > 0.75) return polar(wideAdd(offsets[2][i], wide(2 * halves.sin(angle) ** 2)), imag);
    if (cosine < -0.75) return polar(wideSubtract(offsets[0][i], wide(2 * halves.cos(angle) ** 2)), imag);
    return polar(wideSubtract(offsets[1][i], wide(cosine)), imag);
  };
}

/** The complex factors, as [Re X, Im X] and [Re Y; Im Y]. Y takes the phases of the pivots. */
function withPhases(
  { X, Y, rank, pivots }: Rrd & { readonly pivots: readonly Place[] },
  scales: readonly Phase[],
  difference: (i: number, j: number) => Phase,
): { left: Matrix; right: Matrix } {
  const [m, n] = [X.nrows, Y.nrows];
  const circle = new Circle(n);
  const [left, right] = [new Matrix(m, 2 * rank), new Matrix(2 * n, rank)];
  const rowPhases = [...scales];
  const columnPhases: Phase[] = Array(n).fill({ c: 1, s: 0 });
  for (const [k, [p, q]] of pivots.entries()) {
    const pivotRow = rowPhases[p];
    const pivot = over(pivotRow, difference(p, q));
    for (let i = 0; i < m; i++) {
      rowPhases[i] = over(rowPhases[i], difference(i, q));
      const { c, s } = over(rowPhases[i], pivot);
      left.set(i, k, c * X.get(i, k));
      left.set(i, rank + k, s * X.get(i, k));
    }
    for (let j = 0; j < n; j++) {
      const phase = over(columnPhases[j], difference(p, j));
      const { c, s } = times(phase, pivotRow);
      right.set(j, k, c * Y.get(j, k));
      right.set(n + j, k, s * Y.get(j, k));
      const angle = 2 * (q + j) + 1 + n;
      columnPhases[j] = times(phase, { c: circle.cos(angle), s: circle.sin(angle) });
    }
  }
  return { left, right };
}

/** Modified Gram–Schmidt on the complex columns [Re Y; Im Y]: Y = Q·(re + i·im), with a positive diagonal. */
function orthonormalize(Y: Matrix): { Q: Matrix; re: Matrix; im: Matrix } {
  const { nrows: length, ncols: rank } = Y;
  const n = length / 2;
  const [re, im] = [new Matrix(rank, rank), new Matrix(rank, rank)];
  return withWorkspace(length * (rank + 1), (workspace) => {
    const { heap } = workspace;
    const { dot, addMultiple } = workspace.load(vectorKernels);
    const [first, timesI] = [workspace.store(Y.data), workspace.allocate(length)];
    for (let j = 0, q = first; j < rank; j++, q += length) {
      reportProgress("orthogonalization", j / rank);
      re.set(j, j, Math.sqrt(dot(length, q, q)));
      for (let i = 0; i < length; i++) heap[q + i] /= re.get(j, j);
      for (let i = 0; i < length; i++) heap[timesI + i] = i < n ? -heap[q + n + i] : heap[q + i - n];
      for (let k = j + 1, y = q + length; k < rank; k++, y += length) {
        re.set(j, k, dot(length, q, y));
        im.set(j, k, dot(length, timesI, y));
        addMultiple(length, -re.get(j, k), q, y);
        addMultiple(length, -im.get(j, k), timesI, y);
      }
    }
    return { Q: new Matrix(length, rank, heap.slice(first, first + length * rank)), re, im };
  });
}

/** A real rank-revealing decomposition of the matrix with n ≥ 1 columns and entries x[i]^j. */
export function factorMonomial(nodes: Nodes, n: number): Rrd {
  const circle = new Circle(n);
  const difference = differences(nodes, n);
  const scales = Array.from({ length: nodes.count }, (_, i) => polar(nodes.power(i, n), -1));
  const moduli = eliminateCompletely({
    rowScale: scales.map(({ modulus }) => wideDivide(modulus, wide(n))),
    colScale: Array(n).fill(wide(1)),
    sum: (i, j) => difference(i, j).modulus,
    rowGap: nodes.gap,
    columnGap: (j, k) => wide(2 * circle.sin(2 * (k - j))),
  });
  const { d, rank } = moduli;
  const { left, right } = withPhases(moduli, scales, difference);

  // With Y = Q·T and D = diag(d), the matrix is (X·D·Tᵀ·D⁻¹)·D·(Qᵀ·W). The first factor is triangular and the last has
  // orthogonal rows, so this is the LQ factorization of a real matrix, and both are real. As d falls, both stay well
  // conditioned.
  const { Q, re, im } = orthonormalize(right);
  const graded = Matrix.tabulate(2 * rank, rank, (row, j) => {
    const k = row % rank;
    return k < j ? 0 : (row < rank ? re.get(j, k) : -im.get(j, k)) * wideToNumber(wideDivide(d[k], d[j]));
  });
  const transform = Matrix.tabulate(n, 2 * n, (k, column) => {
    const angle = (k + 1) * (4 * (column % n) + 1) - n;
    return column < n ? circle.cos(angle) : -circle.sin(angle);
  });
  return { X: multiply(left, graded), d, Y: multiply(transform, Q), rank, error: 2 * moduli.error };
}
