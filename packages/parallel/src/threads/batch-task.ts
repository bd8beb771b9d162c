import { cond, det, eig, inv, type MatrixInput, solve, svd } from "@hra/linalg";
import { fromFailure, toFailure } from "../failure.ts";

/** One problem of a batch, in a form that can cross to a worker. */
export interface Problem {
  readonly matrix: MatrixInput;
  readonly b?: Float64Array;
}

/** The calls of the front door that a batch can make. */
export const BATCH_CALLS = {
  svd: ({ matrix }, options) => svd(matrix, options),
  eig: ({ matrix }, options) => eig(matrix, options),
  solve: ({ matrix, b = [] as ArrayLike<number> }, options) => solve(matrix, b, options),
  inv: ({ matrix }, options) => inv(matrix, options),
  det: ({ matrix }, options) => det(matrix, options),
  cond: ({ matrix }, options) => cond(matrix, options),
} satisfies Record<string, (problem: Problem, options: object) => object>;

/** Consecutive problems of a batch, from the one at index `first` on. */
interface Chunk {
  readonly call: keyof typeof BATCH_CALLS;
  readonly first: number;
  readonly problems: readonly Problem[];
  readonly options: object;
}

/** Runs `work` on the problem at `index`, which any error then names. */
export function atProblem<Result>(index: number, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw fromFailure(toFailure(error), `problems[${index}]`);
  }
}

/** On a worker: the results of a chunk. */
export function answerProblems({ call, first, problems, options }: Chunk): object[] {
  return problems.map((problem, k) => atProblem(first + k, () => BATCH_CALLS[call](problem, options)));
}
