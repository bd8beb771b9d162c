import { eig, gallery, Matrix, solve, svd, toDense } from "@hra/linalg";
import { normwiseError, Random, relativeError } from "@hra/testing";
import { dgeev, dgesv } from "../peers/lapack-square.ts";
import { dgesdd } from "../peers/lapack-svd.ts";
import { agreement, type Row, type Suite } from "../suite.ts";
import { time } from "../timing.ts";

const WARM_UP_RUNS = 4;

type Decomposed = { type: "tn"; bd: Matrix };

/** Pivots near 1, and multipliers near `size`. */
function randomBd(n: number, size: number): Decomposed {
  const random = new Random(n);
  return { type: "tn", bd: Matrix.tabulate(n, n, (i, j) => random.uniform(0.5, 1.5) * (i === j ? 1 : size)) };
}

/** The entries, factor by factor in doubles, which at order 2000 is much quicker than `toDense`. */
function multiplyOut({ bd }: Decomposed): Matrix {
  const n = bd.nrows;
  const addColumn = (
    { data }: Matrix,
    to: number,
    multiplier: number,
    from: number,
    first: number,
    end: number,
  ): void => {
    for (let i = first; i < end; i++) data[i + to * n] += multiplier * data[i + from * n];
  };
  const A = Matrix.identity(n);
  for (let c = 0; c < n; c++) for (let j = n - 1; j > c; j--) addColumn(A, j - 1, bd.get(j, c), j, j, n);
  for (let j = 0; j < n; j++) addColumn(A, j, bd.get(j, j) - 1, j, j, n);
  for (let r = n - 2; r >= 0; r--) for (let j = r + 1; j < n; j++) addColumn(A, j, bd.get(r, j), j - 1, r, n);
  return A;
}

/** The peer is right about the large values only, so the check is normwise and the note counts the rest. */
async function spectrumRow(
  problem: string,
  call: "eig" | "svd",
  A: Parameters<typeof eig>[0],
  bar?: number,
): Promise<Row> {
  const entries = toDense(A);
  const ours = await time(() => (call === "eig" ? eig(A) : svd(A)).values);
  const theirs = await time(call === "eig" ? () => dgeev(entries).values.sort() : dgesdd(entries, false));
  agreement(problem, normwiseError(theirs.result, ours.result), 1e-10);
  const wrong = ours.result.filter((value, k) => relativeError(theirs.result[k], value) > 0.1).length;
  const peer = call === "eig" ? "dgeev" : "dgesdd";
  const note = `${peer} has no right digit in ${wrong} values`;
  return { problem, ours: ours.milliseconds, peer, theirs: theirs.milliseconds, note, ...(bar && { bar }) };
}

/**
 * The time at order 1000 beside eight times that at order 500, for input that stays in the double range or leaves it.
 */
async function growthRow(name: string, matrixOfOrder: (n: number) => Parameters<typeof eig>[0]): Promise<Row> {
  const [small, large] = [matrixOfOrder(500), matrixOfOrder(1000)];
  const theirs = 8 * (await time(() => eig(small))).milliseconds;
  const ours = (await time(() => eig(large))).milliseconds;
  return { problem: `eigenvalues, ${name} of order 1000`, ours, peer: "8 × our time at order 500", theirs };
}

async function solveRow(n: number): Promise<Row> {
  const problem = `solve, BD of order ${n}`;
  const A = randomBd(n, 1 / n);
  const entries = multiplyOut(A);
  const b = new Random(1).vector(n);
  const [oursOnce, theirsOnce] = [(): Float64Array => solve(A, b).x, (): Float64Array => dgesv(entries, b)];
  // Each side copies the matrix, and the first touch of fresh pages can cost more than either solve. After these runs
  // the allocator has pages to reuse, so that the side timed first does not pay for both.
  for (let run = 0; run < WARM_UP_RUNS; run++) for (const work of [oursOnce, theirsOnce]) work();
  const ours = await time(oursOnce);
  const theirs = await time(theirsOnce);
  const note = agreement(problem, normwiseError(theirs.result, ours.result), 1e-9);
  return { problem, ours: ours.milliseconds, peer: "dgesv", theirs: theirs.milliseconds, bar: 1, note };
}

export const suite: Suite = async function* () {
  yield await spectrumRow("eigenvalues, random BD of order 200", "eig", randomBd(200, 1), 0.5);
  yield await spectrumRow("eigenvalues, BD of order 200 with small multipliers", "eig", randomBd(200, 0.05), 0.5);
  yield await spectrumRow("eigenvalues, Hilbert of order 200", "eig", gallery("hilbert", 200));
  yield await spectrumRow("singular values, random BD of order 200", "svd", randomBd(200, 1));

  yield await solveRow(2000);
  yield await growthRow("BD", (n) => randomBd(n, 1 / n));
  yield await growthRow("Hilbert", (n) => gallery("hilbert", n));
};
