import { hypot } from "@hra/core";
import { reflectorKernels, type Workspace } from "@hra/kernels";
import {
  addProduct,
  allocateBlock,
  type Block,
  blockRoom,
  type Heap,
  normAt,
  placeOf,
  productRoom,
  subBlock,
} from "../blocks/block.ts";
import { scaleAt } from "../blocks/scaling.ts";

/** Q = H₀·H₁·…, with Hₖ = I − tau[k]·v·vᵀ. Column k of `vectors` holds v below the diagonal; v is 1 on it, 0 above. */
export interface Reflectors {
  readonly vectors: Block;
  readonly tau: ArrayLike<number>;
}

/** The reflectors that are applied together, as one matrix product. */
const PANEL = 32;
/** A vector shorter than this is scaled up by 2^LIFT first, as subnormal rounding would spoil orthogonality. */
const TINY = 1e-290;
const LIFT = 200;

/**
 * Makes the reflector that takes the n ≥ 1 doubles at x to (β, 0, …, 0), and returns its tau: 0 for the identity.
 * β replaces the first of them, and the tail of v the others.
 */
export function makeReflector(workspace: Heap, n: number, x: number): number {
  const { heap } = workspace;
  const tail = normAt(workspace, n - 1, x + 1);
  if (tail === 0) return 0;
  const head = heap[x];
  const length = hypot(head, tail);
  if (length < TINY) {
    scaleAt(workspace, n, x, LIFT);
    const tau = makeReflector(workspace, n, x);
    scaleAt(workspace, 1, x, -LIFT);
    return tau;
  }
  // β has the sign opposite to the head's, so that head − β does not cancel.
  const beta = head < 0 ? length : -length;
  workspace.load(reflectorKernels).divide(n - 1, head - beta, x + 1);
  heap[x] = beta;
  return (beta - head) / beta;
}

/** The doubles that {@link applyReflectors} borrows for a block of this size. */
export function reflectorsRoom(nrows: number, ncols: number): number {
  if (Math.min(nrows, ncols) < PANEL) return 0;
  return blockRoom(nrows, PANEL) + PANEL * (PANEL + ncols) + productRoom(Math.max(nrows, ncols));
}

/** C ← Q·C, or Qᵀ·C if `transposed`. */
export function applyReflectors(
  workspace: Workspace,
  { vectors, tau }: Reflectors,
  C: Block,
  transposed = false,
): void {
  const { reflect } = workspace.load(reflectorKernels);
  const width = Math.min(tau.length, C.ncols) < PANEL ? 1 : PANEL;
  const panels = Math.ceil(tau.length / width);
  for (let step = 0; step < panels; step++) {
    const k = width * (transposed ? step : panels - 1 - step);
    if (width > 1) workspace.scoped(() => applyPanel(workspace, { vectors, tau }, k, subBlock(C, k, 0), transposed));
    else if (tau[k] !== 0) reflect(C.nrows - k, C.ncols, tau[k], placeOf(vectors, k, k), C.at + k, C.stride);
  }
}

/**
 * Applies the panel from reflector `first` on as C − V·W. Row k of W is the weight that reflector k would find on its
 * turn: tau·(vᵀC less what the reflectors before it took away). The UT transform of Joffrain et al. (2006).
 */
function applyPanel(workspace: Workspace, Q: Reflectors, first: number, C: Block, transposed: boolean): void {
  const { heap } = workspace;
  const { addColumns } = workspace.load(reflectorKernels);
  const width = Math.min(PANEL, Q.tau.length - first);
  const V = allocateBlock(workspace, C.nrows, width);
  for (let k = 0; k < width; k++) {
    const from = placeOf(Q.vectors, first + k, first + k);
    heap.copyWithin(placeOf(V, k, k), from, from + C.nrows - k);
    heap[placeOf(V, k, k)] = 1;
  }
  const gram = allocateBlock(workspace, width, width);
  const Wt = allocateBlock(workspace, C.ncols, width);
  addProduct(workspace, gram, 1, V, V, "AtB");
  addProduct(workspace, Wt, 1, C, V, "AtB");
  for (let done = 0; done < width; done++) {
    const k = transposed ? done : width - 1 - done;
    const earliest = transposed ? 0 : k + 1;
    const weights = placeOf(Wt, 0, k);
    addColumns(C.ncols, done, -1, placeOf(Wt, 0, earliest), Wt.stride, placeOf(gram, earliest, k), 1, weights);
    for (let j = 0; j < C.ncols; j++) heap[weights + j] *= Q.tau[first + k];
  }
  addProduct(workspace, C, -1, V, Wt, "ABt");
}
