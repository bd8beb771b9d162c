import { svd } from "@hra/linalg";
import { difference, dlasq1 } from "../peers/bidiagonal-values.ts";
import { BIDIAGONAL_FAMILIES, type Bidiagonal } from "../problems/bidiagonal-values.ts";
import { agreement, type Row, type Suite } from "../suite.ts";
import { time } from "../timing.ts";

async function race(problem: string, matrix: Bidiagonal): Promise<Row & { speed: number }> {
  const ours = await time(() => svd(matrix));
  const theirs = await time(() => dlasq1(matrix));
  return {
    problem,
    ours: ours.milliseconds,
    peer: "dlasq1",
    theirs: theirs.milliseconds,
    speed: theirs.milliseconds / ours.milliseconds,
    note: agreement(problem, difference(ours.result.values, theirs.result), 1e-12),
  };
}

/** The geometric mean over all families at one order, after a row for each if `barForEach` is given. */
async function* families(n: number, bar: number, barForEach?: number): AsyncIterable<Row> {
  const speeds: number[] = [];
  for (const [name, family] of Object.entries(BIDIAGONAL_FAMILIES)) {
    const row = await race(`${name}, n = ${n}`, family(n));
    speeds.push(row.speed);
    if (barForEach !== undefined) yield { ...row, bar: barForEach };
  }
  yield {
    problem: `geometric mean of the ${speeds.length} families, n = ${n}`,
    peer: "dlasq1",
    speed: Math.exp(speeds.reduce((sum, speed) => sum + Math.log(speed), 0) / speeds.length),
    bar,
    note: `from ${Math.min(...speeds).toFixed(1)}× to ${Math.max(...speeds).toFixed(1)}×`,
  };
}

/** All singular values of a bidiagonal matrix. */
export const suite: Suite = async function* () {
  yield* families(10_000, 5, 1);
  yield* families(1000, 1);
  yield* families(100, 1);
};
