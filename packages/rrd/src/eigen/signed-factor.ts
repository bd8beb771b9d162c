import { wideAbs } from "@hra/cauchy/internal";
import { HraError, type Matrix, wideSqrt } from "@hra/core";
import type { Workspace } from "@hra/kernels";
import { factorGraded, type Graded, roomFor, storeGraded } from "../graded.ts";
import { checkSize, type SymmetricRrd } from "../rrd.ts";

/** X·diag(d)·Xᵀ as G·J·Gᵀ, with the `positives` entries 1 of J ahead of those that are −1. */
export interface SignedFactor {
  readonly G: Graded;
  readonly positives: number;
}

/** Past this, ‖X⁺‖ cannot tell the columns of X from dependent ones. */
const MAX_INVERSE_NORM = 1e13;

/** Stores G = X·√|d|, with its columns in the order of their signs. */
export function storeSignedFactor(workspace: Workspace, { X, d }: SymmetricRrd): SignedFactor {
  const order = [...d.keys()].sort((i, j) => Math.sign(d[j].mantissa) - Math.sign(d[i].mantissa));
  const roots = order.map((k) => wideSqrt(wideAbs(d[k])));
  return { G: storeGraded(workspace, X, roots, order), positives: d.filter(({ mantissa }) => mantissa > 0).length };
}

/** The doubles that either Jacobi method needs. */
export function jacobiRoomFor({ X, rank }: SymmetricRrd, vectors: boolean): number {
  if (vectors) checkSize(X.nrows, X.nrows);
  const longer = Math.max(X.nrows, rank);
  return roomFor(5, longer + 16, vectors ? longer : rank);
}

/** ‖X⁺‖ for columns of length 1. Throws `NOT_APPLICABLE` for a `method` that would not end on dependent columns. */
export function requireIndependent(workspace: Workspace, X: Matrix, method: string): number {
  const { inverseNorm } = workspace.scoped(() => factorGraded(workspace, storeGraded(workspace, X)));
  if (inverseNorm < MAX_INVERSE_NORM) return inverseNorm;
  const cause = `${method} needs a factor X with independent columns, and these are dependent to working precision`;
  throw new HraError("NOT_APPLICABLE", `${cause}; implicit Jacobi with its preconditioner takes any X`);
}
