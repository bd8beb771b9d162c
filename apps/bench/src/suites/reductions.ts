import { Matrix } from "@hra/core";
import { type SvdMethod, svd } from "@hra/linalg";
import { normwiseError, Random } from "@hra/testing";
import { dgejsv, dgesdd } from "../peers/lapack-svd.ts";
import { agreement, type Suite } from "../suite.ts";
import { time } from "../timing.ts";

const PEERS = { dgejsv, dgesdd };

interface Contest {
  readonly method: SvdMethod;
  readonly peer: keyof typeof PEERS;
  readonly size?: readonly [number, number];
  readonly vectors?: boolean;
  readonly bar?: number;
}

/** Each method meets the routine that makes the same promise: dgejsv for relative accuracy, dgesdd for normwise. */
const CONTESTS: readonly Contest[] = [
  { method: "barlow", peer: "dgejsv", bar: 2 },
  { method: "barlow", peer: "dgejsv", vectors: true },
  { method: "two-sided-jacobi", peer: "dgejsv" },
  { method: "householder", peer: "dgesdd", bar: 0.5 },
  { method: "householder", peer: "dgesdd", vectors: true },
  { method: "householder", peer: "dgesdd", size: [50, 50] },
  { method: "householder", peer: "dgesdd", size: [2000, 2000] },
  { method: "householder", peer: "dgesdd", size: [10_000, 100] },
  { method: "one-sided", peer: "dgesdd" },
  { method: "one-sided", peer: "dgesdd", size: [10_000, 100] },
  { method: "narrow-band", peer: "dgesdd" },
];

/** The named dense SVD methods other than one-sided Jacobi, on random matrices. */
export const suite: Suite = async function* () {
  for (const { method, peer, size: [m, n] = [500, 500], vectors = false, bar } of CONTESTS) {
    const random = new Random(m + n);
    const A = Matrix.tabulate(m, n, () => random.uniform(-1, 1));
    const problem = `${method}, ${m}×${n}, ${vectors ? "with vectors" : "values"}`;
    const ours = await time(() => svd(A, { method, vectors }).values);
    const theirs = await time(PEERS[peer](A, vectors));
    const note = agreement(problem, normwiseError(ours.result, theirs.result), 1e-13);
    yield { problem, ours: ours.milliseconds, peer, theirs: theirs.milliseconds, bar, note };
  }
};
