import { singularValues } from "@hra/bidiagonal";
import { type Routes, route } from "../route.ts";

export const bidiagonalRoutes: Routes = {
  svd: [
    route("svd", {
      method: "dqds",
      types: ["bidiagonal"],
      guarantee: "relative, about n·ε",
      prepare: (matrix) => () => singularValues(matrix.diag, matrix.upper ?? matrix.lower ?? [], { method: "dqds" }),
    }),
  ],
};
