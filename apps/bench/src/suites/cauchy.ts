import { cauchy, solve, toDense } from "@hra/linalg";
import { normwiseError, Random } from "@hra/testing";
import { lapack } from "../lapack.ts";
import { agreement, type Row, type Suite } from "../suite.ts";
import { time } from "../timing.ts";

const ORDER = 4000;
const LARGE_ORDER = 40_000;

/** Interlaced nodes in a random order: well conditioned, and in need of pivoting. */
function interlaced(n: number): { matrix: ReturnType<typeof cauchy>; b: number[] } {
  const random = new Random(n);
  const nodes = (offset: number, sign: number): number[] =>
    random.shuffled(random.vector(n, -0.1, 0.1).map((jitter, i) => sign * (i + offset + jitter)));
  return { matrix: cauchy(nodes(0.5, 1), nodes(0, -1)), b: random.vector(n) };
}

/** Ten times the order, with the growth of the process, which the dense matrix would put at 12 GiB. */
async function largeRow(smaller: number): Promise<Row> {
  const { matrix, b } = interlaced(LARGE_ORDER);
  const sizes: number[] = [];
  let calls = 0;
  const onProgress = (): void => {
    if (calls++ % 1000 === 0) sizes.push(process.memoryUsage.rss() / 2 ** 20);
  };
  const { milliseconds, result } = await time(() => solve(matrix, b, { method: "quasi-cauchy", onProgress }));
  const growth = Math.max(...sizes) - sizes[0];
  return {
    problem: `quasi-cauchy, n = ${LARGE_ORDER}`,
    ours: milliseconds,
    peer: `n² from n = ${ORDER}`,
    theirs: smaller * (LARGE_ORDER / ORDER) ** 2,
    note: `the process grew by ${growth.toFixed(0)} MiB; error below ${result.accuracy.estimate.toExponential(0)}`,
  };
}

export const suite: Suite = async function* () {
  const { matrix, b } = interlaced(ORDER);
  const entries = toDense(matrix).data;
  const factors = new Float64Array(entries.length);
  const theirs = await time(() => {
    const x = Float64Array.from(b);
    factors.set(entries);
    lapack("dgesv", ORDER, 1, factors, ORDER, new Int32Array(ORDER), x, ORDER);
    return x;
  });
  for (const method of ["gs-cauchy", "gs-direct-cauchy", "quasi-cauchy"] as const) {
    const problem = `${method}, n = ${ORDER}`;
    const ours = await time(() => solve(matrix, b, { method }));
    const note = agreement(problem, normwiseError(ours.result.x, theirs.result), 1e-9);
    const row = { problem, ours: ours.milliseconds, peer: "dgesv", theirs: theirs.milliseconds, note };
    if (method === "quasi-cauchy") yield* [{ ...row, bar: 10 }, await largeRow(ours.milliseconds)];
    else yield row;
  }
};
