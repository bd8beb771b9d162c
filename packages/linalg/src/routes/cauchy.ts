import {
  type Basis,
  type CauchyScales,
  cauchyDeterminant,
  cauchyInverse,
  type FastMethod,
  vandermondeDeterminant,
} from "@hra/cauchy";
import {
  cauchyProblem,
  checkFastOptions,
  formOf,
  solveBest,
  solveFast,
  vandermondeProblem,
} from "@hra/cauchy/internal";
import { type RrdLike, rrdSolve } from "@hra/rrd";
import { type Checked, sizeOf } from "@hra/structured/internal";
import { type OptionsOf, type Outcome, type Route, type Routes, route } from "../route.ts";
import { factoringOf } from "./rrd-factors.ts";

const TYPES = ["cauchy", "vandermonde", "chebyshev-vandermonde"] as const;
type ByNodes = Checked<(typeof TYPES)[number]>;

/** Past this order `auto` keeps the fast solver's answer, as the O(n³) one would take more than seconds. */
const MAX_SECOND_TRY = 1500;

function scalesOf({ rowScale, colScale }: Checked<"cauchy">): CauchyScales {
  return { rowScale, colScale };
}

function basisOf({ type }: ByNodes): Basis {
  return type === "vandermonde" ? "monomial" : "chebyshev";
}

function solveByNodes(matrix: ByNodes, method: FastMethod, options: OptionsOf<"solve">): Outcome<"solve"> {
  const { b, ordering } = options;
  checkFastOptions({ method, ordering }, b.length);
  const problem =
    matrix.type === "cauchy" ? cauchyProblem(formOf(matrix), b) : vandermondeProblem(matrix.nodes, b, basisOf(matrix));
  if (options.method === method || ordering || b.length > MAX_SECOND_TRY)
    return solveFast(problem, { method, ordering });
  const factor = factoringOf(matrix) as () => RrdLike;
  const { isFast, ...solution } = solveBest(problem, () => rrdSolve(factor(), b));
  return { ...solution, method: isFast ? method : "rrd" };
}

function fastRoute(method: FastMethod): Route<"solve"> {
  return route("solve", {
    method,
    ...(method !== "quasi-cauchy" && { only: "named" }),
    types: TYPES,
    features: ["ordering"],
    guarantee:
      method === "quasi-cauchy"
        ? "normwise, measured; under auto about n·ε for most b, as rrd takes over where this falls short"
        : "normwise, measured",
    prepare(matrix, options) {
      const [nrows, ncols] = sizeOf(matrix);
      return nrows === ncols ? () => solveByNodes(matrix, method, options) : `it is ${nrows}×${ncols}, not square`;
    },
  });
}

export const cauchyRoutes: Routes = {
  solve: (["quasi-cauchy", "gs-direct-cauchy", "gs-cauchy"] as const).map(fastRoute),
  inv: [
    route("inv", {
      method: "cauchy",
      types: ["cauchy"],
      guarantee: "relative, about n·ε",
      prepare: (matrix) => () => cauchyInverse(matrix.x, matrix.y, scalesOf(matrix)),
    }),
  ],
  det: [
    route("det", {
      method: "cauchy",
      types: TYPES,
      guarantee: "relative, at most about n²·ε",
      prepare: (matrix) => () =>
        matrix.type === "cauchy"
          ? cauchyDeterminant(matrix.x, matrix.y, scalesOf(matrix))
          : vandermondeDeterminant(matrix.nodes, { basis: basisOf(matrix) }),
    }),
  ],
};
