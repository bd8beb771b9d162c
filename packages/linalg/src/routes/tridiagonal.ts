import { asTridiagonal, type Checked } from "@hra/structured/internal";
import { type SymmetricOptions, symmetrizableEigenvalues, tripleDqds } from "@hra/tridiagonal";
import { fasterMethod, signSymmetricSvd, signSymmetryObstacle, symmetrizingObstacle } from "@hra/tridiagonal/internal";
import type { EigOptions, SpectrumOptions } from "../options.ts";
import { type Outcome, type Route, type Routes, route } from "../route.ts";

type Banded = Checked<"bidiagonal" | "tridiagonal">;

type SymmetricMethod = "dqds" | "bisection";

const PROVEN = "relative, as far as the entries determine each value; proven by Sturm counts";

/** `"mixed"` asks for fewer digits than doubles give, and would be no faster here. */
function symmetricOptions(method: SymmetricMethod, options: SpectrumOptions<string>): SymmetricOptions {
  const { vectors, smallest, largest, certify } = options;
  return { method, vectors, smallest, largest, certify, precision: options.precision === "high" ? "high" : "double" };
}

/** The objection of `auto` to the slower of the two methods. */
function slowness(method: SymmetricMethod, n: number, options: SpectrumOptions<string>): string | undefined {
  return options.method !== method && fasterMethod(n, options) !== method ? `${method} is the slower here` : undefined;
}

function realSpectrum(matrix: Banded, options: EigOptions, method: SymmetricMethod): Outcome<"eig"> {
  const { lower, diag, upper } = asTridiagonal(matrix);
  return symmetrizableEigenvalues(lower, diag, upper, symmetricOptions(method, options));
}

function symmetricRoute(method: SymmetricMethod): Route<"eig"> {
  return route("eig", {
    method,
    types: ["bidiagonal", "tridiagonal"],
    features: ["vectors", "precision", "certify"],
    subsets: true,
    guarantee: PROVEN,
    prepare: (matrix, options) =>
      symmetrizingObstacle(asTridiagonal(matrix)) ??
      slowness(method, matrix.diag.length, options) ??
      (() => realSpectrum(matrix, options, method)),
  });
}

function svdRoute(method: SymmetricMethod): Route<"svd"> {
  return route("svd", {
    method,
    types: ["tridiagonal"],
    features: ["vectors", "precision", "certify"],
    subsets: true,
    guarantee: `if it is symmetric up to signs: ${PROVEN}`,
    prepare: (matrix, options) =>
      signSymmetryObstacle(matrix) ??
      slowness(method, matrix.diag.length, options) ??
      (() => signSymmetricSvd(matrix, symmetricOptions(method, options))),
  });
}

export const tridiagonalRoutes: Routes = {
  svd: [svdRoute("dqds"), svdRoute("bisection")],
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
