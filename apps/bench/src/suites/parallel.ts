import { fileURLToPath } from "node:url";
import { Matrix } from "@hra/core";
import { type SvdMethod, svd } from "@hra/linalg";
import { batchOnThreads, svdOnThreads } from "@hra/parallel";
import { normwiseError, Random } from "@hra/testing";
import { LAUNCHERS, type Launcher, mpiexec, whyMissing } from "@hra/testing/mpi";
import type { RankTimes } from "../problems/parallel-rank.ts";
import { agreement, type Row, type Suite } from "../suite.ts";
import { time } from "../timing.ts";

const TALL = [20_000, 300] as const;
const ONE_SIDED_BAR = 1.6;
const JACOBI_BAR = 1.5;

function randomMatrix(m: number, n: number, random = new Random(m + n)): Matrix {
  return Matrix.tabulate(m, n, () => random.uniform(-1, 1));
}

async function onThreads(method: SvdMethod, [m, n]: readonly [number, number], bar: number): Promise<Row> {
  const A = randomMatrix(m, n);
  const problem = `${method}, ${m}×${n}, 2 threads`;
  const theirs = await time(() => svd(A, { method }));
  const ours = await time(() => svdOnThreads(A, { method, threads: 2 }));
  const note = agreement(problem, normwiseError(ours.result.values, theirs.result.values), 1e-13);
  return { problem, ours: ours.milliseconds, peer: "svd", theirs: theirs.milliseconds, bar, note };
}

async function batch(count: number, order: number): Promise<Row> {
  const random = new Random(order);
  const matrices = Array.from({ length: count }, () => randomMatrix(order, order, random));
  const problem = `batch of ${count} SVDs, ${order}×${order}, 2 threads`;
  const theirs = await time(() => matrices.map((A) => svd(A)));
  const ours = await time(() => batchOnThreads("svd", matrices, { threads: 2 }));
  const [left, right] = [ours, theirs].map(({ result }) => result.map(({ values }) => values[order - 1]));
  const note = agreement(problem, normwiseError(left, right), 0);
  return { problem, ours: ours.milliseconds, peer: "a loop", theirs: theirs.milliseconds, note };
}

function runRanks(launcher: Launcher, ranks: number): RankTimes {
  const script = fileURLToPath(new URL("../problems/parallel-rank.ts", import.meta.url));
  const { status, stdout, stderr } = mpiexec(launcher, ranks, [...process.execArgv, script, ...TALL.map(String)]);
  if (status !== 0) throw new Error(`${launcher.command} failed: ${stdout}${stderr}`);
  return JSON.parse(stdout);
}

function onRanks(launcher: Launcher): Row[] {
  const [m, n] = TALL;
  const problem = `one-sided, ${m}×${n}, 2 ranks of ${launcher.name}`;
  const missing = whyMissing(launcher);
  if (missing) return [{ problem, peer: "1 rank", note: missing }];
  const [one, two] = [1, 2].map((ranks) => runRanks(launcher, ranks));
  const notes = [
    agreement(problem, normwiseError(two.values, one.values), 1e-13),
    `${((3 * m * n * n) / 2 / two.milliseconds / 1e6).toFixed(1)} Gflop/s a rank`,
    `${two.sumMicroseconds.toFixed(1)} µs an all-reduce`,
  ];
  const memory = `${two.mebibytes.toFixed(0)} MiB against ${one.mebibytes.toFixed(0)} MiB`;
  const peer = "1 rank";
  return [
    { problem, ours: two.milliseconds, peer, theirs: one.milliseconds, bar: ONE_SIDED_BAR, note: notes.join("; ") },
    { problem: "the memory of a rank in that job", peer, speed: one.mebibytes / two.mebibytes, bar: 1, note: memory },
  ];
}

/** Two threads and two ranks against one. The threads meet the synchronous call, which pays for no messages. */
export const suite: Suite = async function* () {
  yield await onThreads("one-sided", TALL, ONE_SIDED_BAR);
  yield await onThreads("jacobi", [1000, 1000], JACOBI_BAR);
  yield await batch(2000, 50);
  yield await batch(20_000, 10);
  for (const launcher of LAUNCHERS) yield* onRanks(launcher);
};
