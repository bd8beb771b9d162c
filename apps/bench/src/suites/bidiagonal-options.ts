import { highPrecisionSingularValues, singularValues } from "@hra/bidiagonal";
import { svd } from "@hra/linalg";
import { dbdsvdx, difference, dlasq1 } from "../peers/bidiagonal-values.ts";
import { BIDIAGONAL_FAMILIES, type Bidiagonal, uniformBidiagonal } from "../problems/bidiagonal-values.ts";
import { agreement, type Row, type Suite } from "../suite.ts";
import { time } from "../timing.ts";

interface Variant {
  readonly name: string;
  run(matrix: Bidiagonal): { readonly values: Float64Array };
  readonly bar?: number;
  readonly tolerance?: number;
}

const VARIANTS: readonly Variant[] = [
  { name: "default", run: (B) => svd(B) },
  { name: "Aggdef(1)", run: (B) => singularValues(B.diag, B.upper, { strategy: 1 }) },
  { name: "Aggdef(2), sweeps not fused", run: (B) => singularValues(B.diag, B.upper, { fused: false }) },
  { name: "plain dqds", run: (B) => svd(B, { method: "dqds" }) },
  { name: "certify", run: (B) => svd(B, { certify: true }) },
  { name: "precision high", run: (B) => svd(B, { precision: "high" }), bar: 1 / 5 },
  {
    name: "precision high, double-double",
    run: (B) => highPrecisionSingularValues(B.diag, B.upper, { arithmetic: "double-double" }),
  },
  { name: "precision mixed", run: (B) => svd(B, { precision: "mixed" }), tolerance: 1e-4 },
];

const laguerre = BIDIAGONAL_FAMILIES["7 Cholesky of Laguerre"];

async function* variants(family: string, matrix: Bidiagonal): AsyncIterable<Row> {
  const theirs = await time(() => dlasq1(matrix));
  for (const { name, run, bar, tolerance = 1e-12 } of VARIANTS) {
    const problem = `${name}: ${family}, n = ${matrix.diag.length}`;
    const ours = await time(() => run(matrix));
    const note = agreement(problem, difference(ours.result.values, theirs.result), tolerance);
    yield { problem, ours: ours.milliseconds, peer: "dlasq1", theirs: theirs.milliseconds, note, ...(bar && { bar }) };
  }
}

async function* tenSmallest(): AsyncIterable<Row> {
  const [medium, large] = [laguerre(100_000), laguerre(1_000_000)];
  const before = await time(() => svd(medium, { smallest: 10 }));
  const { milliseconds: ours, result } = await time(() => svd(large, { smallest: 10 }));
  const theirs = await time(() => dbdsvdx(large, 10));
  const problem = "10 smallest: Laguerre, n = 1000000";
  yield { problem, ours, peer: "ours at n = 100000", theirs: before.milliseconds, bar: 1 / 20 };
  const note = agreement(problem, difference(result.values, theirs.result), 1e-9);
  yield { problem, ours, peer: "dbdsvdx", theirs: theirs.milliseconds, bar: 1, note };
}

/** The other methods, precisions, enclosures and subsets of the singular values of a bidiagonal matrix. */
export const suite: Suite = async function* () {
  yield* variants("uniform random", uniformBidiagonal(2000));
  yield* variants("Laguerre", laguerre(2000));
  yield* tenSmallest();
};
