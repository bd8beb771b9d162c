import { HraError } from "@hra/core";
import { checkLimit } from "@hra/core/internal";
import type { MatrixInput } from "@hra/structured";
import { type Checked, checkMatrix, expand, sizeOf } from "@hra/structured/internal";
import { type Bd, splitPivots } from "../bd/bd.ts";
import { checkExactSize, exactBd } from "../exact/elimination.ts";
import { Grid } from "../wide/grid.ts";
import { isPlainLayout, type Layout, plainLayout } from "./layout.ts";
import { planBernstein, planCauchy, planCauchyVandermonde, planPowers } from "./nodes.ts";

/** The most entries that a decomposition may have. */
export const MAX_BD_ENTRIES = 25_000_000;
/** The largest m·n·min(m, n) of an O(n³) algorithm: order 2000. */
const MAX_CUBIC_WORK = 8e9;

/** A matrix that is totally nonnegative in some layout, and the way to its decomposition. */
export interface Plan {
  readonly layout: Layout;
  /** The decomposition of T. It may share memory with the description, so nothing may change it. */
  build(): Bd;
}

/** Why a matrix has no plan. */
export interface Objection {
  /** A clause, such as "nodes[3] is negative". */
  readonly reason: string;
  /** Whether that also makes the matrix singular, if it is square. */
  readonly singular?: boolean;
}

/** Looks for a totally nonnegative layout: in O(n log n) for nodes, but by exact elimination for stored entries. */
export function planOf(matrix: Checked): Plan | Objection {
  const [nrows, ncols] = sizeOf(matrix);
  const largest = Math.max(nrows * ncols, nrows, ncols);
  checkLimit(`the size of a ${nrows}×${ncols} bidiagonal decomposition`, largest, MAX_BD_ENTRIES);
  switch (matrix.type) {
    case "tn":
      return { layout: plainLayout(nrows, ncols), build: () => splitPivots(Grid.of(matrix.bd), 0) };
    case "cauchy":
      return planCauchy(matrix);
    case "cauchy-vandermonde":
      return planCauchyVandermonde(matrix);
    case "vandermonde":
      return planPowers(
        matrix.nodes,
        new Float64Array(ncols).map((_, j) => j),
      );
    case "generalized-vandermonde":
      return planPowers(matrix.nodes, matrix.exponents);
    case "bernstein-vandermonde":
      return planBernstein(matrix.nodes, ncols - 1);
    case "dense":
    case "bidiagonal":
    case "tridiagonal": {
      if (matrix.type !== "dense") checkExactSize(nrows, ncols);
      const bd = exactBd(expand(matrix).entries);
      return typeof bd === "string" ? { reason: bd } : { layout: plainLayout(nrows, ncols), build: () => bd };
    }
    default:
      return { reason: `there is no accurate bidiagonal decomposition for a ${matrix.type} matrix` };
  }
}

/** The error for a problem that the methods of this package cannot take. */
export function notApplicable(reason: string): HraError {
  return new HraError("NOT_APPLICABLE", `the totally nonnegative methods do not apply: ${reason}`);
}

/** The error for an objection that makes a square matrix singular. */
export function singularError({ reason }: Objection): HraError {
  return new HraError(
    "SINGULAR",
    `the matrix is singular: ${reason}; remove that row or column, or fit by least squares`,
  );
}

/** The plan for a caller's matrix. Throws if there is none. */
export function checkPlan(A: MatrixInput): Plan {
  const plan = planOf(checkMatrix(A));
  if ("reason" in plan) throw notApplicable(plan.reason);
  return plan;
}

/** Throws `TOO_LARGE` if O(n³) work on this shape would take more than a few minutes. */
export function checkCubicWork(nrows: number, ncols: number): void {
  const work = nrows * ncols * Math.min(nrows, ncols);
  checkLimit(
    `the work m·n·min(m, n) for this ${nrows}×${ncols} matrix`,
    work,
    MAX_CUBIC_WORK,
    "the largest order is 2000",
  );
}

/** Throws `INVALID_INPUT` unless the shape is square. */
export function checkSquare(call: string, [nrows, ncols]: readonly number[]): void {
  if (nrows === ncols) return;
  throw new HraError("INVALID_INPUT", `${call} needs a square matrix, and this one is ${nrows}×${ncols}`);
}

/** The plan for a caller's matrix that must be totally nonnegative as it stands. */
export function checkPlainPlan(A: MatrixInput): Plan {
  const plan = checkPlan(A);
  if (isPlainLayout(plan.layout)) return plan;
  throw notApplicable("the nodes must increase and the scales be positive; sort the nodes");
}

/** The decomposition of such a matrix, for O(n³) work. */
export function checkPlainBd(A: MatrixInput): Bd {
  const { layout, build } = checkPlainPlan(A);
  checkCubicWork(layout.nrows, layout.ncols);
  return build();
}
