import { bidiagonalSvd, orthogonalQd } from "@hra/bidiagonal";
import type { Checked } from "@hra/structured/internal";
import { type Outcome, type Routes, route } from "../route.ts";
import { keepSubset } from "../subset.ts";

type Solver = (diag: Float64Array, upper: Float64Array) => Outcome<"svd">;

/** Runs a solver for upper bidiagonal matrices. A lower one is the transpose of one, which exchanges U and V. */
function onEitherShape(matrix: Checked<"bidiagonal">, solver: Solver): Outcome<"svd"> {
  const result = solver(matrix.diag, matrix.upper ?? matrix.lower ?? new Float64Array());
  return matrix.lower && result.U && result.V ? { ...result, U: result.V, V: result.U } : result;
}

export const bidiagonalVectorRoutes: Routes = {
  svd: [
    route("svd", {
      method: "twisted",
      types: ["bidiagonal"],
      features: ["vectors"],
      guarantee: "relative, about n·ε; vectors to ε over the relative gap",
      prepare: (matrix, options) =>
        options.vectors
          ? () => onEitherShape(matrix, bidiagonalSvd)
          : "it finds vectors, so it needs the option vectors",
    }),
    route("svd", {
      method: "oqds",
      only: "named",
      types: ["bidiagonal"],
      features: ["vectors"],
      subsets: true,
      guarantee: "relative, about n·ε; vectors to n·ε over the relative gap",
      prepare:
        (matrix, { vectors = false, smallest = matrix.diag.length, largest }) =>
        () => {
          const result = onEitherShape(matrix, (diag, upper) => orthogonalQd(diag, upper, { vectors, smallest }));
          return largest === undefined ? result : keepSubset("svd", { method: "oqds", ...result }, { largest });
        },
    }),
  ],
};
