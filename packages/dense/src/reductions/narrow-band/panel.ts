import { reflectorKernels, type Workspace } from "@hra/kernels";
import { allocateBlock, type Block, blockRoom, placeOf } from "../../blocks/block.ts";
import { type Direction, type PendingUpdates, readLine } from "../pending.ts";
import { type Elimination, eliminate } from "../reflected.ts";

/** Columns of A that stay in the cache while each vector of a panel is multiplied with them. */
const STRIP = 4;

/** A few adjacent columns (or rows) of the current matrix, and the reflectors that make them triangular. */
export class Panel {
  /** The reflectors' vectors, one a column. */
  readonly vectors: Block;
  /** Their products with the stored matrix. */
  readonly products: Block;
  private readonly workspace: Workspace;
  private readonly A: Block;
  private readonly direction: Direction;

  /** The doubles that it reserves. */
  static room(m: number, n: number, width: number): number {
    return blockRoom(m, width) + blockRoom(n, width);
  }

  constructor(workspace: Workspace, A: Block, direction: Direction, width: number) {
    const [along, across] = direction === "column" ? [A.nrows, A.ncols] : [A.ncols, A.nrows];
    this.workspace = workspace;
    this.A = A;
    this.direction = direction;
    this.vectors = allocateBlock(workspace, along, width);
    this.products = allocateBlock(workspace, across, width);
  }

  /**
   * Reads `count` lines from line `index` on, and makes their entries from `first` on triangular. `keep`
   * hears of the entries from `index` up to the one that the line's own reflector leaves.
   */
  factor(
    pending: PendingUpdates,
    index: number,
    count: number,
    first: number,
    keep: (line: number, i: number, entry: number) => void,
  ): Elimination[] {
    const { workspace, A, direction, vectors } = this;
    const { reflect } = workspace.load(reflectorKernels);
    const length = vectors.nrows;
    const found: Elimination[] = [];
    for (let k = 0; k < count; k++) {
      const line = placeOf(vectors, 0, k);
      readLine(workspace, A, direction, index + k, index, line);
      pending.correctLine(direction, index + k, index, line);
      found.forEach(({ tau }, j) => {
        reflect(length - first - j, 1, tau, placeOf(vectors, first + j, j), line + first + j, 0);
      });
      for (let i = index; i < Math.min(first + k, length); i++) keep(index + k, i, workspace.heap[line + i]);
      if (first + k < length) found.push(eliminate(workspace, length, line, first + k));
    }
    return found;
  }

  /** Multiplies `count` vectors, which are 0 before `first`, with the lines of A from `from` on, in one pass. */
  multiply(count: number, first: number, from: number): void {
    const { workspace, A, vectors, products } = this;
    const { dotColumns, addColumns } = workspace.load(reflectorKernels);
    const fromLeft = this.direction === "column";
    const top = fromLeft ? first : from;
    workspace.heap.fill(0, products.at, placeOf(products, 0, count));
    for (let j = fromLeft ? from : first; j < A.ncols; j += STRIP) {
      const [m, n, strip] = [A.nrows - top, Math.min(STRIP, A.ncols - j), placeOf(A, top, j)];
      for (let k = 0; k < count; k++) {
        if (fromLeft) dotColumns(m, n, strip, A.stride, placeOf(vectors, top, k), placeOf(products, j, k));
        else addColumns(m, n, 1, strip, A.stride, placeOf(vectors, j, k), 1, placeOf(products, top, k));
      }
    }
  }

  /** Turns product k into tau times the product with the current matrix, and returns its place. */
  weights(pending: PendingUpdates, k: number, tau: number, first: number, from: number): number {
    const { workspace, vectors, products } = this;
    const product = placeOf(products, 0, k);
    const across = this.direction === "column" ? "row" : "column";
    pending.correctProduct(across, 1, placeOf(vectors, 0, k), first, from, product);
    for (let i = from; i < products.nrows; i++) workspace.heap[product + i] *= tau;
    return product;
  }
}
