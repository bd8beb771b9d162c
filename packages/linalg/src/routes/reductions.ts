import type { Matrix } from "@hra/core";
import type { DenseSvd } from "@hra/dense";
import {
  barlowCore,
  type EntryError,
  householderCore,
  narrowBandCore,
  runOneSidedSvd,
  runSvd,
  type SvdCore,
  twoSidedJacobiCore,
} from "@hra/dense/internal";
import type { SvdMethod } from "../options.ts";
import { type Route, type Routes, route } from "../route.ts";
import { denseEntries } from "./dense-entries.ts";

type Solver = (entries: Matrix, vectors: boolean, entryError: EntryError) => DenseSvd;

const SCALED = "relative for a row or column scaling of a well-conditioned matrix, else normwise";
const NORMWISE = "normwise, a few ε";

function solverOf(core: SvdCore): Solver {
  return (entries, vectors, entryError) => runSvd(core, entries, vectors, entryError);
}

/** A dense method that runs only when it is named, on the entries of any matrix. */
function named(method: SvdMethod, guarantee: string, solver: Solver): Route<"svd"> {
  return route("svd", {
    method,
    only: "named",
    features: ["vectors"],
    guarantee,
    prepare:
      (matrix, { vectors = false }) =>
      () => {
        const expansion = denseEntries(matrix, vectors ? 3 : 2);
        return solver(expansion.entries, vectors, expansion);
      },
  });
}

export const reductionRoutes: Routes = {
  svd: [
    named("two-sided-jacobi", SCALED, solverOf(twoSidedJacobiCore)),
    named("barlow", SCALED, solverOf(barlowCore)),
    named("householder", NORMWISE, solverOf(householderCore)),
    named("one-sided", NORMWISE, (entries, vectors, entryError) => runOneSidedSvd(entries, { vectors, entryError })),
    named("narrow-band", NORMWISE, solverOf(narrowBandCore)),
  ],
};
