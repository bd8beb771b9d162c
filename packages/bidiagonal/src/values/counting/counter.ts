// The proof in docs/enclosures.md counts the roundings of this file, of lanes.ts and of the kernel.
import { type Wide, wide } from "@hra/core";
import { exponentOf, maxAbs, timesPowerOfTwo } from "@hra/core/internal";
import { COUNT_LANES, qdCountKernels, type Workspace, withWorkspace } from "@hra/kernels";
import type { Bands } from "../../bands.ts";
import { Lanes } from "./lanes.ts";

/** The largest entry is scaled to 2^this. */
const TOP_EXPONENT = 350;
/** 2⁻⁷⁰⁰. Beside a square above this, no underflow in the kernel matters. */
const LEAST_SQUARE = 1.90109156629516e-211;
/** The rows go through the kernels' memory in chunks of this many. */
const CHUNK = 2048;

/**
 * Counts the singular values below given points, by the signs of the pivots of the stationary qd transform
 * (Fernando and Parlett 1994, §5.2): pivot = q + t, then t ← t·(e / pivot) − x², from t = −x². Each count is exact for a
 * matrix whose entries are within a few roundings of the given ones, over any range of entries and points.
 */
export class Counter {
  readonly order: number;
  /** The number of singular values that are exactly 0. */
  readonly nullity: number;
  /** No singular value reaches this. */
  readonly ceiling: Wide;
  private readonly bands: Bands;
  /** The matrix is scaled by 2^this. */
  private readonly scaling: number;
  /** The scaled squares; NaN where one is too small but not 0, which sends its row down the wide path. */
  private readonly q: Float64Array;
  private readonly e: Float64Array;

  constructor(bands: Bands) {
    const { diag, upper } = bands;
    const top = exponentOf(Math.max(maxAbs(diag), maxAbs(upper)));
    this.bands = bands;
    this.order = diag.length;
    this.nullity = nullityOf(bands);
    this.ceiling = wide(1, top + 3);
    this.scaling = TOP_EXPONENT - top;
    this.q = new Float64Array(diag.length);
    this.e = new Float64Array(diag.length);
    diag.forEach((entry, k) => {
      this.q[k] = this.plainSquare(entry);
      this.e[k] = this.plainSquare(upper[k] ?? 0);
    });
  }

  /** The number of singular values below each of these positive points. */
  countBelow(points: readonly Wide[]): Int32Array {
    const counts = new Int32Array(points.length);
    withWorkspace(2 * CHUNK + 4 * COUNT_LANES, (workspace) => {
      for (let first = 0; first < points.length; first += COUNT_LANES) {
        const squares = points.slice(first, first + COUNT_LANES).map((point) => this.wideSquare(point));
        counts.set(
          workspace.scoped(() => this.countSideBySide(workspace, squares)),
          first,
        );
      }
    });
    return counts;
  }

  private countSideBySide(workspace: Workspace, squares: readonly Wide[]): number[] {
    const { diag, upper } = this.bands;
    const { countSteps } = workspace.load(qdCountKernels);
    const paired = squares.length % 2 === 0 ? squares : [...squares, squares[0]];
    const width = paired.length;
    const chunk = Math.min(CHUNK, this.order);
    const [q, e, state] = [chunk, chunk, 4 * COUNT_LANES].map((length) => workspace.allocate(length));
    const lanes = new Lanes(workspace.view(state, 4 * COUNT_LANES), paired, this.nullity > 0);
    for (let top = 0; top < this.order; top += chunk) {
      const rows = Math.min(chunk, this.order - top);
      workspace.heap.set(this.q.subarray(top, top + rows), q);
      workspace.heap.set(this.e.subarray(top, top + rows), e);
      let step = countSteps(0, rows, width, q, e, state);
      while (step < rows * width) {
        const row = top + Math.floor(step / width);
        const wideQ = this.wideSquare(wide(diag[row]));
        const wideE = this.wideSquare(wide(upper[row] ?? 0));
        lanes.wideStep(step % width, wideQ, wideE);
        lanes.wideStep((step % width) + 1, wideQ, wideE);
        step = countSteps(step + 2, rows, width, q, e, state);
      }
    }
    return squares.map((_, lane) => lanes.count(lane));
  }

  private plainSquare(entry: number): number {
    const scaled = timesPowerOfTwo(entry, this.scaling);
    return entry === 0 || scaled * scaled > LEAST_SQUARE ? scaled * scaled : Number.NaN;
  }

  private wideSquare({ mantissa, exponent }: Wide): Wide {
    return wide(mantissa * mantissa, 2 * (exponent + this.scaling));
  }
}

/** Each unreduced block has one zero value if any of its diagonal entries is zero, and none otherwise. */
function nullityOf({ diag, upper }: Bands): number {
  let nullity = 0;
  let singular = false;
  diag.forEach((entry, k) => {
    if (entry === 0 && !singular) nullity++;
    singular = (singular || entry === 0) && upper[k] !== 0;
  });
  return nullity;
}
