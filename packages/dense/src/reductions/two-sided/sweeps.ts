import { HraError, type Rotation, sumError, wide } from "@hra/core";
import { reportProgress, SMALLEST_NORMAL, UNIT_ROUNDOFF } from "@hra/core/internal";
import { reflectorKernels, type TwoSidedKernels, twoSidedKernels, type Workspace } from "@hra/kernels";
import { type Block, blockRoom, identityBlock, placeOf } from "../../blocks/block.ts";
import type { BlockSvd } from "../../svd/frame.ts";
import { lostSineError } from "../underflow.ts";
import type { AngleFormula } from "./angles.ts";

/** Convergence is quadratic; a dozen sweeps are usual. */
const MAX_SWEEPS = 100;
/** With cosines that add up to more than this, a diagonal entry changes by less than half. */
const SMALL_ANGLES = 1.75;

/** Adds ±90° so that the cosine stays nonnegative, and returns that sign. */
function quarterTurn(rotation: Rotation): number {
  const sign = rotation.s > 0 ? -1 : 1;
  const { c, s } = rotation;
  rotation.c = Math.abs(s);
  rotation.s = sign * c;
  return sign;
}

/**
 * Kogbetliantz's method on an upper triangle. A row-cyclic sweep leaves a lower triangle, which is written transposed
 * over the upper one; so left and right change places after every sweep.
 */
class Triangle {
  private readonly n: number;
  private readonly heap: Float64Array;
  private readonly kernels: TwoSidedKernels;
  private readonly angles: AngleFormula;
  private readonly R: Block;
  /** The pivot row, copied so that its entries are consecutive. */
  private readonly row: number;
  /** What rounding has kept out of each diagonal entry. It goes in with the next small change. */
  private readonly deferred: Float64Array;
  private readonly left: Rotation = { c: 1, s: 0, r: 0 };
  private readonly right: Rotation = { c: 1, s: 0, r: 0 };
  readonly diagonal: Float64Array;
  /** The vectors that the rotations from the left and from the right go to. */
  private readonly vectors: Block[];

  constructor(workspace: Workspace, R: Block, angles: AngleFormula, vectors: Block[]) {
    this.n = R.nrows;
    this.heap = workspace.heap;
    this.kernels = workspace.load(twoSidedKernels);
    this.angles = angles;
    this.R = R;
    this.row = workspace.allocate(this.n);
    this.deferred = new Float64Array(this.n);
    this.diagonal = this.deferred.map((_, j) => this.heap[placeOf(R, j, j)]);
    this.vectors = vectors;
  }

  /** One sweep; returns how many rotations it needed. */
  sweep(): number {
    const { n, heap, R, row, diagonal } = this;
    let rotations = 0;
    for (let j = 0; j < n - 1; j++) {
      for (let k = j + 1; k < n; k++) heap[row + k] = heap[placeOf(R, j, k)];
      for (let k = j + 1; k < n; k++) {
        const g = heap[row + k];
        heap[row + k] = 0;
        const mean = Math.sqrt(Math.abs(diagonal[j])) * Math.sqrt(Math.abs(diagonal[k]));
        // Subnormal entries, such as the remains of a matrix of low rank, are rounded too coarsely to converge.
        if (Math.abs(g) <= Math.max(UNIT_ROUNDOFF * mean, SMALLEST_NORMAL)) continue;
        this.diagonalize(j, k, g);
        this.rotate(j, k);
        rotations++;
      }
      for (let k = j + 1; k < n; k++) heap[placeOf(R, j, k)] = heap[row + k];
    }
    this.vectors.reverse();
    return rotations;
  }

  /** Finds the rotations and the diagonal of the 2×2 problem, with its larger entry first. */
  private diagonalize(j: number, k: number, g: number): void {
    const { diagonal, deferred, left, right } = this;
    const f = diagonal[j];
    const h = diagonal[k];
    this.angles(f, g, h, left, right);
    const cosines = left.c + right.c;
    if (cosines > SMALL_ANGLES) {
      this.addToDiagonal(j, (right.s / cosines) * g);
      this.addToDiagonal(k, -(left.s / cosines) * g);
    } else {
      // The sum for the smaller entry cancels, so it comes from the determinant.
      const first = left.c * (f * right.c + g * right.s) + left.s * h * right.s;
      const second = left.s * (f * right.s - g * right.c) + left.c * h * right.c;
      const ordered = Math.abs(first) >= Math.abs(second);
      const larger = (ordered ? first : second) || Math.abs(g);
      const smaller = Math.abs(f) >= Math.abs(h) ? (f / larger) * h : (h / larger) * f;
      diagonal[ordered ? j : k] = larger;
      diagonal[ordered ? k : j] = smaller;
      deferred[j] = deferred[k] = 0;
    }
    if (Math.abs(diagonal[j]) >= Math.abs(diagonal[k])) return;
    const sign = quarterTurn(left) * quarterTurn(right);
    exchange(diagonal, j, k, sign);
    exchange(deferred, j, k, sign);
  }

  private addToDiagonal(j: number, change: number): void {
    const { diagonal, deferred } = this;
    const term = deferred[j] + change;
    const sum = diagonal[j] + term;
    deferred[j] = sumError(diagonal[j], term, sum);
    diagonal[j] = sum;
  }

  /** Rotates the rest of rows and columns j and k. Every part left out is zero. */
  private rotate(j: number, k: number): void {
    const { n, R, row, left, right, vectors } = this;
    const { rotateCorrected } = this.kernels;
    const column = placeOf(R, 0, k);
    // The rows before column j (stored transposed), the columns between the rows, and the rows after column k.
    rotateCorrected(j, placeOf(R, 0, j), column, 1, left.c, left.s);
    rotateCorrected(k - j - 1, row + j + 1, column + j + 1, 1, right.c, right.s);
    rotateCorrected(n - k - 1, row + k + 1, placeOf(R, k, k + 1), R.stride, left.c, left.s);
    if (vectors.length === 0) return;
    rotateCorrected(n, placeOf(vectors[0], 0, j), placeOf(vectors[0], 0, k), 1, left.c, left.s);
    rotateCorrected(n, placeOf(vectors[1], 0, j), placeOf(vectors[1], 0, k), 1, right.c, right.s);
  }
}

function exchange(x: Float64Array, j: number, k: number, sign: number): void {
  const held = x[j];
  x[j] = sign * x[k];
  x[k] = sign * held;
}

/** The doubles that {@link kogbetliantz} reserves. */
export function kogbetliantzRoom(n: number, vectors: boolean): number {
  return n + (vectors ? blockRoom(n, n) : 0);
}

/**
 * The SVD of Rᵀ, for the upper triangle R of a square block, which it overwrites. It finds the vectors if it is given a
 * block for U. Araki (2021), section 5.
 */
export function kogbetliantz(workspace: Workspace, R: Block, angles: AngleFormula, U?: Block): BlockSvd {
  const n = R.ncols;
  const V = U && identityBlock(workspace, n);
  if (U && V) workspace.heap.copyWithin(U.at, V.at, placeOf(V, 0, n));
  const triangle = new Triangle(workspace, R, angles, U && V ? [V, U] : []);
  for (let sweep = 1; triangle.sweep() > 0; sweep++) {
    if (sweep === MAX_SWEEPS) {
      throw new HraError("NO_CONVERGENCE", `two-sided Jacobi did not converge in ${sweep} sweeps; use another method`);
    }
    reportProgress("two-sided Jacobi sweeps", sweep / (sweep + 3));
  }
  triangle.diagonal.forEach((entry, j) => {
    if (U && entry < 0) workspace.load(reflectorKernels).divide(n, -1, placeOf(U, 0, j));
  });
  const sizes = triangle.diagonal.map(Math.abs);
  return { values: Array.from(sizes, (size) => wide(size)), U, V, extraError: lostSineError(sizes.sort().reverse()) };
}
