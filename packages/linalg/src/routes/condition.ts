import {
  bidiagonalCondition,
  semiseparableCondition,
  semiseparableDeterminant,
  semiseparableInverse,
  solveSemiseparable,
  solveTridiagonal,
  tridiagonalCondition,
  tridiagonalDeterminant,
  tridiagonalInverse,
} from "@hra/condition";
import { asTridiagonal, type Checked } from "@hra/structured/internal";
import { type Outcome, type Routes, route } from "../route.ts";

type Banded = "bidiagonal" | "tridiagonal";
const ALL: readonly (Banded | "semiseparable")[] = ["bidiagonal", "tridiagonal", "semiseparable"];

function bandsOf(matrix: Checked<Banded>): [lower: Float64Array, diag: Float64Array, upper: Float64Array] {
  const { lower, diag, upper } = asTridiagonal(matrix);
  return [lower, diag, upper];
}

/** The work of a route that has the 1- and the ∞-norm, or its objection to the 2-norm. */
function inNorm(norm: 1 | 2 | "inf", work: (norm: 1 | "inf") => Outcome<"cond">): (() => Outcome<"cond">) | string {
  return norm === 2 ? 'norm is 2, and it has the norms 1 and "inf"' : () => work(norm);
}

export const conditionRoutes: Routes = {
  cond: [
    route("cond", {
      method: "higham",
      types: ["bidiagonal"],
      guarantee: "relative, about n·ε",
      prepare: ({ diag, upper, lower = [] }, { norm }) =>
        inNorm(norm, (own) => bidiagonalCondition(diag, upper ?? lower, { norm: upper ? own : own === 1 ? "inf" : 1 })),
    }),
    route("cond", {
      method: "higham",
      types: ["tridiagonal"],
      guarantee: "relative, a few ε up to order 5000 and κ·ε above",
      prepare: (matrix, options) => inNorm(options.norm, (norm) => tridiagonalCondition(...bandsOf(matrix), { norm })),
    }),
    route("cond", {
      method: "minors",
      types: ["semiseparable"],
      guarantee: "relative, a few ε",
      prepare: (matrix, options) => inNorm(options.norm, (norm) => semiseparableCondition(matrix, { norm })),
    }),
    route("cond", {
      method: "hargreaves",
      only: "named",
      types: ALL,
      guarantee: "relative, about κ·ε; worse for graded semiseparable generators",
      prepare: (matrix, options) =>
        inNorm(options.norm, (norm) =>
          matrix.type === "semiseparable"
            ? semiseparableCondition(matrix, { norm, method: "hargreaves" })
            : tridiagonalCondition(...bandsOf(matrix), { norm, method: "hargreaves" }),
        ),
    }),
  ],
  solve: [
    route("solve", {
      method: "minors",
      types: ALL,
      guarantee: "a few ε of the largest entry, whatever the condition number",
      prepare:
        (matrix, { b, method }) =>
        () =>
          matrix.type === "semiseparable"
            ? solveSemiseparable(matrix, b)
            : solveTridiagonal(...bandsOf(matrix), b, { method: method === "minors" ? method : "auto" }),
    }),
  ],
  det: [
    route("det", {
      method: "minors",
      types: ALL,
      guarantee: "relative, a few ε",
      prepare: (matrix) => () =>
        matrix.type === "semiseparable" ? semiseparableDeterminant(matrix) : tridiagonalDeterminant(...bandsOf(matrix)),
    }),
  ],
  inv: [
    route("inv", {
      method: "minors",
      types: ALL,
      guarantee: "relative, about n·ε in each entry",
      prepare: (matrix) => () =>
        matrix.type === "semiseparable" ? semiseparableInverse(matrix) : tridiagonalInverse(...bandsOf(matrix)),
    }),
  ],
};
