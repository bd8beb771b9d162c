import { type DoubleDouble, dd, ddAdd, ddMultiply, ddSqrt, givens, HraError, type Rotation } from "@hra/core";
import { EPSILON, identityOrder, reportProgress, UNIT_ROUNDOFF } from "@hra/core/internal";
import type { RotatedBlock } from "@hra/kernels";
import { algebraicShift, bandEntry, gerschgorinShift, type LowerTridiagonal } from "./shifts.ts";

/** An unreduced diagonal block, and the sum of the squares of the shifts that it has taken. */
interface Block {
  start: number;
  end: number;
  shift: DoubleDouble;
}

/** Three or four steps a value are usual. */
const MAX_STEPS_PER_VALUE = 200;
/** Against a matrix of size about 1, an entry this small is dropped even before any shift. */
const NEGLIGIBLE = EPSILON * EPSILON;
/** A bound that is exact fails as a shift by rounding alone; this much of it does not. */
const SAFE_SHARE = 1 - 1e-6;

function zeros(n: number): LowerTridiagonal {
  // A step reads two places past the end of its block.
  return { alpha: new Float64Array(n + 2), beta: new Float64Array(n + 2), gamma: new Float64Array(n + 2) };
}

/**
 * Whether dropping an entry of L moves LᵀL (or LLᵀ) by at most `tolerance` in the 2-norm, where `others` is the sum of
 * the squares of the rest of its row (or column). Araki (2021), (40) and (41); what passes (38) or (39) passes these.
 */
function isNegligible(entry: number, others: number, tolerance: number): boolean {
  const size = Math.abs(entry);
  return size <= NEGLIGIBLE || size * (size + Math.sqrt(size * size + 4 * others)) <= 2 * tolerance;
}

/** The orthogonal qd iteration on a lower tridiagonal matrix. Araki (2021), Algorithms 2 and 8. */
class Iteration {
  private readonly matrix: LowerTridiagonal;
  private readonly trial: LowerTridiagonal;
  private readonly right: RotatedBlock | undefined;
  /** The column of `right` that belongs to each place of the matrix. */
  private readonly columns: Int32Array;
  private readonly rotation: Rotation = { c: 1, s: 0, r: 0 };
  readonly values: Float64Array;

  constructor([alpha, beta = [], gamma = []]: readonly ArrayLike<number>[], right: RotatedBlock | undefined) {
    this.matrix = zeros(alpha.length);
    this.matrix.alpha.set(alpha);
    this.matrix.beta.set(beta);
    this.matrix.gamma.set(gamma);
    this.trial = zeros(alpha.length);
    this.right = right;
    this.columns = identityOrder(alpha.length);
    this.values = new Float64Array(alpha.length);
  }

  run(): void {
    const n = this.values.length;
    const blocks: Block[] = [{ start: 0, end: n, shift: dd(0) }];
    for (let steps = 0; blocks.length > 0; steps++) {
      if (steps > MAX_STEPS_PER_VALUE * n) {
        throw new HraError("NO_CONVERGENCE", `orthogonal qd did not converge in ${steps} steps; use another method`);
      }
      const block = blocks[blocks.length - 1];
      this.dropNegligible(block);
      this.deflate(block);
      const split = this.lastSplit(block);
      if (block.start === block.end) blocks.pop();
      else if (split > block.start) {
        blocks.push({ ...block, start: split });
        block.end = split;
      } else this.step(block);
      reportProgress("orthogonal qd", 1 - (block.end / n) ** 2);
    }
  }

  /** One step with the best shift that succeeds. */
  private step(block: Block): void {
    const { start, end } = block;
    const best = algebraicShift(this.matrix, start, end);
    if (!this.implicitCholesky(block, best) && !this.implicitCholesky(block, SAFE_SHARE * best)) {
      if (!this.implicitCholesky(block, gerschgorinShift(this.matrix, start, end))) this.implicitCholesky(block, 0);
    }
    // A shifted step keeps the right vectors but transposes; an unshifted one, plain rotations, transposes back.
    if (this.right) this.implicitCholesky(block, 0, this.right);
  }

  /** Replaces L by Uᵀ, where UᵀU = LᵀL − τ²I. Returns false, and keeps L, if τ is too large. */
  private implicitCholesky(block: Block, tau: number, vectors?: RotatedBlock): boolean {
    const { matrix, trial, rotation, columns } = this;
    const { start, end } = block;
    let pivot = matrix.alpha[start];
    let below = matrix.beta[start];
    let next = matrix.alpha[start + 1];
    for (let i = start; i < end; i++) {
      const size = Math.abs(pivot);
      if (size < tau) return false;
      // The generalized Givens rotation takes τ out of the pivot.
      let r = tau === 0 ? pivot : Math.sqrt((size - tau) * (size + tau));
      let p = 0;
      let q = 0;
      pivot = next;
      if (below !== 0) {
        const { c, s } = givens(r, below, rotation);
        r = rotation.r;
        p = s * next;
        pivot = c * next;
        vectors?.rotate(columns[i], columns[i + 1], c, s);
      }
      below = matrix.beta[i + 1];
      next = matrix.alpha[i + 2];
      if (matrix.gamma[i] !== 0) {
        const { c, s } = givens(r, matrix.gamma[i], rotation);
        const held = p;
        r = rotation.r;
        p = c * held + s * below;
        below = c * below - s * held;
        q = s * next;
        next *= c;
        vectors?.rotate(columns[i], columns[i + 2], c, s);
      }
      trial.alpha[i] = r;
      trial.beta[i] = p;
      trial.gamma[i] = q;
    }
    matrix.alpha.set(trial.alpha.subarray(start, end), start);
    matrix.beta.set(trial.beta.subarray(start, end), start);
    matrix.gamma.set(trial.gamma.subarray(start, end), start);
    block.shift = plusSquare(block.shift, tau);
    return true;
  }

  private dropNegligible({ start, end, shift }: Block): void {
    const { alpha, beta, gamma } = this.matrix;
    const tolerance = UNIT_ROUNDOFF * shift.high;
    const candidate = Math.max(NEGLIGIBLE, Math.sqrt(tolerance));
    // The right vectors are those of LᵀL, so with them only the test on the entry's row counts.
    const columnWeight = this.right ? Infinity : 0;
    for (let k = start; k < end - 1; k++) {
      if (Math.abs(gamma[k]) <= candidate) {
        const others = Math.min(alpha[k + 2] ** 2 + beta[k + 1] ** 2, columnWeight + alpha[k] ** 2 + beta[k] ** 2);
        if (isNegligible(gamma[k], others, tolerance)) gamma[k] = 0;
      }
      if (Math.abs(beta[k]) <= candidate) {
        const row = alpha[k + 1] ** 2 + bandEntry(gamma, k - 1) ** 2;
        if (isNegligible(beta[k], Math.min(row, columnWeight + alpha[k] ** 2 + gamma[k] ** 2), tolerance)) beta[k] = 0;
      }
    }
  }

  /**
   * Takes out every diagonal entry that is alone in its row and column. That need not be the last: gamma may reach over
   * it, as when beta is 0 and the matrix is two bidiagonal ones interleaved.
   */
  private deflate(block: Block): void {
    const { alpha, beta, gamma } = this.matrix;
    for (let i = block.end - 1; i >= block.start; i--) {
      if (beta[i] !== 0 || gamma[i] !== 0 || bandEntry(beta, i - 1) !== 0 || bandEntry(gamma, i - 2) !== 0) continue;
      const value = block.shift.high === 0 ? Math.abs(alpha[i]) : ddSqrt(plusSquare(block.shift, alpha[i])).high;
      this.values[this.columns[i]] = value;
      if (i > block.start) [beta[i - 1], gamma[i - 1]] = [gamma[i - 1], 0];
      for (const array of [alpha, beta, gamma, this.columns]) array.copyWithin(i, i + 1, block.end);
      block.end--;
    }
  }

  /** Where the block's last unreduced part starts. */
  private lastSplit({ start, end }: Block): number {
    const { beta, gamma } = this.matrix;
    for (let k = end - 1; k > start; k--) {
      if (beta[k - 1] === 0 && gamma[k - 1] === 0 && bandEntry(gamma, k - 2) === 0) return k;
    }
    return start;
  }
}

function plusSquare(sum: DoubleDouble, x: number): DoubleDouble {
  return ddAdd(sum, ddMultiply(dd(x), dd(x)));
}

/**
 * The singular values, in no order, of the lower tridiagonal matrix with these bands, whose norm is about 1. Where
 * `right` holds the identity, its column i becomes the right singular vector of value i.
 */
export function orthogonalQd(bands: readonly ArrayLike<number>[], right?: RotatedBlock): Float64Array {
  const iteration = new Iteration(bands, right);
  iteration.run();
  return iteration.values;
}
