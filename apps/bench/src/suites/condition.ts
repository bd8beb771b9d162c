import { cond } from "@hra/linalg";
import { Random, relativeError } from "@hra/testing";
import { lapack } from "../lapack.ts";
import { agreement, type Suite } from "../suite.ts";
import { time } from "../timing.ts";

interface Tridiagonal {
  readonly type: "tridiagonal";
  readonly lower: Float64Array;
  readonly diag: Float64Array;
  readonly upper: Float64Array;
}

const ORDER = 1_000_000;

function toeplitz(n: number, lower: number, diag: number, upper: number): Tridiagonal {
  const band = (length: number, entry: number): Float64Array => new Float64Array(length).fill(entry);
  return { type: "tridiagonal", lower: band(n - 1, lower), diag: band(n, diag), upper: band(n - 1, upper) };
}

function uniform(n: number): Tridiagonal {
  const random = new Random(n);
  const band = (length: number): Float64Array => new Float64Array(length).map(() => random.uniform(-1, 1));
  return { type: "tridiagonal", lower: band(n - 1), diag: band(n), upper: band(n - 1) };
}

/** LAPACK's estimate of the condition number in the 1-norm, a lower bound. The norm is not part of its time. */
function lapackEstimator({ lower, diag, upper }: Tridiagonal): () => number {
  const n = diag.length;
  const column = (j: number): number => Math.abs(upper[j - 1] ?? 0) + Math.abs(diag[j]) + Math.abs(lower[j] ?? 0);
  const norm = Float64Array.of(diag.reduce((most, _, j) => Math.max(most, column(j)), 0));
  return () => {
    const factors = [lower.slice(), diag.slice(), upper.slice(), new Float64Array(n), new Int32Array(n)];
    const reciprocal = new Float64Array(1);
    lapack("dgttrf", n, ...factors);
    lapack("dgtcon", "1", n, ...factors, norm, reciprocal, new Float64Array(2 * n), new Int32Array(n));
    return 1 / reciprocal[0];
  };
}

const PROBLEMS: Readonly<Record<string, (n: number) => Tridiagonal>> = {
  random: uniform,
  "Toeplitz (1, 4, 2)": (n) => toeplitz(n, 1, 4, 2),
  "Laplacian (−1, 2, −1)": (n) => toeplitz(n, -1, 2, -1),
};

export const suite: Suite = async function* () {
  for (const [name, make] of Object.entries(PROBLEMS)) {
    const matrix = make(ORDER);
    const problem = `cond, 1-norm, ${name}, n = 1,000,000`;
    const ours = await time(() => cond(matrix, { norm: 1 }));
    const theirs = await time(lapackEstimator(matrix));
    const note = agreement(problem, relativeError(theirs.result, ours.result.value), 0.9);
    yield { problem, ours: ours.milliseconds, peer: "dgttrf + dgtcon", theirs: theirs.milliseconds, bar: 2, note };
  }

  const [small, large] = [uniform(ORDER), uniform(10 * ORDER)];
  const base = await time(() => cond(small, { norm: 1 }));
  const tenfold = await time(() => cond(large, { norm: 1 }));
  yield {
    problem: "cond, 1-norm, random, n = 10,000,000",
    ours: tenfold.milliseconds,
    peer: "20 × our time at n = 1,000,000",
    theirs: 20 * base.milliseconds,
    bar: 1,
    note: `${(tenfold.milliseconds / base.milliseconds).toFixed(1)} times as long`,
  };
};
