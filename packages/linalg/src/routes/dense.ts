import { jacobiCore, runSvd } from "@hra/dense/internal";
import { expand } from "@hra/structured/internal";
import { type Routes, route } from "../route.ts";

export const denseRoutes: Routes = {
  svd: [
    route("svd", {
      method: "jacobi",
      features: ["vectors"],
      guarantee: "relative for a row or column scaling of a well-conditioned matrix, else normwise",
      prepare:
        (matrix, { vectors = false }) =>
        () => {
          const expansion = expand(matrix);
          return runSvd(jacobiCore, expansion.entries, vectors, expansion);
        },
    }),
  ],
};
