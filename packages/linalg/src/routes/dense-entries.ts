import { checkLimit } from "@hra/core/internal";
import { checkOrder, exactRank } from "@hra/dense/internal";
import { type Checked, type Expansion, expand, sizeOf } from "@hra/structured/internal";

/** The doubles in the kernels' memory, less room for their scratch. */
const MEMORY = 520_000_000;
/** The exact rank of a banded matrix is not worth a dense elimination past this order. */
const MAX_BANDED_ORDER = 2000;

/** The entries of any matrix, for a method that keeps `copies` of them in the kernels' memory. */
export function denseEntries(matrix: Checked, copies: number, maxOrder?: number): Expansion {
  const [nrows, ncols] = sizeOf(matrix);
  checkOrder(nrows, ncols, maxOrder);
  if (nrows * ncols * copies > MEMORY) {
    const what = `the number of entries of this ${nrows}×${ncols} ${matrix.type} matrix`;
    checkLimit(what, nrows * ncols, Math.floor(MEMORY / copies), "a dense method has 4 GiB of memory to work in");
  }
  return expand(matrix);
}

/** The rank without any rounding, of a matrix that stores its entries; undefined for the others. */
export function certainRank(matrix: Checked): number | undefined {
  const isBanded = matrix.type === "bidiagonal" || matrix.type === "tridiagonal";
  if (matrix.type !== "dense" && !(isBanded && matrix.diag.length <= MAX_BANDED_ORDER)) return undefined;
  return exactRank(expand(matrix).entries);
}
