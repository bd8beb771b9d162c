import {
  highPrecisionSingularValues,
  largestSingularValues,
  mixedPrecisionSingularValues,
  orthogonalQd,
  singularValues,
  smallestSingularValues,
} from "@hra/bidiagonal";
import { type Bands, checkEnclosureSize, checkVectorSize, enclose, withVectors } from "@hra/bidiagonal/internal";
import type { Values } from "@hra/core";
import type { Checked } from "@hra/structured/internal";
import type { SvdOptions } from "../options.ts";
import type { SvdResult } from "../results.ts";
import { type Route, type Routes, route } from "../route.ts";
import { keepSubset } from "../subset.ts";

type ValueMethod = "bisection" | "aggressive-deflation" | "dqds";

/** Bisection finds a value in about the time that the other methods take for this many. */
const BISECTION_COST = 64;
/** Below this order, all values take less time than one by bisection. */
const LEAST_BISECTION_ORDER = 400;

/** The method that `auto` takes for the values of a matrix of order n. */
function fastestMethod(n: number, { smallest, largest, precision = "double" }: SvdOptions): ValueMethod {
  if (precision !== "double") return "dqds";
  const wantsFew = n >= LEAST_BISECTION_ORDER && (smallest ?? largest ?? n) * BISECTION_COST <= n;
  return wantsFew ? "bisection" : "aggressive-deflation";
}

function valuesBy(method: ValueMethod, { diag, upper }: Bands, options: SvdOptions): SvdResult {
  const { precision, smallest = diag.length, largest } = options;
  if (method === "bisection") {
    if (largest === undefined) return { method, ...smallestSingularValues(diag, upper, smallest) };
    return { method, ...largestSingularValues(diag, upper, largest) };
  }
  const all = (): Values => {
    if (precision === "high") return highPrecisionSingularValues(diag, upper);
    if (precision === "mixed") return mixedPrecisionSingularValues(diag, upper);
    return singularValues(diag, upper, { method });
  };
  return keepSubset("svd", { method, ...all() }, options);
}

/** The values by `method`, and their vectors, if those are wanted, by twisted factorizations. */
function byValueMethod(method: ValueMethod, bands: Bands, options: SvdOptions): SvdResult {
  const values = valuesBy(method, bands, options);
  return options.vectors ? withVectors(bands, options, values) : values;
}

function byOqds({ diag, upper }: Bands, { vectors, smallest, largest }: SvdOptions): SvdResult {
  return keepSubset("svd", { method: "oqds", ...orthogonalQd(diag, upper, { vectors, smallest }) }, { largest });
}

/** Runs a solver for upper bidiagonal matrices on either shape, and adds what `certify` asks for. */
function run(
  matrix: Checked<"bidiagonal">,
  options: SvdOptions,
  solve: (bands: Bands, options: SvdOptions) => SvdResult,
): SvdResult {
  const bands = { diag: matrix.diag, upper: matrix.upper ?? matrix.lower ?? new Float64Array() };
  const n = bands.diag.length;
  const count = options.smallest ?? options.largest ?? n;
  if (options.vectors) checkVectorSize(n, count);
  if (options.certify) checkEnclosureSize(n, count);
  if (options.precision === "mixed" && (options.vectors || options.certify)) {
    // Six digits are too few to tell the vectors apart, or to centre a narrow interval on.
    const rough = solve(bands, { ...options, vectors: false });
    const { logValues: _, ...fine } = run(matrix, { ...options, precision: "double" }, solve);
    return { ...fine, ...rough };
  }
  const result = solve(bands, options);
  return {
    ...result,
    // A lower bidiagonal matrix is the transpose of an upper one, which exchanges U and V.
    ...(matrix.lower && options.vectors && { U: result.V, V: result.U }),
    ...(options.certify && enclose(bands, result.values, n - (options.largest ?? n))),
  };
}

function valuesRoute(method: ValueMethod): Route<"svd"> {
  return route("svd", {
    method,
    types: ["bidiagonal"],
    features: method === "dqds" ? ["vectors", "precision", "certify"] : ["vectors", "certify"],
    subsets: true,
    guarantee: "relative, about n·ε",
    prepare(matrix, options) {
      const isSlower = options.method !== method && fastestMethod(matrix.diag.length, options) !== method;
      if (isSlower) return `${method} is the slower here`;
      return () => run(matrix, options, (bands, own) => byValueMethod(method, bands, own));
    },
  });
}

export const bidiagonalRoutes: Routes = {
  svd: [
    route("svd", {
      method: "twisted",
      types: ["bidiagonal"],
      features: ["vectors", "precision", "certify"],
      subsets: true,
      guarantee: "relative, about n·ε; vectors to ε over the relative gap",
      prepare(matrix, options) {
        if (!options.vectors) return "it finds vectors, so it needs the option vectors";
        const solve = (bands: Bands, own: SvdOptions): SvdResult =>
          byValueMethod(fastestMethod(bands.diag.length, own), bands, own);
        return () => ({ ...run(matrix, options, solve), method: "twisted" });
      },
    }),
    valuesRoute("bisection"),
    valuesRoute("aggressive-deflation"),
    valuesRoute("dqds"),
    route("svd", {
      method: "oqds",
      only: "named",
      types: ["bidiagonal"],
      features: ["vectors", "certify"],
      subsets: true,
      guarantee: "relative, about n·ε; vectors to n·ε over the relative gap",
      prepare: (matrix, options) => () => run(matrix, options, byOqds),
    }),
  ],
};
