import { HraError, type Inverse, Matrix, type Solution } from "@hra/core";
import { gather, inverseOrder, reportProgress, UNIT_ROUNDOFF } from "@hra/core/internal";
import { withWorkspace } from "@hra/kernels";
import { type EntryError, isExact } from "../svd/accuracy.ts";
import { balance } from "./balance.ts";
import { exactRank } from "./exact-rank.ts";
import { ErrorTally, scaleRightSide } from "./solution.ts";
import { SquareSystem, squareSystemRoom } from "./square-system.ts";

/** Each pass shrinks what the error bounds of the unknowns owe to one another by the contraction. */
const MAX_TIGHTENINGS = 24;
/** An error this far below the largest unknown leaves the last digit right in those 10,000 times smaller too. */
const FINE_GOAL = 1e-20;
/** From this order on, an inverse is refined to the last digit of each column's largest entry: half the work. */
const LARGE_INVERSE = 200;

/**
 * The solution of a square system, by LU on the balanced matrix and refinement in double-double.
 *
 * It is right to the last digit or so unless every two-sided scaling of A has a condition number near 1/ε or above.
 * 8n³/3 flops, three quarters of them for the error bound.
 */
export function solveSquare(A: Matrix, b: Float64Array, entryError: EntryError): Solution {
  return withSolvableSystem(A, entryError, (system) => {
    const tally = new ErrorTally();
    return { x: solveInto(tally, system, b, FINE_GOAL), accuracy: tally.accuracy };
  });
}

/** The inverse, with each column found as by {@link solveSquare}; about 30n³ flops. */
export function invertSquare(A: Matrix, entryError: EntryError): Inverse {
  return withSolvableSystem(A, entryError, (system) => {
    const n = A.nrows;
    const tally = new ErrorTally();
    const matrix = new Matrix(n, n);
    for (let j = 0; j < n; j++) {
      reportProgress("refining the inverse", j / n);
      const column = matrix.column(j);
      column[j] = 1;
      column.set(solveInto(tally, system, column, n < LARGE_INVERSE ? FINE_GOAL : UNIT_ROUNDOFF / 2));
    }
    return { matrix, accuracy: tally.accuracy };
  });
}

function withSolvableSystem<Result>(A: Matrix, entryError: EntryError, work: (system: SquareSystem) => Result): Result {
  return withWorkspace(squareSystemRoom(A.nrows), (workspace) => {
    const scales = balance(workspace, A);
    const system = scales && new SquareSystem(workspace, A, scales, entryError);
    if (system?.isSolvable && system.contraction < 1) return work(system);
    const rank = exactRank(A);
    if (system?.isSolvable && rank === A.nrows) return work(system);
    throw singularError(A.nrows, rank < A.nrows && isExact(entryError) ? rank : undefined);
  });
}

/** The error for a singular matrix of order n. Without a rank, it is singular only as far as doubles can tell. */
export function singularError(n: number, rank?: number): HraError {
  const cause = rank === undefined ? " to working precision" : `, with rank ${rank} of ${n}`;
  return new HraError("SINGULAR", `the matrix is singular${cause}; pinv gives the shortest least-squares solutions`);
}

function solveInto(tally: ErrorTally, system: SquareSystem, b: Float64Array, goal: number): Float64Array {
  const { rows, columns } = system.scales;
  if (system.contraction < 1 && b.every((entry) => entry === 0)) return new Float64Array(b.length);
  const { scaled, shift } = scaleRightSide(gather(b, system.orders.rowOrder), rows);
  const refined = system.refine(scaled, goal);
  const unscale = (into: ErrorTally, error: Float64Array): Float64Array =>
    refined.y.map((entry, j) => into.unscale(entry, error[j], shift - columns[j]));
  const normwise = (error: Float64Array): number => {
    const trial = new ErrorTally();
    unscale(trial, error);
    return trial.normwise;
  };

  // Undoing the balance can make a small unknown the largest, and then it needs a bound of its own.
  let error = system.boundError(refined);
  for (let pass = 0; pass < MAX_TIGHTENINGS && system.contraction < 1 && normwise(error) > 4 * UNIT_ROUNDOFF; pass++) {
    const before = error;
    error = system.tightenError(refined, before);
    if (error.every((bound, i) => bound >= before[i] / 2)) break;
  }
  // An unknown that is all error, and that the last correction still moved, is most likely a true 0.
  refined.y.forEach((entry, j) => {
    if (Math.abs(entry) > Math.min(error[j], refined.unsettled[j]) || !(system.contraction < 1)) return;
    error[j] += Math.abs(entry);
    refined.y[j] = 0;
  });
  return gather(unscale(tally, error), inverseOrder(system.orders.columnOrder));
}
