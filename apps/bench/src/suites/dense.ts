import { toMatrix } from "@hra/core";
import { svd } from "@hra/linalg";
import { normwiseError, Random } from "@hra/testing";
import { SingularValueDecomposition } from "ml-matrix";
import * as np from "numpy-ts";
import { dgejsv } from "../peers/lapack-svd.ts";
import { agreement, type Row, type Suite } from "../suite.ts";
import { time } from "../timing.ts";

/** A peer is set up for one problem, and then gives its singular values. */
type Peer = (rows: number[][], vectors: boolean) => () => ArrayLike<number>;

const PEERS = {
  dgejsv: (rows, vectors) => dgejsv(toMatrix(rows), vectors),
  "ml-matrix": (rows, vectors) => () =>
    new SingularValueDecomposition(rows, { computeLeftSingularVectors: vectors, computeRightSingularVectors: vectors })
      .diagonal,
  "numpy-ts": (rows, vectors) => () => {
    const A = np.array(rows);
    const result = np.linalg.svd(A, false, vectors);
    const parts = "s" in result ? [result.s, result.u, result.vt] : [result];
    const values = Float64Array.from(parts[0].toArray() as number[]);
    for (const array of [A, ...parts]) array.dispose();
    return values;
  },
} satisfies Record<string, Peer>;

interface Contest {
  readonly size: readonly [m: number, n: number];
  readonly method: "auto" | "jacobi";
  readonly vectors: boolean;
  /** Each peer, with its bar if it has one. */
  readonly bars: { readonly [Name in keyof typeof PEERS]?: number | undefined };
}

const AT_NO_SIZE_SLOWER = { "ml-matrix": 1, "numpy-ts": undefined };

function contests(): Contest[] {
  const both = (size: Contest["size"], bars: Contest["bars"]): Contest[] =>
    [false, true].map((vectors) => ({ size, method: "auto", vectors, bars }));
  return [
    ...both([4, 4], AT_NO_SIZE_SLOWER),
    ...both([50, 50], AT_NO_SIZE_SLOWER),
    { size: [500, 500], method: "jacobi", vectors: false, bars: { dgejsv: 1 } },
    { size: [500, 500], method: "jacobi", vectors: true, bars: { dgejsv: 0.8 } },
    ...both([500, 500], { "ml-matrix": 5, "numpy-ts": undefined }),
    ...both([10_000, 100], { "ml-matrix": 1 }),
    { size: [2000, 2000], method: "auto", vectors: false, bars: { "ml-matrix": 1 } },
  ];
}

/** The time of one call, from batches that are long enough for the clock. */
async function timeEach(entries: number, work: () => ArrayLike<number>): Promise<[number, ArrayLike<number>]> {
  const batch = Math.ceil(10_000 / entries);
  const { milliseconds, result } = await time(() => {
    for (let k = 1; k < batch; k++) work();
    return work();
  });
  return [milliseconds / batch, result];
}

async function* runContest({ size: [m, n], method, vectors, bars }: Contest): AsyncIterable<Row> {
  const rows = new Random(1).rows(m, n);
  const problem = `\`${method}\`, random ${m}×${n}, ${vectors ? "with vectors" : "values"}`;
  const [ours, values] = await timeEach(m * n, () => svd(rows, { method, vectors }).values);
  for (const [peer, bar] of Object.entries(bars)) {
    const [theirs, expected] = await timeEach(m * n, PEERS[peer as keyof typeof PEERS](rows, vectors));
    yield { problem, ours, peer, theirs, bar, note: agreement(problem, normwiseError(values, expected), 1e-9) };
  }
}

export const suite: Suite = async function* () {
  for (const contest of contests()) yield* runContest(contest);
};
