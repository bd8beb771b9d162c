import { asTridiagonal, type Checked } from "@hra/structured/internal";
import { symmetrizableEigenvalues, tripleDqds } from "@hra/tridiagonal";
import { fasterMethod, symmetrizingObstacle } from "@hra/tridiagonal/internal";
import type { EigOptions } from "../options.ts";
import { type Outcome, type Route, type Routes, route } from "../route.ts";

type Banded = Checked<"bidiagonal" | "tridiagonal">;

/** `"mixed"` asks for fewer digits than doubles give, and would be no faster here. */
function realSpectrum(matrix: Banded, options: EigOptions, method: "dqds" | "bisection"): Outcome<"eig"> {
  const { lower, diag, upper } = asTridiagonal(matrix);
  const { vectors, smallest, largest, certify } = options;
  const precision = options.precision === "high" ? "high" : "double";
  return symmetrizableEigenvalues(lower, diag, upper, { method, vectors, precision, smallest, largest, certify });
}

function symmetricRoute(method: "dqds" | "bisection"): Route<"eig"> {
  return route("eig", {
    method,
    types: ["bidiagonal", "tridiagonal"],
    features: ["vectors", "precision", "certify"],
    subsets: true,
    guarantee: "relative, as far as the entries determine each value; proven by Sturm counts",
    prepare(matrix, options) {
      const isSlower = options.method !== method && fasterMethod(matrix.diag.length, options) !== method;
      const objection =
        symmetrizingObstacle(asTridiagonal(matrix)) ?? (isSlower ? `${method} is the slower here` : undefined);
      return objection ?? (() => realSpectrum(matrix, options, method));
    },
  });
}

export const tridiagonalRoutes: Routes = {
  eig: [
    route("eig", {
      method: "triangular",
      types: ["bidiagonal"],
      features: ["vectors", "precision", "certify"],
      subsets: true,
      guarantee: "exact: the eigenvalues are the diagonal",
      // Every block has order 1, so there is nothing to iterate on.
      prepare: (matrix, options) => () => realSpectrum(matrix, options, "bisection"),
    }),
    symmetricRoute("dqds"),
    symmetricRoute("bisection"),
    route("eig", {
      method: "triple-dqds",
      types: ["bidiagonal", "tridiagonal"],
      features: ["vectors"],
      subsets: true,
      guarantee: "relative, about ε times each value's condition number",
      prepare:
        (matrix, { vectors, smallest, largest }) =>
        () => {
          const { lower, diag, upper } = asTridiagonal(matrix);
          return tripleDqds(lower, diag, upper, { vectors, smallest, largest });
        },
    }),
  ],
};
