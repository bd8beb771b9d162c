import { eig, Matrix, svd } from "@hra/linalg";
import { Random, relativeError } from "@hra/testing";
import { lapack } from "../lapack.ts";
import { agreement, type Suite } from "../suite.ts";
import { time } from "../timing.ts";

const ORDER = 300;
const DECADES = 40;

/** The singular values of a square matrix by LAPACK's preconditioned Jacobi, which computes both sets of vectors too. */
function dgejsv({ nrows: n, data }: Matrix): Float64Array {
  const [values, U, V] = [n, n * n, n * n].map((length) => new Float64Array(length));
  const work = new Float64Array(2 * n * n + 70 * n);
  const jobs = ["C", "U", "V", "N", "N", "N"];
  lapack("dgejsv", ...jobs, n, n, data.slice(), n, values, U, n, V, n, work, work.length, new Int32Array(4 * n));
  return values.map((value) => (value * work[0]) / work[1]);
}

export const suite: Suite = async function* () {
  const random = new Random(ORDER);
  const entries = random.rows(ORDER, ORDER);
  const X = Matrix.tabulate(ORDER, ORDER, (i, j) => entries[i][j]);
  const sizes = Array.from({ length: ORDER }, (_, k) => 10 ** ((-DECADES * k) / (ORDER - 1)));
  const signed = sizes.map((size) => size * random.pick([-1, 1]));
  const roots = sizes.map(Math.sqrt);
  const theirs = await time(() => dgejsv(Matrix.tabulate(ORDER, ORDER, (i, j) => X.get(i, j) * roots[j])));
  const beside = { peer: "dgejsv on X·√|D|", theirs: theirs.milliseconds };
  const setting = `with vectors, n = ${ORDER}, cond(D) = 1e${DECADES}`;

  // LAPACK has nothing for an indefinite matrix, so there the signed SVD is the check.
  const squares = theirs.result.map((value) => value * value).reverse();
  const bySvd = eig({ type: "symmetric-rrd", X, d: signed }, { method: "signed-svd" }).values;
  // The engine takes some twenty calls to optimize the loops, which is more than the first row would be timed for.
  for (let k = 0; k < 20; k++) eig({ type: "symmetric-rrd", X, d: signed }, { vectors: true });
  const runs = [
    ["implicit-jacobi", "indefinite", signed, bySvd, 0.7],
    ["implicit-jacobi", "definite", sizes, squares, 0.7],
    ["j-orthogonal", "indefinite", signed, bySvd, undefined],
    ["signed-svd", "definite", sizes, squares, undefined],
  ] as const;
  for (const [method, kind, d, expected, bar] of runs) {
    const problem = `${method}, ${kind}, ${setting}`;
    const { milliseconds, result } = await time(() => eig({ type: "symmetric-rrd", X, d }, { method, vectors: true }));
    yield {
      problem,
      ours: milliseconds,
      ...beside,
      bar,
      note: agreement(problem, relativeError(result.values, expected), 1e-10),
    };
  }

  const problem = `svd of X·√|D|·I, ${setting}`;
  const ours = await time(() => svd({ type: "rrd", X, d: roots, Y: Matrix.identity(ORDER) }, { vectors: true }));
  yield {
    problem,
    ours: ours.milliseconds,
    ...beside,
    note: agreement(problem, relativeError(ours.result.values, theirs.result), 1e-10),
  };
};
