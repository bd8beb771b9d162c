import { Matrix } from "@hra/core";
import type { Workspace } from "@hra/kernels";
import { allocateBlock, type Block, blockRoom, normAt, placeOf, subBlock } from "../blocks/block.ts";
import { applyReflectors, makeReflector, type Reflectors, reflectorsRoom } from "../factor/reflectors.ts";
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

/** The doubles that {@link timesReflectors} borrows. */
export function timesReflectorsRoom(nrows: number, ncols: number): number {
  return blockRoom(nrows, ncols) + reflectorsRoom(nrows, ncols);
}

/**
 * The product of the reflectors and `inner`, padded with rows of zeros; it may overwrite `inner`. Column k of `vectors`
 * has its 1 in row k + `offset`.
 */
export function timesReflectors(
  workspace: Workspace,
  { vectors, tau }: Reflectors,
  offset: number,
  inner: Matrix,
): Matrix {
  const { nrows } = vectors;
  return workspace.scoped(() => {
    const C = allocateBlock(workspace, nrows, inner.ncols);
    for (let j = 0; j < C.ncols; j++) workspace.heap.set(inner.column(j), placeOf(C, 0, j));
    applyReflectors(workspace, { vectors: subBlock(vectors, offset, 0), tau }, subBlock(C, offset, 0));
    const result = inner.nrows === nrows ? inner : new Matrix(nrows, inner.ncols);
    for (let j = 0; j < C.ncols; j++) result.data.set(workspace.view(placeOf(C, 0, j), nrows), j * nrows);
    return result;
  });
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
    const U = timesReflectors(workspace, { vectors: A, tau: this.leftTau }, 0, inner.U);
    const square = subBlock(A, 0, 0, A.ncols);
    for (let j = 0; j < A.ncols; j++) {
      for (let i = j + 1; i < A.ncols; i++) heap[placeOf(A, i, j)] = heap[placeOf(A, j, i)];
    }
    return {
      U,
      V: timesReflectors(workspace, { vectors: square, tau: this.rightTau }, this.bands.length - 1, inner.V),
    };
  }
}
