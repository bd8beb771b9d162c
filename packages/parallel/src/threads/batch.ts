import { checkChoice, checkVector, invalid } from "@hra/core/internal";
import type {
  CondOptions,
  CondResult,
  DetOptions,
  DetResult,
  EigOptions,
  EigResult,
  InvOptions,
  InvResult,
  MatrixInput,
  SolveOptions,
  SolveResult,
  SvdOptions,
  SvdResult,
} from "@hra/linalg";
import { checkMatrix } from "@hra/structured/internal";
import { atProblem, BATCH_CALLS, type Problem } from "./batch-task.ts";
import { restoreMatrices } from "./clones.ts";
import { splitOptions, type ThreadOptions } from "./options.ts";
import { withPool } from "./pool.ts";

/** The problem A·x = b. */
export interface LinearSystem {
  /** A. */
  readonly matrix: MatrixInput;
  /** The right-hand side. */
  readonly b: ArrayLike<number>;
}

/** For each call that a batch can make: one problem, the options, and one result. */
export interface BatchCalls {
  /** Singular values. */
  svd: [problem: MatrixInput, options: SvdOptions, result: SvdResult];
  /** Eigenvalues. */
  eig: [problem: MatrixInput, options: EigOptions, result: EigResult];
  /** Linear systems and least squares. */
  solve: [problem: LinearSystem, options: SolveOptions, result: SolveResult];
  /** Inverses. */
  inv: [problem: MatrixInput, options: InvOptions, result: InvResult];
  /** Determinants. */
  det: [problem: MatrixInput, options: DetOptions, result: DetResult];
  /** Condition numbers. */
  cond: [problem: MatrixInput, options: CondOptions, result: CondResult];
}

/** Enough chunks that uneven problems even out, and few enough that small ones do not drown in messages. */
const CHUNKS_PER_THREAD = 16;

/**
 * Makes one call of `@hra/linalg` on each of many problems, on a pool of threads, and returns the results in order.
 * Each is bit for bit what the call itself returns, and the largest input is that of the call.
 *
 * The problems are copied before the promise is returned. The first to fail ends the batch, and the error names its
 * index. Sending a problem and its result costs about as much as the SVD of a 10×10 matrix.
 */
export async function batchOnThreads<Call extends keyof BatchCalls>(
  call: Call,
  problems: readonly BatchCalls[Call][0][],
  options: BatchCalls[Call][1] & ThreadOptions = {},
): Promise<BatchCalls[Call][2][]> {
  checkChoice("call", call, Object.keys(BATCH_CALLS));
  if (!Array.isArray(problems)) throw invalid("problems", problems, "an array");
  const [settings, own] = splitOptions(call, options);
  const checked = Array.from(problems, (problem, index) => atProblem(index, () => checkProblem(call, problem)));
  const count = checked.length;
  if (count === 0) return [];

  const threads = Math.min(settings.threads, count);
  const step = Math.ceil(count / (threads * CHUNKS_PER_THREAD));
  const firsts = Array.from({ length: Math.ceil(count / step) }, (_, k) => k * step);
  let done = 0;
  const chunks = await withPool({ ...settings, threads }, (run, report) =>
    Promise.all(
      firsts.map(async (first) => {
        const chunk = { call, first, problems: checked.slice(first, first + step), options: own };
        const results = await run("answerProblems", chunk);
        done += results.length;
        report({ stage: "batch", fraction: done / count });
        return results.map(restoreMatrices);
      }),
    ),
  );
  return chunks.flat() as BatchCalls[Call][2][];
}

function checkProblem(call: keyof BatchCalls, problem: unknown): Problem {
  if (call !== "solve") return { matrix: checkMatrix(problem as MatrixInput) };
  if (typeof problem !== "object" || problem === null || !("matrix" in problem && "b" in problem)) {
    throw invalid("the problem", problem, "an object with the fields matrix and b");
  }
  return { matrix: checkMatrix(problem.matrix as MatrixInput), b: checkVector("b", problem.b) };
}
