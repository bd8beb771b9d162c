// pnpm audit:peers: solves the reference cases with hra, LAPACK and ml-matrix, and rewrites their table in docs/accuracy.md.
import { fileURLToPath } from "node:url";
import { type Description, eig, type Matrix, solve, svd, toDense } from "@hra/linalg";
import {
  type AnyResult,
  CASE_FILES,
  type ReferenceCase,
  referenceCases,
  resultError,
  trueNumbersOf,
} from "@hra/testing";
import * as ml from "ml-matrix";
import { dlasq1 } from "../peers/bidiagonal-values.ts";
import { dgeev, dgesv, dsyev } from "../peers/lapack-square.ts";
import { dgejsv } from "../peers/lapack-svd.ts";
import { rewriteSection } from "../report.ts";
import { roughly } from "./tally.ts";
import { withTimeLimit } from "./time-limit.ts";

const PAGE = fileURLToPath(new URL("../../../../docs/accuracy.md", import.meta.url));
const CALLS = ["svd", "eig", "solve"];
/** ml-matrix never returns on some of the cases. */
const SECONDS = 10;
const TEN_DIGITS = 1e-10;

type Solver = (call: string, matrix: Description, b: number[]) => AnyResult;

const tall = (A: Matrix): Matrix => (A.nrows < A.ncols ? A.transpose() : A);

const hra: Solver = (call, matrix, b) => {
  if (call === "solve") return solve(matrix, b);
  return call === "svd" ? svd(matrix) : eig(matrix);
};

/** The routine that is best at small values, for each kind of matrix. */
const lapack: Solver = (call, matrix, b) => {
  if (call === "svd" && matrix.type === "bidiagonal") {
    return {
      values: dlasq1({
        type: "bidiagonal",
        diag: Float64Array.from(matrix.diag),
        upper: Float64Array.from(matrix.upper ?? matrix.lower ?? []),
      }),
    };
  }
  const A = toDense(matrix);
  if (call === "svd") return { values: dgejsv(tall(A), false)() };
  if (call === "solve") return { x: dgesv(A, b) };
  return A.transpose().data.every((entry, k) => entry === A.data[k]) ? { values: dsyev(A) } : dgeev(A);
};

const mlMatrix: Solver = (call, matrix, b) => {
  const rows = (call === "svd" ? tall(toDense(matrix)) : toDense(matrix)).toArray();
  if (call === "solve") return { x: ml.solve(rows, ml.Matrix.columnVector(b)).to1DArray() };
  if (call === "eig") {
    const { realEigenvalues, imaginaryEigenvalues } = new ml.EigenvalueDecomposition(rows);
    return { values: realEigenvalues, imag: imaginaryEigenvalues };
  }
  const valuesOnly = { computeLeftSingularVectors: false, computeRightSingularVectors: false };
  return { values: new ml.SingularValueDecomposition(rows, valuesOnly).diagonal };
};

/** Infinity where the solver fails, or runs out of time. */
function errorOf(solver: Solver, c: ReferenceCase): number {
  try {
    const result = withTimeLimit(SECONDS, () => solver(c.call, c.matrix as Description, c.rhs));
    return resultError(result, trueNumbersOf(c), c.measure);
  } catch {
    return Infinity;
  }
}

function cellOf(solver: Solver, cases: readonly ReferenceCase[]): string {
  const errors = cases.map((c) => errorOf(solver, c)).sort((a, b) => a - b || 0);
  return `${errors.filter((error) => error < TEN_DIGITS).length}; ${roughly(errors[errors.length >> 1])}; ${roughly(errors.at(-1))}`;
}

/** Without options, and no least-squares problem, for which `dgesv` is the wrong peer. */
const isPlain = (c: ReferenceCase): boolean =>
  !c.options && (c.call !== "solve" || c.rhs.length === c.expected.x?.length);

const lines = ["| Area | Call | Cases | hra | LAPACK | ml-matrix |", "| --- | --- | ---: | --- | --- | --- |"];
for (const file of CASE_FILES) {
  for (const call of CALLS) {
    const cases = referenceCases(file).filter((c) => c.call === call && isPlain(c));
    if (cases.length === 0) continue;
    const cells = [hra, lapack, mlMatrix].map((solver) => cellOf(solver, cases));
    lines.push(`| ${[file, call, cases.length, ...cells].join(" | ")} |`);
  }
}
console.log(lines.join("\n"));
rewriteSection(PAGE, "peers", lines.join("\n"));
