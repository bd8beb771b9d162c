import { HraError } from "@hra/core";
import {
  applyInverse,
  automaticSvd,
  determinantOf,
  invertSquare,
  jacobiCore,
  runSvd,
  singularError,
  solveByQr,
  solveSquare,
  truncatedInverse,
} from "@hra/dense/internal";
import { type Checked, sizeOf } from "@hra/structured/internal";
import { truncatedSvd } from "../rank.ts";
import { type Outcome, type Routes, route } from "../route.ts";
import { denseConditionRoutes } from "./dense-condition.ts";
import { certainRank, denseEntries } from "./dense-entries.ts";

const SVD_GUARANTEE = "relative for a row or column scaling of a well-conditioned matrix, else normwise";
const REFINED = "a few ε unless the matrix is nearly singular however scaled; κ·ε where its entries must be computed";

/** The shortest least-squares solution, for a tall or wide matrix of any rank. */
function solveBySvd(matrix: Checked, b: Float64Array): Outcome<"solve"> {
  const { svd, cut } = truncatedSvd(matrix);
  const [nrows, ncols] = sizeOf(matrix);
  if (nrows === ncols && cut.rank < nrows && cut.doubtful === 0) throw singularError(nrows, cut.rank);
  const { x, accuracy } = applyInverse(truncatedInverse(svd, cut), b);
  return { x, method: "svd", accuracy: cut.doubtful > 0 ? { measure: "normwise", estimate: Infinity } : accuracy };
}

/** Undefined where the matrix lacks full rank. */
function solveFullRank(matrix: Checked, b: Float64Array): Outcome<"solve"> | undefined {
  const expansion = denseEntries(matrix, 3);
  const solution = solveByQr(expansion.entries, b, expansion);
  const order = Math.min(...sizeOf(matrix));
  return solution && (solution.accuracy.estimate < 1 || (certainRank(matrix) ?? order) === order)
    ? solution
    : undefined;
}

export const denseRoutes: Routes = {
  svd: [
    route("svd", {
      method: "jacobi",
      only: "auto",
      features: ["vectors"],
      guarantee: SVD_GUARANTEE,
      prepare:
        (matrix, { vectors = false }) =>
        () => {
          const expansion = denseEntries(matrix, vectors ? 3 : 2);
          return automaticSvd(expansion.entries, vectors, expansion);
        },
    }),
    route("svd", {
      method: "jacobi",
      only: "named",
      features: ["vectors"],
      guarantee: SVD_GUARANTEE,
      prepare:
        (matrix, { vectors = false }) =>
        () => {
          const expansion = denseEntries(matrix, vectors ? 3 : 2);
          return runSvd(jacobiCore, expansion.entries, vectors, expansion);
        },
    }),
  ],
  solve: [
    route("solve", {
      method: "lu",
      guarantee: REFINED,
      prepare(matrix, { b }) {
        const [nrows, ncols] = sizeOf(matrix);
        if (nrows !== ncols) return `it is ${nrows}×${ncols}, not square`;
        return () => {
          const expansion = denseEntries(matrix, 3);
          return solveSquare(expansion.entries, b, expansion);
        };
      },
    }),
    route("solve", {
      method: "qr",
      guarantee: REFINED,
      prepare:
        (matrix, { b, method }) =>
        () => {
          const solution = solveFullRank(matrix, b);
          if (solution || method !== "qr") return solution ?? solveBySvd(matrix, b);
          throw new HraError("SINGULAR", 'the matrix lacks full rank; method "svd" gives the shortest solution');
        },
    }),
    route("solve", {
      method: "svd",
      only: "named",
      guarantee: "that of pinv",
      prepare:
        (matrix, { b }) =>
        () =>
          solveBySvd(matrix, b),
    }),
  ],
  inv: [
    route("inv", {
      method: "lu",
      guarantee: REFINED,
      prepare: (matrix) => () => {
        const expansion = denseEntries(matrix, 3);
        return invertSquare(expansion.entries, expansion);
      },
    }),
  ],
  det: [
    route("det", {
      method: "lu",
      guarantee: "relative, about (κ·ε)² + ε after scaling; κ·ε where the entries must be computed",
      prepare: (matrix) => () => {
        const expansion = denseEntries(matrix, 3);
        return determinantOf(expansion.entries, expansion);
      },
    }),
  ],
  cond: denseConditionRoutes,
};
