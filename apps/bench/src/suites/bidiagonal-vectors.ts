import { Matrix, svd } from "@hra/linalg";
import { relativeError } from "@hra/testing";
import { lapack } from "../lapack.ts";
import { BIDIAGONAL_FAMILIES, type Bidiagonal, uniformBidiagonal } from "../problems/bidiagonal-values.ts";
import { agreement, type Row, type Suite } from "../suite.ts";
import { time } from "../timing.ts";

const ORDER = 1000;

interface Decomposition {
  readonly values: Float64Array;
  readonly U: Matrix;
}

function dbdsqr({ diag, upper }: Bidiagonal): Decomposition {
  const n = diag.length;
  const [values, U, VT] = [diag.slice(), Matrix.identity(n), Matrix.identity(n)];
  const [unused, work] = [new Float64Array(1), new Float64Array(4 * n)];
  lapack("dbdsqr", "U", n, n, n, 0, values, upper.slice(), VT.data, n, U.data, n, unused, 1, work);
  return { values, U };
}

/** The largest relative difference of the values, or distance of left vectors times their value's relative gap. */
function difference(ours: Decomposition, theirs: Decomposition): number {
  const { values } = ours;
  return values.reduce(
    (worst, value, j) => {
      const gap = Math.min(1, (values[j - 1] ?? Infinity) / value - 1, 1 - (values[j + 1] ?? 0) / value);
      const [x, y] = [ours.U.column(j), theirs.U.column(j)];
      const distance = (sign: number): number => Math.sqrt(x.reduce((sum, xi, i) => sum + (xi - sign * y[i]) ** 2, 0));
      return Math.max(worst, gap * Math.min(distance(1), distance(-1)));
    },
    relativeError(values, theirs.values),
  );
}

async function* beside(name: string, matrix: Bidiagonal, methods: readonly ("auto" | "oqds")[]): AsyncIterable<Row> {
  const theirs = await time(() => dbdsqr(matrix));
  for (const method of methods) {
    const problem = `U and V, ${name}, n = ${ORDER}, ${method}`;
    const ours = await time(() => svd(matrix, { method, vectors: true }));
    const note = agreement(problem, difference(ours.result, theirs.result), 1e-11);
    const row = { problem, ours: ours.milliseconds, peer: "dbdsqr", theirs: theirs.milliseconds, note };
    yield method === "auto" ? { ...row, bar: 2 } : row;
  }
}

export const suite: Suite = async function* () {
  yield* beside("random", uniformBidiagonal(ORDER), ["auto", "oqds"]);
  for (const name of ["1 nearly diagonal", "6 Cholesky of (1, 2, 1)", "9 Cholesky of Wilkinson"]) {
    yield* beside(name.slice(2), BIDIAGONAL_FAMILIES[name](ORDER), ["auto"]);
  }
};
