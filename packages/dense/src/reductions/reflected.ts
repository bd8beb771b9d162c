import type { Workspace } from "@hra/kernels";
import { type Block, normAt, placeOf, subBlock } from "../blocks/block.ts";
import { timesQ } from "../factor/orthogonal-factor.ts";
import { makeReflector } from "../factor/reflectors.ts";
import { type Reduced, type Sides, zeroBands } from "./reduction.ts";

/**
 * In a matrix of norm about 1, a vector this short is taken as 0. That is far below the rounding errors, and it keeps
 * products of two entries, and the remains of a matrix of low rank, out of the subnormal numbers.
 */
export const NEGLIGIBLE = 1e-140;

/** A reflector I − tau·v·vᵀ, and the one entry that it leaves of its vector. */
export interface Elimination {
  readonly tau: number;
  readonly entry: number;
}

/** Replaces the vector at x by the v that eliminates its entries after `first`. It is 1 there and 0 before. */
export function eliminate(
  workspace: Workspace,
  length: number,
  x: number,
  first: number,
  negligible: number = NEGLIGIBLE,
): Elimination {
  const { heap } = workspace;
  const lead = x + first;
  if (normAt(workspace, length - first - 1, lead + 1) <= negligible) heap.fill(0, lead + 1, x + length);
  const tau = makeReflector(workspace, length - first, lead);
  const entry = heap[lead];
  heap.fill(0, x, lead);
  heap[lead] = 1;
  return { tau, entry };
}

/** A two-sided reduction to an upper band, whose reflectors take the places of the entries that they eliminate. */
export class ReflectedBlock implements Reduced {
  readonly bands: Float64Array[];
  private readonly workspace: Workspace;
  private readonly A: Block;
  private readonly leftTau: number[] = [];
  private readonly rightTau: number[] = [];

  constructor(workspace: Workspace, A: Block, bandwidth: number) {
    this.workspace = workspace;
    this.A = A;
    this.bands = zeroBands(A.ncols, bandwidth);
  }

  /** Keeps the next reflector from the left, whose vector is at u. */
  keepLeft(u: number, { tau, entry }: Elimination): void {
    const { workspace, A } = this;
    const i = this.leftTau.push(tau) - 1;
    this.bands[0][i] = entry;
    workspace.heap.copyWithin(placeOf(A, i + 1, i), u + i + 1, u + A.nrows);
  }

  /** Keeps the next reflector from the right, whose vector is at v. */
  keepRight(v: number, { tau, entry }: Elimination): void {
    const { workspace, A, bands } = this;
    const i = this.rightTau.push(tau) - 1;
    bands[bands.length - 1][i] = entry;
    for (let j = i + bands.length; j < A.ncols; j++) workspace.heap[placeOf(A, i, j)] = workspace.heap[v + j];
  }

  transform(inner: Sides): Sides {
    const { workspace, A } = this;
    const { heap } = workspace;
    const U = timesQ(workspace, { vectors: A, tau: this.leftTau }, inner.U);
    const square = subBlock(A, 0, 0, A.ncols);
    for (let j = 0; j < A.ncols; j++) {
      for (let i = j + 1; i < A.ncols; i++) heap[placeOf(A, i, j)] = heap[placeOf(A, j, i)];
    }
    const right = { vectors: square, tau: this.rightTau, offset: this.bands.length - 1 };
    return { U, V: timesQ(workspace, right, inner.V) };
  }
}
