import { HraError } from "@hra/core";
import { type RrdLike, rrdDeterminant, rrdInverse, rrdSolve, rrdSvd, type SymmetricMethod } from "@hra/rrd";
import {
  asymmetry,
  checkSize,
  denseEigenpairs,
  EIGENSOLVERS,
  factoredEigenpairs,
  symmetricVandermondeDeterminant,
} from "@hra/rrd/internal";
import { type Checked, type Expansion, expand, sizeOf } from "@hra/structured/internal";
import { type Outcome, type Route, type Routes, route } from "../route.ts";
import { FACTORED_TYPES, factoringOf, NONNEGATIVE_TYPES, symmetricFactoringOf } from "./rrd-factors.ts";

const TYPES = [...FACTORED_TYPES, ...NONNEGATIVE_TYPES];
const RELATIVE = "relative, about n·ε·κ(X)";

const EIG_METHODS = Object.keys(EIGENSOLVERS) as SymmetricMethod[];

/** The work of factoring a matrix and using the factors, or the objection to it. */
function fromFactors<Result>(matrix: Checked, use: (rrd: RrdLike) => Result): (() => Result) | string {
  const factor = factoringOf(matrix);
  return typeof factor === "string" ? factor : () => use(factor());
}

function factoredEig(method: SymmetricMethod): Route<"eig"> {
  return route("eig", {
    method,
    ...(method === "j-orthogonal" && { only: "named" }),
    types: ["cauchy", "symmetric-vandermonde", "tn", "symmetric-rrd", "rrd"],
    features: ["vectors"],
    guarantee: `${RELATIVE}, if it is symmetric`,
    prepare(matrix, { vectors = false }) {
      const use = (rrd: RrdLike): Outcome<"eig"> => factoredEigenpairs(rrd, method, vectors);
      const factor = symmetricFactoringOf(matrix) ?? "its parameters are not symmetric";
      if (typeof factor !== "string") return () => use(factor());
      return method === "signed-svd" && matrix.type === "symmetric-vandermonde" ? fromFactors(matrix, use) : factor;
    },
  });
}

/** The entries of a matrix that is symmetric to rounding, or the objection to it. */
function symmetricEntries(matrix: Checked): Expansion | string {
  checkSize(...sizeOf(matrix));
  try {
    const expansion = expand(matrix);
    const cause = asymmetry(expansion.entries);
    return cause ? `it is not symmetric, as ${cause}` : expansion;
  } catch (error) {
    if (error instanceof HraError && error.code === "NOT_APPLICABLE") return "its entries are beyond the double range";
    throw error;
  }
}

/** The last resort of `eig`: any matrix whose entries turn out to be symmetric. */
function denseEig(method: SymmetricMethod): Route<"eig"> {
  return route("eig", {
    method,
    ...(method !== "implicit-jacobi" && { only: "named" }),
    features: ["vectors"],
    guarantee: "if it is symmetric: relative for a diagonal scaling of a well-conditioned matrix, else normwise",
    prepare(matrix, { vectors = false }) {
      const refusal = symmetricFactoringOf(matrix);
      if (typeof refusal === "string") return refusal;
      const expansion = symmetricEntries(matrix);
      if (typeof expansion !== "string") return () => denseEigenpairs(expansion, method, vectors);
      return `${expansion}. eig supports symmetric, tridiagonal and totally nonnegative matrices, and svd takes any`;
    },
  });
}

export const rrdRoutes: Routes = {
  svd: [
    route("svd", {
      method: "rrd",
      types: TYPES,
      features: ["vectors"],
      guarantee: RELATIVE,
      prepare: (matrix, { vectors }) => fromFactors(matrix, (rrd) => rrdSvd(rrd, { vectors })),
    }),
  ],
  eig: [...EIG_METHODS.map(factoredEig), ...EIG_METHODS.map(denseEig)],
  solve: [
    route("solve", {
      method: "rrd",
      types: TYPES,
      guarantee: "normwise, about n·ε·κ(X) for most b",
      prepare: (matrix, { b }) => fromFactors(matrix, (rrd) => rrdSolve(rrd, b)),
    }),
  ],
  inv: [
    route("inv", {
      method: "rrd",
      types: TYPES,
      guarantee: "normwise, about n·ε·κ(X)",
      prepare: (matrix) => fromFactors(matrix, rrdInverse),
    }),
  ],
  det: [
    route("det", {
      method: "rrd",
      types: TYPES,
      guarantee: "relative, at most about n²·ε·κ(X)",
      prepare: (matrix) =>
        matrix.type === "symmetric-vandermonde"
          ? () => symmetricVandermondeDeterminant(matrix.a, matrix.n)
          : fromFactors(matrix, rrdDeterminant),
    }),
  ],
};
