import { checkInteger, checkVector, exponentOf, invalid, maxAbs, powerOfTwo, reportProgress } from "@hra/core/internal";
import { type Workspace, withWorkspace } from "@hra/kernels";
import { allocateBlock, blockRoom, placeOf } from "../../blocks/block.ts";
import { checkVectorOptions, type VectorOptions } from "../../checks.ts";
import { columnsOfQ, timesQRoom } from "../../factor/orthogonal-factor.ts";
import { type Bidiagonalization, checkInRange } from "../alone.ts";
import type { Direction } from "../pending.ts";
import { type Source, Stepper } from "./step.ts";

/** An m×n matrix that is known only by its products with vectors, such as a sparse one. */
export interface LinearOperator {
  /** m. */
  readonly nrows: number;
  /** n. */
  readonly ncols: number;
  /** A·x, of length m, for x of length n. */
  multiply(x: Float64Array): ArrayLike<number>;
  /** Aᵀy, of length n, for y of length m. */
  multiplyTransposed(y: Float64Array): ArrayLike<number>;
}

/** The first k steps of a bidiagonal reduction: A·V = U·B, where B has order k and U and V have k columns. */
export interface PartialBidiagonalization extends Bidiagonalization {
  /** The size of the entry that joins B to the rest of the bidiagonal: ‖AᵀU − V·Bᵀ‖₂. */
  readonly coupling: number;
}

function operatorSource(workspace: Workspace, operator: LinearOperator): Source {
  const { heap } = workspace;
  const { nrows, ncols } = operator;
  const product = (direction: Direction, x: Float64Array): Float64Array =>
    direction === "column"
      ? checkVector("multiply(x)", operator.multiply(x), nrows)
      : checkVector("multiplyTransposed(y)", operator.multiplyTransposed(x), ncols);
  return {
    nrows,
    ncols,
    negligible: 0,
    read(direction, index, _, into) {
      const coordinate = new Float64Array(direction === "column" ? ncols : nrows);
      coordinate[index] = 1;
      heap.set(product(direction, coordinate), into);
    },
    multiply(i, tau, { u, v, z, w }, pending) {
      pending.correctProduct("row", -tau, u, i, i + 1, z);
      const row = product("row", heap.slice(u, u + nrows)).map((entry, j) => (j > i ? heap[z + j] - tau * entry : 0));
      // The operator cannot be scaled beforehand, and A·ṽ would square its size.
      const scale = powerOfTwo(Math.max(-1022, Math.min(1022, -exponentOf(maxAbs(row)))));
      for (let j = 0; j < ncols; j++) heap[v + j] = row[j] * scale;
      heap.set(product("column", heap.slice(v, v + ncols)), w);
      pending.correctProduct("column", 1, v, i + 1, i + 1, w);
      return scale;
    },
  };
}

function checkOperator(operator: LinearOperator): void {
  for (const name of ["multiply", "multiplyTransposed"] as const) {
    if (typeof operator?.[name] !== "function") throw invalid(`operator.${name}`, operator?.[name], "a function");
  }
  checkInteger("operator.nrows", operator.nrows, 1);
  checkInteger("operator.ncols", operator.ncols, 1);
}

/**
 * The first `steps` steps of the Householder bidiagonalization of a matrix that is only multiplied with, never stored
 * or changed. The singular values of B approach the largest of A from below. As V starts with the first coordinate
 * vector, they may miss a value whose right vector starts with 0.
 *
 * U and V are orthonormal to a few ε without reorthogonalization, and A·V − U·B is a few ε·‖A‖, for ‖A‖ from 1e-290 to
 * 1e300. For k steps, 2k products with A and 2k with Aᵀ, and 6(m + n)k² flops; (m + n)·k up to 10⁸. Howell, Demmel,
 * Fulton, Hammarling and Marmol (2006), Algorithm II.
 */
export function partialBidiagonalization(
  operator: LinearOperator,
  steps: number,
  options: VectorOptions = {},
): PartialBidiagonalization {
  checkOperator(operator);
  const { nrows: m, ncols: n } = operator;
  const k = checkInteger("steps", steps, 1, Math.min(m, n));
  const vectors = checkVectorOptions(options);
  const kept = vectors ? k : 0;
  const room = Stepper.room(m, n, k) + blockRoom(m, kept) + blockRoom(n, kept) + timesQRoom(Math.max(m, n), kept);

  return withWorkspace(room, (workspace) => {
    const stepper = new Stepper(workspace, operatorSource(workspace, operator), k);
    const left = { vectors: allocateBlock(workspace, m, kept), tau: new Float64Array(k) };
    const right = { vectors: allocateBlock(workspace, n, kept), tau: new Float64Array(k) };
    const [diag, upper] = [new Float64Array(k), new Float64Array(k)];
    for (let i = 0; i < k; i++) {
      reportProgress("bidiagonal reduction", i / k);
      ({ tau: left.tau[i], entry: diag[i] } = stepper.eliminateColumn(i));
      if (i < n - 1) ({ tau: right.tau[i], entry: upper[i] } = stepper.eliminateRow(i, left.tau[i]));
      if (!vectors) continue;
      workspace.heap.copyWithin(placeOf(left.vectors, 0, i), stepper.u, stepper.u + m);
      workspace.heap.copyWithin(placeOf(right.vectors, 0, i), stepper.v, stepper.v + n);
    }
    checkInRange([diag, upper]);
    const result = { diag, upper: upper.slice(0, k - 1), coupling: Math.abs(upper[k - 1]) };
    if (!vectors) return result;
    const U = columnsOfQ(workspace, left, 0, k);
    const V = columnsOfQ(workspace, { ...right, tau: right.tau.subarray(0, k - 1), offset: 1 }, 0, k);
    return { ...result, U, V };
  });
}
