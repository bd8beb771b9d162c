import { HraError } from "@hra/core";
import {
  determinantOf,
  invertSquare,
  singularError,
  solveByQr,
  solveSquare,
  truncatedSolution,
} from "@hra/dense/internal";
import { type Checked, sizeOf } from "@hra/structured/internal";
import { truncatedSvd } from "../rank.ts";
import { type Choose, type Outcome, type Routes, route } from "../route.ts";
import { denseConditionRoutes } from "./dense-condition.ts";
import { certainRank, denseEntries } from "./dense-entries.ts";
import { denseSvdRoutes } from "./dense-svd.ts";

const REFINED = "a few ε unless the matrix is nearly singular however scaled; κ·ε where its entries must be computed";

/** The shortest least-squares solution, for a tall or wide matrix of any rank. */
function solveBySvd(choose: Choose, matrix: Checked, b: Float64Array): Outcome<"solve"> {
  const { svd, cut } = truncatedSvd(choose, matrix);
  const [nrows, ncols] = sizeOf(matrix);
  if (nrows === ncols && cut.rank < nrows && cut.doubtful === 0) throw singularError(nrows, cut.rank);
  const { x, accuracy } = truncatedSolution(svd, cut, b);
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
  svd: denseSvdRoutes,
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
        (matrix, { b, method }, choose) =>
        () => {
          const solution = solveFullRank(matrix, b);
          if (solution || method !== "qr") return solution ?? solveBySvd(choose, matrix, b);
          throw new HraError("SINGULAR", 'the matrix lacks full rank; method "svd" gives the shortest solution');
        },
    }),
    route("solve", {
      method: "svd",
      only: "named",
      guarantee: "that of pinv",
      prepare:
        (matrix, { b }, choose) =>
        () =>
          solveBySvd(choose, matrix, b),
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
