/** How far a long call has come. */
export interface Progress {
  /** What it is doing, in a few words, such as `"Jacobi sweeps"`. A call may go through several stages. */
  readonly stage: string;
  /** The share of this stage that is done, from 0 to 1; an estimate where the stage iterates. */
  readonly fraction: number;
}

/** Hears of a call's progress. It may be called often, so it should be cheap. What it throws ends the call. */
export type ProgressListener = (progress: Progress) => void;

// Every solver is synchronous, so the listener of the running call can live here rather than in each signature.
let current: ProgressListener | undefined;

/** Runs `work`, telling `listener` of the progress of the solvers that it calls. */
export function withProgress<Result>(listener: ProgressListener | undefined, work: () => Result): Result {
  const outer = current;
  current = listener;
  try {
    return work();
  } finally {
    current = outer;
  }
}

/** For solvers to call from their outer loops. Nearly free when nobody listens. */
export function reportProgress(stage: string, fraction: number): void {
  current?.({ stage, fraction: Math.min(1, Math.max(0, fraction)) });
}
