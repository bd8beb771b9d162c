import type { Matrix } from "@hra/core";
import {
  automaticSvd,
  barlowCore,
  type EntryError,
  householderCore,
  jacobiCore,
  MAX_TWO_SIDED_ORDER,
  narrowBandCore,
  runOneSidedSvd,
  runSvd,
  type SvdCore,
  twoSidedJacobiCore,
} from "@hra/dense/internal";
import type { SvdMethod } from "../options.ts";
import { type Outcome, type Route, route } from "../route.ts";
import { denseEntries } from "./dense-entries.ts";

type Solver = (entries: Matrix, vectors: boolean, entryError: EntryError) => Outcome<"svd">;

const SCALED = "relative for a row or column scaling of a well-conditioned matrix, else normwise";
const NORMWISE = "normwise, a few ε";

function solverOf(core: SvdCore): Solver {
  return (entries, vectors, entryError) => runSvd(core, entries, vectors, entryError);
}

/** A dense method that runs when it is named, on the entries of any matrix. */
function named(method: SvdMethod, guarantee: string, solver: Solver, maxOrder?: number): Route<"svd"> {
  return route("svd", {
    method,
    only: "named",
    features: ["vectors"],
    guarantee,
    prepare:
      (matrix, { vectors = false }) =>
      () => {
        const expansion = denseEntries(matrix, vectors ? 3 : 2, maxOrder);
        return solver(expansion.entries, vectors, expansion);
      },
  });
}

export const denseSvdRoutes: readonly Route<"svd">[] = [
  { ...named("jacobi", SCALED, automaticSvd), only: "auto" },
  named("jacobi", SCALED, solverOf(jacobiCore)),
  named("two-sided-jacobi", SCALED, solverOf(twoSidedJacobiCore), MAX_TWO_SIDED_ORDER),
  named("barlow", SCALED, solverOf(barlowCore)),
  named("householder", NORMWISE, solverOf(householderCore)),
  named("one-sided", NORMWISE, (entries, vectors, entryError) => runOneSidedSvd(entries, { vectors, entryError })),
  named("narrow-band", NORMWISE, solverOf(narrowBandCore)),
];
