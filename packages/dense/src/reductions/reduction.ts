import { bidiagonalSvd, singularValues } from "@hra/bidiagonal";
import { type Matrix, wide } from "@hra/core";
import type { Workspace } from "@hra/kernels";
import type { Block } from "../blocks/block.ts";
import type { SvdCore } from "../svd/frame.ts";

/** A band matrix of order n: `bands[d][i]` is entry (i, i + d), or (i + d, i) for a lower one. */
export type Bands = readonly Float64Array[];

/** The bands of a matrix of zeros. */
export function zeroBands(n: number, bandwidth: number): Float64Array[] {
  return Array.from({ length: bandwidth + 1 }, (_, d) => new Float64Array(Math.max(0, n - d)));
}

/** The two outer factors of a product U·B·Vᵀ. */
export interface Sides {
  readonly U: Matrix;
  readonly V: Matrix;
}

/** A tall block as Q·B·Pᵀ, where B is an upper band matrix. */
export interface Reduced {
  readonly bands: Bands;
  /** Q·U and P·V for square U and V. Call it once at most: it overwrites the block, and may overwrite U and V. */
  transform(inner: Sides): Sides;
  /** As in `BlockSvd`, given the singular values of B. */
  extraError?(values: Float64Array): number;
}

/** A way to bring a block to band form. It gets the block that the `decompose` of an {@link SvdCore} gets. */
export interface Reduction extends Omit<SvdCore, "decompose"> {
  /** As in `backwardError`. */
  readonly drift?: number;
  reduce(workspace: Workspace, A: Block): Reduced;
}

/** The SVD of a square matrix, with descending values. */
export interface SquareSvd {
  readonly values: Float64Array;
  readonly sides?: Sides;
}

/** The SVD of an upper bidiagonal matrix. */
export function solveBidiagonal([diag, upper]: Bands, vectors: boolean): SquareSvd {
  if (!vectors) return singularValues(diag, upper);
  const { values, U, V } = bidiagonalSvd(diag, upper);
  return { values, sides: { U, V } };
}

/** The SVD method that reduces to band form, and decomposes that with `solve`. */
export function coreOf(reduction: Reduction, solve: (bands: Bands, vectors: boolean) => SquareSvd): SvdCore {
  return {
    preconditioned: reduction.preconditioned,
    room: reduction.room,
    decompose(workspace, A, vectors) {
      const reduced = reduction.reduce(workspace, A);
      const { values, sides } = solve(reduced.bands, vectors);
      return {
        values: Array.from(values, (value) => wide(value)),
        drift: reduction.drift,
        extraError: reduced.extraError?.(values),
        ...(sides && reduced.transform(sides)),
      };
    },
  };
}
