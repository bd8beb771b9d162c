import { orthogonalQd } from "@hra/bidiagonal";
import { type Bands, enclose, withVectors } from "@hra/bidiagonal/internal";
import type { Checked } from "@hra/structured/internal";
import type { SvdOptions } from "../options.ts";
import type { SvdResult } from "../results.ts";
import { type Routes, route } from "../route.ts";
import { keepSubset } from "../subset.ts";
import { bidiagonalValues } from "./bidiagonal.ts";

/** Runs a solver for upper bidiagonal matrices. A lower one is the transpose of one, which exchanges U and V. */
function onEitherShape(matrix: Checked<"bidiagonal">, solve: (bands: Bands) => SvdResult): SvdResult {
  const result = solve({ diag: matrix.diag, upper: matrix.upper ?? matrix.lower ?? new Float64Array() });
  return matrix.lower && result.U && result.V ? { ...result, U: result.V, V: result.U } : result;
}

function byTwistedFactorizations(bands: Bands, options: SvdOptions): SvdResult {
  const values = (settings: SvdOptions): SvdResult => bidiagonalValues({ type: "bidiagonal", ...bands }, settings);
  if (options.precision !== "mixed")
    return { ...withVectors(bands, options, () => values(options)), method: "twisted" };
  // Six digits are too few to tell the vectors apart.
  const { U, V } = withVectors(bands, options, () => values({ ...options, precision: "double", certify: false }));
  return { ...values(options), U, V, method: "twisted" };
}

function byOqds(bands: Bands, options: SvdOptions): SvdResult {
  const n = bands.diag.length;
  const { vectors = false, smallest = n, largest = n } = options;
  const found: SvdResult = { method: "oqds", ...orthogonalQd(bands.diag, bands.upper, { vectors, smallest }) };
  const result = largest < n ? keepSubset("svd", found, { largest }) : found;
  return options.certify ? { ...result, ...enclose(bands, result.values, n - largest) } : result;
}

export const bidiagonalVectorRoutes: Routes = {
  svd: [
    route("svd", {
      method: "twisted",
      types: ["bidiagonal"],
      features: ["vectors", "precision", "certify"],
      subsets: true,
      guarantee: "relative, about n·ε; vectors to ε over the relative gap",
      prepare(matrix, options) {
        if (!options.vectors) return "it finds vectors, so it needs the option vectors";
        return () => onEitherShape(matrix, (bands) => byTwistedFactorizations(bands, options));
      },
    }),
    route("svd", {
      method: "oqds",
      only: "named",
      types: ["bidiagonal"],
      features: ["vectors", "certify"],
      subsets: true,
      guarantee: "relative, about n·ε; vectors to n·ε over the relative gap",
      prepare: (matrix, options) => () => onEitherShape(matrix, (bands) => byOqds(bands, options)),
    }),
  ],
};
