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

/** Past this order `auto` asks no O(n³) solver for a second answer, which could gain it a digit at most. */
const MAX_SECOND_TRY = 300;

const GUARANTEES: Record<FastMethod, string> = {
  "quasi-cauchy":
    "normwise, about n·ε for most b: auto measures the error, and turns to rrd or explicit-inverse if it is more",
  "gs-direct-cauchy": "normwise, measured",
  "gs-cauchy": "normwise, measured",
  "explicit-inverse": "normwise, about n·ε for most b",
};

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
  if (options.method === method || ordering) return solveFast(problem, { method, ordering });
  const factor = factoringOf(matrix) as () => RrdLike;
  return solveBest(problem, b.length <= MAX_SECOND_TRY ? () => rrdSolve(factor(), b) : undefined);
}

function fastRoute(method: FastMethod): Route<"solve"> {
  return route("solve", {
    method,
    ...(method !== "quasi-cauchy" && { only: "named" }),
    types: TYPES,
    features: method === "explicit-inverse" ? [] : ["ordering"],
    guarantee: GUARANTEES[method],
    prepare(matrix, options) {
      const [nrows, ncols] = sizeOf(matrix);
      return nrows === ncols ? () => solveByNodes(matrix, method, options) : `it is ${nrows}×${ncols}, not square`;
    },
  });
}

export const cauchyRoutes: Routes = {
  solve: (Object.keys(GUARANTEES) as FastMethod[]).map(fastRoute),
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
