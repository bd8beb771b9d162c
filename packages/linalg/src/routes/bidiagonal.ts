import {
  highPrecisionSingularValues,
  largestSingularValues,
  mixedPrecisionSingularValues,
  singularValues,
  smallestSingularValues,
} from "@hra/bidiagonal";
import { type Bands, enclose } from "@hra/bidiagonal/internal";
import type { Checked } from "@hra/structured/internal";
import type { SvdOptions } from "../options.ts";
import type { SvdResult } from "../results.ts";
import { type Route, type Routes, route } from "../route.ts";
import { keepSubset } from "../subset.ts";

type Method = "bisection" | "aggressive-deflation" | "dqds";

/** Bisection finds a value in about the time that the other methods take for this many. */
const BISECTION_COST = 64;
/** Below this order, all values take less time than one by bisection. */
const LEAST_BISECTION_ORDER = 400;

/** Whether only so few values are wanted that bisection is the fastest way to them. */
function wantsFew(n: number, { smallest, largest }: SvdOptions): boolean {
  return n >= LEAST_BISECTION_ORDER && (smallest ?? largest ?? Infinity) * BISECTION_COST <= n;
}

function valuesBy(method: Method, { diag, upper }: Bands, options: SvdOptions): SvdResult {
  const { precision, smallest = diag.length, largest } = options;
  if (method === "bisection") {
    if (largest === undefined) return { method, ...smallestSingularValues(diag, upper, smallest) };
    return { method, ...largestSingularValues(diag, upper, largest) };
  }
  const all = (): Omit<SvdResult, "method"> => {
    if (precision === "high") return highPrecisionSingularValues(diag, upper);
    if (precision === "mixed") return mixedPrecisionSingularValues(diag, upper);
    return singularValues(diag, upper, { method });
  };
  return keepSubset("svd", { method, ...all() }, options);
}

function run(method: Method, matrix: Checked<"bidiagonal">, options: SvdOptions): SvdResult {
  // A matrix and its transpose have the same values.
  const bands = { diag: matrix.diag, upper: matrix.upper ?? matrix.lower ?? new Float64Array() };
  const result = valuesBy(method, bands, options);
  if (!options.certify) return result;
  const below = options.largest === undefined ? 0 : bands.diag.length - options.largest;
  // Six digits are too few to centre a narrow interval on.
  const { values } =
    options.precision === "mixed" ? valuesBy(method, bands, { ...options, precision: "double" }) : result;
  return { ...result, ...enclose(bands, values, below) };
}

/** The values that `auto` gives for a bidiagonal matrix, under every option but `vectors`. */
export function bidiagonalValues(matrix: Checked<"bidiagonal">, options: SvdOptions): SvdResult {
  if ((options.precision ?? "double") !== "double") return run("dqds", matrix, options);
  return run(wantsFew(matrix.diag.length, options) ? "bisection" : "aggressive-deflation", matrix, options);
}

function valuesRoute(method: Method, features: Route<"svd">["features"] = ["certify"]): Route<"svd"> {
  return route("svd", {
    method,
    types: ["bidiagonal"],
    features,
    subsets: true,
    guarantee: "relative, about n·ε",
    prepare(matrix, options) {
      const isAuto = (options.method ?? "auto") === "auto";
      if (method === "bisection" && isAuto && !wantsFew(matrix.diag.length, options)) return "it is for a few values";
      return () => run(method, matrix, options);
    },
  });
}

export const bidiagonalRoutes: Routes = {
  svd: [valuesRoute("bisection"), valuesRoute("aggressive-deflation"), valuesRoute("dqds", ["certify", "precision"])],
};
