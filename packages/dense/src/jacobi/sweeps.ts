import { HraError, type Wide, wide } from "@hra/core";
import { reportProgress, UNIT_ROUNDOFF } from "@hra/core/internal";
import { reflectorKernels, type Workspace } from "@hra/kernels";
import { type Block, type Heap, placeOf } from "../blocks/block.ts";
import { type Activity, type JacobiState, RECORD, Rotator, type Span } from "./rotator.ts";

const MAX_SWEEPS = 60;
/** The sweeps that a matrix without grading takes, for the progress report. */
const USUAL_SWEEPS = 7;
/** The most doubles in one span of columns: two spans fit the second-level cache. */
const SPAN_LENGTH = 49_152;
const USUAL_SPANS = 20;
const LEAST_WIDTH = 16;
/** A column that has shrunk by 2^this is rounding error in the span of the others, and would shrink for ever. */
const VANISHED = 600;

/** Columns to make orthogonal. Column j stands for 2^exponents[j] times itself. V, if given, receives the rotations. */
export interface JacobiProblem {
  readonly X: Block;
  readonly V?: Block;
  readonly exponents?: ArrayLike<number>;
  /** As in {@link JacobiState}; 0 by default. */
  readonly negligible?: number;
}

/** Solves a problem in place, and returns the lengths of its columns. */
export type JacobiSolver = (workspace: Workspace, problem: JacobiProblem) => Wide[];

/** Two spans to rotate against each other, or the same one twice. */
export type SpanPair = readonly [Span, Span];

/** Rotates the pairs, with the effect of taking them in turn, and returns their largest activity. */
export type RotatePairs = (sweeps: JacobiSweeps, pairs: readonly SpanPair[], sweep: number) => Activity;

/** The doubles that {@link JacobiSweeps} reserves. */
export function jacobiRoom(ncols: number): number {
  return (RECORD + 1) * (ncols + 8);
}

/**
 * The course of one-sided Jacobi on the columns of X, which has at least as many rows. A sweep is `begin`, then
 * `Rotator.rotateSpans` once for each pair of spans that tile the columns (each span with itself too), in any order and
 * on any thread, then `hasConverged`.
 */
export class JacobiSweeps {
  readonly state: JacobiState;
  readonly rotator: Rotator;
  private readonly workspace: Heap;
  private readonly columns: number[] = [];
  private readonly floors: number[] = [];
  private sweep = 0;

  constructor(workspace: Workspace, { X, V, exponents, negligible = 0 }: JacobiProblem) {
    const n = X.ncols;
    const at = workspace.allocate((RECORD + 1) * n);
    this.workspace = workspace;
    this.state = {
      X,
      V,
      negligible,
      exponents: at,
      deficits: at + 1,
      squares: at + 2,
      stamps: at + 3,
      order: at + RECORD * n,
    };
    this.rotator = new Rotator(workspace, this.state);
    for (let j = 0; j < n; j++) {
      workspace.heap[at + RECORD * j] = exponents?.[j] ?? 0;
      this.rotator.settle(j);
      this.columns.push(j);
      this.floors.push(workspace.heap[at + RECORD * j] - VANISHED);
    }
  }

  /** Sorts the columns by length, and returns the number of the sweep that begins. */
  begin(): number {
    if (this.sweep === MAX_SWEEPS) {
      throw new HraError("NO_CONVERGENCE", `one-sided Jacobi has not converged in ${MAX_SWEEPS} sweeps`);
    }
    reportProgress("Jacobi sweeps", this.sweep / Math.max(USUAL_SWEEPS, this.sweep + 1));
    this.sort();
    return ++this.sweep;
  }

  /** Puts the columns in order of falling length. */
  sort(): void {
    this.columns.sort((i, j) => this.rotator.compare(j, i));
    this.workspace.heap.set(this.columns, this.state.order);
  }

  /** Ends a sweep, given the largest activity of its spans. */
  hasConverged({ cosine, tangent }: Activity): boolean {
    const { heap } = this.workspace;
    const { X, exponents, stamps } = this.state;
    for (let j = 0; j < X.ncols; j++) {
      if (heap[exponents + RECORD * j] < this.floors[j]) heap.fill(0, placeOf(X, 0, j), placeOf(X, X.nrows, j));
      if (heap[stamps + RECORD * j] === this.sweep) this.rotator.settle(j);
    }
    // A rotation disturbs the pairs before it by about the product of these two. Cosines that stay just above the
    // tolerance are rounding errors, which further sweeps would only stir.
    const { tolerance } = this.rotator;
    return X.ncols * cosine * Math.max(cosine, tangent) <= tolerance || cosine <= 4 * tolerance;
  }

  /** Scales the columns of X to length 1, except those that are 0, and returns the lengths that they stood for. */
  finish(): Wide[] {
    const { heap } = this.workspace;
    const { divide } = this.workspace.load(reflectorKernels);
    const { X, exponents, squares } = this.state;
    return this.floors.map((_, j) => {
      const length = Math.sqrt(heap[squares + RECORD * j]);
      if (length > 0) divide(X.nrows, length, placeOf(X, 0, j));
      return wide(length, heap[exponents + RECORD * j]);
    });
  }
}

/**
 * One-sided Jacobi: rotates the columns of X until they are orthogonal, and returns their lengths, the
 * singular values, in the order of the columns. X becomes the left singular vectors, with a column of zeros for each
 * value 0. V, if given, is multiplied by the right ones.
 *
 * Column j stands for 2^exponents[j] times itself. The relative error is a few ε times the condition number of X with
 * its columns scaled to length 1 (Demmel and Veselić 1992); 3mn² flops a sweep, and 2n³ more for V.
 */
export function orthogonalizeColumns(workspace: Workspace, X: Block, V?: Block, exponents?: ArrayLike<number>): Wide[] {
  return (delegate ?? sweepToConvergence)(workspace, { X, V, exponents });
}

/**
 * The values of {@link orthogonalizeColumns}, a sweep sooner: they depend on the squares of the last cosines, so X need
 * not become orthogonal.
 */
export function jacobiValues(workspace: Workspace, X: Block): Wide[] {
  return (delegate ?? sweepToConvergence)(workspace, { X, negligible: UNIT_ROUNDOFF / X.ncols });
}

// Every solver is synchronous, so this can live here rather than in the signature of each method that ends in Jacobi.
let delegate: JacobiSolver | undefined;

/** Runs `work`, with `solver` in the place of {@link sweepToConvergence}: that is how threads join in. */
export function withJacobiDelegate<Result>(solver: JacobiSolver, work: () => Result): Result {
  const outer = delegate;
  delegate = solver;
  try {
    return work();
  } finally {
    delegate = outer;
  }
}

/** The loop of one-sided Jacobi, which leaves the rotations themselves to `rotatePairs`. */
export function sweepToConvergence(
  workspace: Workspace,
  problem: JacobiProblem,
  rotatePairs: RotatePairs = rotateInTurn,
): Wide[] {
  const { X, V } = problem;
  const spans = spansOf(X.ncols, X.nrows + (V?.nrows ?? 0));
  const all = allPairs(spans);
  return workspace.scoped(() => {
    const sweeps = new JacobiSweeps(workspace, problem);
    for (let isDone = false; !isDone; ) {
      const sweep = sweeps.begin();
      // Columns of nearly equal length turn through the largest angles, and undo the work on all other pairs. A cheap
      // round among neighbours first saves about three sweeps in nine.
      if (spans.length > 2) {
        rotatePairs(sweeps, neighbourPairs(spans), sweep);
        sweeps.sort();
      }
      isDone = sweeps.hasConverged(rotatePairs(sweeps, all, sweep));
    }
    return sweeps.finish();
  });
}

/** Spans that tile `count` columns of this length. */
function spansOf(count: number, length: number): Span[] {
  const width = Math.max(LEAST_WIDTH, Math.floor(Math.min(count / USUAL_SPANS, SPAN_LENGTH / length)));
  const spans: Span[] = [];
  for (let start = 0; start < count; start += width) spans.push([start, Math.min(count, start + width)]);
  return spans;
}

/** Each span with itself and with every later one. */
function allPairs(spans: readonly Span[]): SpanPair[] {
  return spans.flatMap((first, p) => spans.slice(p).map((second): SpanPair => [first, second]));
}

/** Each span with itself and with the next. Every second span goes first, or each pair would wait for the one before. */
function neighbourPairs(spans: readonly Span[]): SpanPair[] {
  const from = (parity: number): SpanPair[] =>
    spans.flatMap((first, p) =>
      p % 2 === parity ? spans.slice(p, p + 2).map((second): SpanPair => [first, second]) : [],
    );
  return [...from(0), ...from(1)];
}

function rotateInTurn({ rotator }: JacobiSweeps, pairs: readonly SpanPair[], sweep: number): Activity {
  const largest = { cosine: 0, tangent: 0 };
  for (const [first, second] of pairs) {
    const { cosine, tangent } = rotator.rotateSpans(first, second, sweep);
    largest.cosine = Math.max(largest.cosine, cosine);
    largest.tangent = Math.max(largest.tangent, tangent);
  }
  return largest;
}
