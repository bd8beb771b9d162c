import type { Matrix } from "@hra/core";
import { gather, identityOrder, maxAbs, timesPowerOfTwo, UNIT_ROUNDOFF } from "@hra/core/internal";
import { residualKernels, type Workspace } from "@hra/kernels";
import { allocateBlock, type Block, blockRoom, identityBlock, placeOf, productRoom } from "../blocks/block.ts";
import { factorLu, factorLuCompletely, type PivotOrders } from "../factor/pivoted-lu.ts";
import { solveTriangle, solveUnitLower, solveUpper } from "../factor/triangular.ts";
import { type EntryError, isExact } from "../svd/accuracy.ts";
import type { Balance } from "./balance.ts";
import { UNDERFLOW } from "./solution.ts";

/** A solution in the balanced unknowns. */
interface Refined {
  readonly y: Float64Array;
  /** The error is at most what a solve with the factors gets wrong of a vector of these sizes. */
  readonly unsettled: Float64Array;
}

const MAX_REFINEMENTS = 40;
/** Times the order: more than partial pivoting makes of entries below 2, unless it doubles them step after step. */
const MAX_GROWTH = 16;
const POWER_STEPS = 6;
/** A contraction this strong is not worth improving. */
const STRONG = 1e-8;
/** With an inverse beyond this, a residual could overflow. */
const MAX_INVERSE = 1e180;

/** The doubles that a {@link SquareSystem} reserves. */
export function squareSystemRoom(n: number): number {
  return 3 * blockRoom(n, n) + 2 * n + productRoom(n);
}

/**
 * A square matrix, balanced and in pivot order, as B ≈ L·U; and bounds on what that is worth.
 *
 * A solve with the factors is exact for a matrix within γ·|L|·|U| of B, so it gets a vector v wrong by at most G·|v|,
 * with G = γ·|B⁻¹|·|L|·|U| (Higham 2002, Theorem 9.4). No scaling changes the spectral radius of G.
 */
export class SquareSystem {
  readonly B: Block;
  readonly factors: Block;
  /** B⁻¹, as the factors give it. */
  readonly inverse: Block;
  readonly orders: PivotOrders;
  /** Entry (i, j) of B is entry (rowOrder[i], columnOrder[j]) of A over 2^(rows[i] + columns[j]). */
  readonly scales: Balance;
  /** False where a pivot is 0, or the inverse is out of range. */
  readonly isSolvable: boolean;
  /** G·weights ≤ contraction·weights, with the error of the entries counted into G. Below 1, B is not singular. */
  contraction = Infinity;
  weights: Float64Array;
  /** The two words of a residual. */
  readonly high: number;
  readonly low: number;
  private readonly workspace: Workspace;
  private readonly entryError: EntryError;
  /** What underflow in a residual can do to each unknown. */
  private readonly floor: Float64Array;

  constructor(workspace: Workspace, A: Matrix, { rows, columns }: Balance, entryError: EntryError) {
    const { heap } = workspace;
    const n = A.nrows;
    const fill = (block: Block, { rowOrder, columnOrder }: PivotOrders): Block => {
      columnOrder.forEach((j, l) => {
        for (let k = 0; k < n; k++) {
          heap[placeOf(block, k, l)] = timesPowerOfTwo(A.get(rowOrder[k], j), -rows[rowOrder[k]] - columns[j]);
        }
      });
      return block;
    };
    const asGiven = { rowOrder: identityOrder(n), columnOrder: identityOrder(n) };
    const factors = fill(allocateBlock(workspace, n, n), asGiven);
    const partial = { ...asGiven, rowOrder: factorLu(workspace, factors) };
    const hasGrown = maxAbs(heap, factors.at, placeOf(factors, 0, n)) > MAX_GROWTH * n;
    this.orders = hasGrown ? factorLuCompletely(workspace, fill(factors, asGiven)) : partial;
    this.workspace = workspace;
    this.entryError = entryError;
    this.factors = factors;
    this.B = fill(allocateBlock(workspace, n, n), this.orders);
    this.scales = { rows: gather(rows, this.orders.rowOrder), columns: gather(columns, this.orders.columnOrder) };
    this.inverse = identityBlock(workspace, n);
    solveTriangle(workspace, "unit lower", this.factors, this.inverse);
    solveTriangle(workspace, "upper", this.factors, this.inverse);
    this.high = workspace.allocate(n);
    this.low = workspace.allocate(n);
    this.weights = new Float64Array(n).fill(1);
    const rowSums = this.absTimes(this.inverse, this.weights);
    this.floor = rowSums.map((sum) => sum * n * UNDERFLOW);
    this.isSolvable = rowSums.every((sum) => sum < MAX_INVERSE);
    if (this.isSolvable) this.findContraction();
  }

  /**
   * Solves B·y = b, and corrects y by residuals in double-double (Demmel et al. 2006), until that changes nothing or the
   * error is surely below `goal` times the largest unknown.
   */
  refine(b: Float64Array, goal: number): Refined {
    const { workspace, factors, high, contraction } = this;
    const y = new Float64Array(b.length);
    const correction = workspace.view(high, b.length);
    for (let step = 0, previous = Infinity; step < MAX_REFINEMENTS; step++) {
      this.findResidual(b, y);
      solveUnitLower(workspace, factors, high);
      solveUpper(workspace, factors, high);
      const size = this.weightedNorm(correction);
      const hasStalled = !(size < previous / 2);
      if (hasStalled && step > 0 && !(contraction < 1)) break;
      for (let i = 0; i < y.length; i++) y[i] += correction[i];
      const norm = this.weightedNorm(y);
      const isSettled = size <= UNIT_ROUNDOFF * norm || contraction * size <= goal * norm;
      if (isSettled || hasStalled) break;
      previous = size;
    }
    return { y, unsettled: y.map((entry, i) => Math.abs(correction[i]) + UNIT_ROUNDOFF * Math.abs(entry)) };
  }

  /** A bound on the error of each unknown, in O(n) for exact entries. */
  boundError({ y, unsettled }: Refined): Float64Array {
    const { contraction, weights } = this;
    if (!(contraction < 1)) return y.map(() => Infinity);
    const inherent = this.inherentError(y);
    const size = (contraction * this.weightedNorm(unsettled) + this.weightedNorm(inherent)) / (1 - contraction);
    return weights.map((weight) => size * weight);
  }

  /** A bound that follows the entries more closely than `error`, which must be one too; O(n²). */
  tightenError({ y, unsettled }: Refined, error: Float64Array): Float64Array {
    const inherent = this.inherentError(y);
    const spread = this.amplify(error.map((bound, i) => bound + unsettled[i]));
    return error.map((bound, i) => Math.min(bound, spread[i] + inherent[i]));
  }

  /** The part of the error that no refinement removes. */
  private inherentError(y: Float64Array): Float64Array {
    if (isExact(this.entryError)) {
      const largest = Math.max(1, maxAbs(y) * (Number.MIN_VALUE / UNDERFLOW));
      return this.floor.map((least) => least * largest);
    }
    return this.absTimes(this.inverse, this.entrySlack(y)).map((bound, i) => bound + this.floor[i]);
  }

  /** |ΔB|·|v|, where ΔB is the error of the entries. */
  private entrySlack(v: Float64Array): Float64Array {
    const { relativeError, absoluteError } = this.entryError;
    const { rows, columns } = this.scales;
    const slack = relativeError === 0 ? v.map(() => 0) : this.absTimes(this.B, v).map((sum) => relativeError * sum);
    for (let j = 0; j < v.length && absoluteError > 0; j++) {
      for (let i = 0; i < v.length; i++) {
        slack[i] += Math.max(Number.MIN_VALUE, timesPowerOfTwo(absoluteError, -rows[i] - columns[j])) * Math.abs(v[j]);
      }
    }
    return slack;
  }

  /** G·v. */
  private amplify(v: Float64Array): Float64Array {
    const gamma = (2 + Math.sqrt(v.length)) * UNIT_ROUNDOFF;
    const upper = this.absTimes(this.factors, v, "upper");
    const lower = this.absTimes(this.factors, upper, "below");
    const slack = this.entrySlack(v).map((sum, i) => sum + gamma * (upper[i] + lower[i]));
    return this.absTimes(this.inverse, slack);
  }

  /** Any positive weights bound the spectral radius of G; the power method improves them. */
  private findContraction(): void {
    let weights = this.weights;
    for (let step = 0; step < POWER_STEPS && this.contraction > STRONG; step++) {
      const image = this.amplify(weights);
      const contraction = image.reduce((most, entry, i) => Math.max(most, entry / weights[i]), 0);
      if (contraction < this.contraction / 2 || (contraction < this.contraction && contraction > 0.1)) {
        this.contraction = contraction;
        this.weights = weights;
      }
      const largest = maxAbs(image);
      weights = image.map((entry) => Math.max(entry / largest, 1 / MAX_INVERSE));
    }
  }

  private weightedNorm(v: Float64Array): number {
    let norm = 0;
    for (let i = 0; i < v.length; i++) norm = Math.max(norm, Math.abs(v[i]) / this.weights[i]);
    return norm;
  }

  /** Leaves b − B·y at `high`. */
  private findResidual(b: Float64Array, y: Float64Array): void {
    const { workspace, B, high, low } = this;
    const { heap } = workspace;
    const { addMultipleExactly } = workspace.load(residualKernels);
    heap.set(b, high);
    heap.fill(0, low, low + b.length);
    for (let j = 0; j < y.length; j++) if (y[j] !== 0) addMultipleExactly(b.length, -y[j], placeOf(B, 0, j), high, low);
    for (let i = 0; i < b.length; i++) heap[high + i] += heap[low + i];
  }

  /** |M|·|v|, for all of M, its upper triangle, or what is below that. */
  private absTimes(M: Block, v: Float64Array, part: "all" | "upper" | "below" = "all"): Float64Array {
    const { heap } = this.workspace;
    const result = new Float64Array(v.length);
    for (let j = 0; j < v.length; j++) {
      const [column, size] = [placeOf(M, 0, j), Math.abs(v[j])];
      const end = part === "upper" ? j + 1 : v.length;
      for (let i = part === "below" ? j + 1 : 0; i < end; i++) result[i] += Math.abs(heap[column + i]) * size;
    }
    return result;
  }
}
