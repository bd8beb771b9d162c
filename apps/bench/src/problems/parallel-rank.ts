// One rank of the parallel suite's MPI jobs: `parallel-rank.ts M N`. Rank 0 prints a RankTimes as JSON.
import { Matrix } from "@hra/core";
import { type Communicator, rowRange, svdOnRanks, withMpi } from "@hra/parallel";
import { Random } from "@hra/testing";

/** What rank 0 has measured. */
export interface RankTimes {
  readonly values: number[];
  /** The best time of the SVD, with the rows already in memory. */
  readonly milliseconds: number;
  /** How far its rows and one SVD raised the peak of its resident memory. */
  readonly mebibytes: number;
  /** The time of one all-reduce of N / 2 doubles, the mean length in the reduction. */
  readonly sumMicroseconds: number;
}

const RUNS = 5;
const SUMS = 1000;

/** Every rank must run the work equally often, so the clock cannot decide when to stop. */
function bestTime(world: Communicator, work: () => void): number {
  const times = Array.from({ length: RUNS }, () => {
    world.sum(new Float64Array(1));
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Math.min(...times);
}

function ownRows(world: Communicator, m: number, n: number): Matrix {
  const [start, end] = rowRange(m, world);
  const rows = new Matrix(end - start, n);
  for (let i = start; i < end; i++) {
    const random = new Random(i);
    for (let j = 0; j < n; j++) rows.set(i - start, j, random.uniform(-1, 1));
  }
  return rows;
}

await withMpi((world) => {
  const [m, n] = process.argv.slice(2).map(Number);
  const before = process.memoryUsage.rss();
  const rows = ownRows(world, m, n);
  const values = [...svdOnRanks(world, rows).values];
  const mebibytes = (1024 * process.resourceUsage().maxRSS - before) / 2 ** 20;
  const milliseconds = bestTime(world, () => svdOnRanks(world, rows));
  const message = new Float64Array(Math.ceil(n / 2));
  const allSums = bestTime(world, () => {
    for (let k = 0; k < SUMS; k++) world.sum(message);
  });
  const times: RankTimes = { values, milliseconds, mebibytes, sumMicroseconds: (1000 * allSums) / SUMS };
  if (world.rank === 0) console.log(JSON.stringify(times));
});
