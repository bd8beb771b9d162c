import { type Scaled, toScaled } from "@hra/cauchy/internal";
import { HraError, type Wide, wide, wideDivide } from "@hra/core";
import { exponentOf, gather, inverseOrder, maxAbs, norm2, scaleByPowerOfTwo } from "@hra/core/internal";
import { allocateBlock, applyReflectors, solveUpper, solveUpperTransposed } from "@hra/dense/internal";
import { type Workspace, withWorkspace } from "@hra/kernels";
import { factorGraded, type GradedQr, roomFor, storeGraded } from "../graded.ts";
import type { Rrd } from "../rrd.ts";

/** What applying A⁺ to b gives, with the lengths, over that of b, of the steps on the way. */
interface Applied extends Scaled {
  /** Of X⁺·b. */
  readonly coefficients: number;
  /** Of the part of b outside the range of X. */
  readonly residual: number;
}

const POWER_STEPS = 2;

/** Y⁺ᵀ·diag(d)⁻¹·X⁺, from the QR factorizations of X and Y. It lives as long as its workspace. */
class Pseudoinverse {
  readonly left: GradedQr;
  readonly right: GradedQr;
  /** d, with the exponents of the factors' columns. */
  readonly pivots: readonly Wide[];
  readonly workspace: Workspace;

  constructor(workspace: Workspace, { X, d, Y }: Rrd) {
    const left = factorGraded(workspace, storeGraded(workspace, X));
    const right = Y === X ? left : factorGraded(workspace, storeGraded(workspace, Y));
    this.workspace = workspace;
    this.left = left;
    this.right = right;
    this.pivots = d.map(({ mantissa, exponent }, k) =>
      wide(mantissa, exponent + left.exponents[k] + right.exponents[k]),
    );
  }

  /** A⁺·b, or with `transposed`, A⁺ᵀ·b. */
  apply(b: Float64Array, transposed = false): Applied {
    const { workspace, pivots } = this;
    const [from, to] = transposed ? [this.right, this.left] : [this.left, this.right];
    const shift = exponentOf(maxAbs(b));
    return workspace.scoped(() => {
      const source = allocateBlock(workspace, b.length, 1);
      const s = workspace.view(source.at, b.length);
      s.set(scaleByPowerOfTwo(gather(b, from.rowOrder), -shift));
      const length = norm2(s) || 1;
      applyReflectors(workspace, from, source, true);
      solveUpper(workspace, from.vectors, source.at);

      const places = inverseOrder(from.columnOrder);
      const w = toScaled(Array.from(to.columnOrder, (k) => wideDivide(wide(s[places[k]], shift), pivots[k])));
      const target = allocateBlock(workspace, to.vectors.nrows, 1);
      workspace.heap.set(w.values, target.at);
      solveUpperTransposed(workspace, to.vectors, target.at);
      applyReflectors(workspace, to, target);
      return {
        values: gather(workspace.view(target.at, target.nrows), inverseOrder(to.rowOrder)),
        exponent: w.exponent,
        coefficients: norm2(s, 0, pivots.length) / length,
        residual: norm2(s, pivots.length) / length,
      };
    });
  }

  /** An estimate of ‖A⁺‖₂, by the power method. */
  norm(): Wide {
    let vector: Float64Array = new Float64Array(this.left.vectors.nrows).map((_, i) => Math.sin(1 + i * i));
    let estimate = wide(0);
    for (let step = 0; step < 2 * POWER_STEPS && maxAbs(vector) > 0; step++) {
      const { values, exponent } = this.apply(vector, step % 2 === 1);
      estimate = wide(norm2(values) / norm2(vector), exponent);
      vector = values;
    }
    return estimate;
  }

  /** Throws if a factor has dependent columns, by which `apply` would divide. */
  requireIndependent(): void {
    const name = this.left.inverseNorm === Infinity ? "X" : "Y";
    if (this.left.inverseNorm + this.right.inverseNorm < Infinity) return;
    const cause = `the columns of ${name} are dependent to working precision`;
    const isSquare = [this.left, this.right].every(({ vectors }) => vectors.nrows === vectors.ncols);
    if (isSquare) throw new HraError("SINGULAR", `the matrix is singular, as ${cause}; svd gives its rank`);
    throw new HraError("NOT_APPLICABLE", `${cause}, so the decomposition does not reveal the rank; multiply it out`);
  }
}

/** Runs `work` on the pseudoinverse of a checked decomposition. */
export function withPseudoinverse<Result>(rrd: Rrd, work: (inverse: Pseudoinverse) => Result): Result {
  const room = roomFor(3, Math.max(rrd.X.nrows, rrd.Y.nrows), rrd.rank);
  return withWorkspace(room, (workspace) => work(new Pseudoinverse(workspace, rrd)));
}
