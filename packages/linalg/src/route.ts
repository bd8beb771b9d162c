import type { Checked, MatrixType } from "@hra/structured/internal";
import type { CondOptions, DetOptions, EigOptions, InvOptions, SolveOptions, SvdOptions } from "./options.ts";
import type { CondResult, DetResult, EigResult, InvResult, SolveResult, SvdResult } from "./results.ts";

/** For each call that takes a matrix: the options that its routes see, and its result. */
export interface Calls {
  svd: { options: SvdOptions; result: SvdResult };
  eig: { options: EigOptions; result: EigResult };
  solve: { options: SolveOptions & { readonly b: Float64Array }; result: SolveResult };
  inv: { options: InvOptions; result: InvResult };
  det: { options: DetOptions; result: DetResult };
  cond: { options: CondOptions & { readonly norm: 1 | 2 | "inf" }; result: CondResult };
}

export type CallName = keyof Calls;
export type OptionsOf<Call extends CallName> = Calls[Call]["options"];
export type ResultOf<Call extends CallName> = Calls[Call]["result"];

/** What a route computes. It names a method only where it chose another than its own while running. */
export type Outcome<Call extends CallName> = Omit<ResultOf<Call>, "method"> & Partial<Pick<ResultOf<Call>, "method">>;

/** The options that not every route can honour. A route that does not list one is never asked for it. */
export type Feature = "vectors" | "precision" | "certify" | "ordering";

/** A route that has accepted a problem. */
export interface Choice<Call extends CallName> {
  readonly route: Route<Call>;
  run(): ResultOf<Call>;
}

/** Finds the route for a call. Routes get it as an argument, so that one call can build on another. */
export type Choose = <Call extends CallName>(call: Call, matrix: Checked, options: OptionsOf<Call>) => Choice<Call>;

/** One way to answer a call. `auto` takes the first route that has no objection, so their order matters. */
export interface Route<Call extends CallName, Type extends MatrixType = MatrixType> {
  readonly method: ResultOf<Call>["method"];
  /** Keeps the route for `auto` alone, or for callers who name its method. By default it serves both. */
  readonly only?: "auto" | "named";
  /** The matrix types that it takes; all by default. A dense matrix with few bands arrives as a banded type. */
  readonly types?: readonly Type[];
  readonly features?: readonly Feature[];
  /** Whether it computes `smallest` and `largest` itself. Otherwise they are cut from its full result. */
  readonly subsets?: boolean;
  /** What it promises, in a few words, such as "relative, about n·ε". */
  readonly guarantee: string;
  /**
   * Looks at the problem, cheaply, and returns the work to run or an objection: a clause such as
   * "nodes[3] is negative". The matrix and the options are checked, and the matrix is the call's own copy,
   * but for `cond`, whose routes only read it.
   */
  prepare(matrix: Checked<Type>, options: OptionsOf<Call>, choose: Choose): (() => Outcome<Call>) | string;
}

/** The routes that one numeric package offers, call by call. */
export type Routes = { readonly [Call in CallName]?: readonly Route<Call>[] };

/** Declares a route for a call; `prepare` gets its matrix narrowed to the route's `types`. */
export function route<Call extends CallName, Type extends MatrixType = MatrixType>(
  _call: Call,
  definition: Route<Call, Type>,
): Route<Call> {
  return definition as unknown as Route<Call>;
}
